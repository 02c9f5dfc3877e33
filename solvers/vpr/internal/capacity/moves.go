package capacity

import (
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/flow"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// The kinds of move.
const (
	drop = iota
	add
	detour
	kinds
)

// move is the change that is being tried.
type move struct {
	changes  []change
	estimate float64 // of the energy, in the last evaluation
	loads    []float64
	through  []*flow.Column
}

type change struct {
	link int32
	from price.Step
}

// change is put, for a move that may be taken back.
func (s *Search) change(i int32, step price.Step) {
	s.changes = append(s.changes, change{i, s.links[i].step})
	s.put(i, step)
}

// try makes a move of the kind that has had least of its share, and keeps it if the
// energy is then below the threshold. It reports whether it found one to make.
func (s *Search) try(threshold float64) bool {
	kind, before, energy := detour, s.worker.Used(), math.Inf(1)
	switch total := s.spent[drop] + s.spent[add] + s.spent[detour]; {
	case s.spent[drop] < s.DropShare*total:
		kind, energy = drop, s.drop(threshold)
	case s.spent[add] < s.AddShare*total:
		kind, energy = add, s.add(threshold)
	case s.detour():
		energy = s.evaluate(threshold)
	}
	made := len(s.changes) > 0
	if made && energy <= threshold {
		s.forget()
		s.accept(energy)
	} else if made {
		for _, c := range slices.Backward(s.changes) {
			s.put(c.link, c.from)
		}
		s.changes = s.changes[:0]
		s.flow.Restore(&s.saved)
	}
	s.spent[kind] += 1 + s.worker.Used() - before
	return made
}

// forget lets what is known of failed moves fade, unless the purchase has come out as it was.
func (s *Search) forget() {
	if first := s.changes[0]; s.links[first.link].step == first.from {
		return
	}
	s.worker.Count("moves", 1)
	for i := range s.links {
		s.links[i].dropped *= s.Decay
		s.links[i].added *= s.Decay
	}
	for _, c := range s.changes {
		s.links[c.link].dropped, s.links[c.link].added = 0, 0
	}
}

// hopeful reports whether a move that added so much when last tried is worth another try.
func (s *Search) hopeful(known *float64, threshold float64) bool {
	*known *= s.Age
	return *known <= threshold-s.energy
}

// draw returns the link with the highest score among a few random ones that have any, or -1.
func (s *Search) draw(score func(i int32) float64) int32 {
	const patience = 20 // draws for each link that is wanted
	best, most, count := int32(-1), 0.0, 1+s.worker.Random.Intn(s.Tournament)
	for draws := patience * count; draws > 0 && count > 0; draws-- {
		i := int32(s.worker.Random.Intn(len(s.links)))
		if v := score(i); v > 0 {
			count--
			if v > most {
				best, most = i, v
			}
		}
		s.worker.Spend(work.Price)
	}
	return best
}

// waste is what a link's top step costs for each unit that it carries, in unit prices.
func (s *Search) waste(i int32) float64 {
	l := &s.links[i]
	if l.below.Load < 0 {
		return 0
	}
	return (l.step.Cost - l.below.Cost) / (s.load(i) - l.below.Load) / l.unit
}

// drop takes a step off a link.
func (s *Search) drop(threshold float64) float64 {
	i := s.draw(s.waste)
	if i < 0 || !s.hopeful(&s.links[i].dropped, threshold) {
		return math.Inf(1)
	}
	s.change(i, s.lower(i))
	energy := s.evaluate(threshold)
	s.links[i].dropped = s.estimate - s.energy
	return energy
}

// add gives a step to a link that has no room. Unless that pays, it takes one off a link that this relieves.
func (s *Search) add(threshold float64) float64 {
	const idle = 5 // tolerances: what a step that finds no use counts as
	i := s.draw(func(i int32) float64 {
		l := &s.links[i]
		if math.IsInf(l.above.Cost, 1) || s.load(i) < l.step.Load*(1-network.Tolerance) || s.worker.Random.Float() > s.Curiosity+s.Preference*l.appeal {
			return 0
		}
		return (s.Curiosity + l.appeal + s.load(i) - min(s.load(i), l.step.Load)) * s.worker.Random.Float()
	})
	if i < 0 || !s.hopeful(&s.links[i].added, threshold) {
		return math.Inf(1)
	}
	s.loads = s.loads[:0]
	for link := range int32(len(s.links)) {
		s.loads = append(s.loads, s.load(link))
	}
	paid := s.paid
	s.change(i, s.higher(i, 0))
	energy := s.evaluate(threshold + s.paid - paid)
	if other := s.relieved(i); other >= 0 && energy > threshold && energy-threshold <= s.links[other].step.Cost-s.links[other].below.Cost {
		s.change(other, s.lower(other))
		energy = s.evaluate(threshold)
	}
	s.links[i].added = max(s.estimate-s.energy, idle*s.tolerance)
	return energy
}

// relieved returns, with some chance in it, the link whose top step has lost most of its use, or -1.
func (s *Search) relieved(except int32) int32 {
	const doubt = 0.3 // the least share of a score that counts
	best, most := int32(-1), 0.0
	for i := range int32(len(s.links)) {
		l := &s.links[i]
		if l.below.Load < 0 || i == except {
			continue
		}
		if lost := 1 - (s.load(i)-l.below.Load)/(s.loads[i]-l.below.Load); lost > network.Tolerance {
			if score := lost * s.waste(i) * l.unit * s.worker.Random.Between(doubt, 1); score > most {
				best, most = i, score
			}
		}
	}
	return best
}

// stepsSeen is how far a move looks up or down the stairs for better value than the next step.
const stepsSeen = 4

// blur returns a random factor on the value of a further step, which is more often against it.
func (s *Search) blur() float64 { return s.worker.Random.Between(0.7, 1.1) }

// lower returns a step below a link's own, most often that which saves most for the load that it displaces.
func (s *Search) lower(i int32) price.Step {
	l, load := &s.links[i], s.load(i)
	saving := func(step price.Step) float64 { return (l.step.Cost - step.Cost) / (load - step.Load) }
	chosen := l.below
	for step, seen := chosen, 1; step.Load > 0 && seen < stepsSeen; seen++ {
		if step, _ = s.problem.Links[i].StepAt(step.Load); step.Load >= 0 && saving(step)*s.blur() > saving(chosen) {
			chosen = step
		}
	}
	return chosen
}

// higher is likewise a step above, which carries a load if the link can.
func (s *Search) higher(i int32, load float64) price.Step {
	l, t := &s.links[i], &s.problem.Links[i]
	_, chosen := t.StepAt(min(max(load, l.above.Load), t.Limit))
	gain := func(step price.Step) float64 { return (step.Load - l.step.Load) / (step.Cost - l.step.Cost) }
	for step, seen := chosen, 1; step.Load < t.Limit && seen < stepsSeen; seen++ {
		if step = t.Next(step); gain(step)*s.blur() > gain(chosen) {
			chosen = step
		}
	}
	return chosen
}
