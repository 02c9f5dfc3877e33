package benders

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// tenure is the most steps for which a link does not undo its move, beyond the next.
const tenure = 3

// walk is a local search for a purchase below a target cost that satisfies the
// rows. It takes steps down until the cost is below the target, and a step up
// for a violated row, which gains weight each time, as in the
// row-weighting search for set covering of Gao, Yao, Weise and Li (2015).
//
// What is set aside for the price of use is one more link, the last, whose
// capacity is money.
type walk struct {
	program *mip.Program
	random  *rng.Rand
	rows    rows
	priced  bool // the use of some link has a price

	links    []link
	capacity []float64 // in the program's units
	cost     float64   // in the problem's
	free     []int     // the links that may change
	clock    int
	stuck    bool // no step down is left

	violated []*row
}

// link is a link's place on its stairs.
type link struct {
	tariff      *price.Tariff
	unit, most  float64 // the load of a unit of capacity, and the most that is of use
	step, below price.Step
	drop        float64 // the capacity that a step down loses, or zero if it may not be taken
	free        bool
	moved       int
	// The steps until which it should not go down, or up.
	keepUntil, leaveUntil int
}

func newWalk(p *mip.Program, random *rng.Rand) *walk {
	count := len(p.Links) + 1
	w := &walk{
		program:  p,
		random:   random,
		rows:     rows{members: make([][]member, count)},
		capacity: make([]float64, count),
	}
	for i := range p.Problem.Links {
		tariff := &p.Problem.Links[i]
		w.priced = w.priced || tariff.LeastSlope() > 0
		w.links = append(w.links, link{tariff: tariff, unit: p.LoadUnit(), most: min(tariff.Limit, p.Problem.Traffic)})
	}
	w.links = append(w.links, link{unit: p.CostUnit, most: math.Inf(1)})
	return w
}

// usage returns the number of the link that stands for the price of use.
func (w *walk) usage() int { return len(w.links) - 1 }

func (w *walk) takeWork() int {
	work := w.rows.work + len(w.free)
	w.rows.work = 0
	return work
}

// restart goes to the purchase of a design, and frees some links.
func (w *walk) restart(loads []float64, cost float64, free []int) {
	const stepsPerLink = 20
	w.rows.work += stepsPerLink * len(w.links)
	w.stuck = false
	w.free = append(w.free[:0], free...)
	if w.priced {
		w.free = append(w.free, w.usage())
	}
	for i := range w.links {
		w.links[i].free = slices.Contains(w.free, i)
	}
	purchase := 0.0
	for i, load := range loads {
		w.move(i, min(load*mip.Shrink, w.links[i].most))
		purchase += w.links[i].step.Cost
	}
	w.setAside(max(0, cost-purchase))
	w.cost = purchase + w.links[w.usage()].step.Cost
	w.rows.tidy(w.capacity, 0)
}

// setAside gives the price of use even stairs through an amount. Their height
// is drawn anew each time, so that no saving is too small for all of them.
func (w *walk) setAside(amount float64) {
	const finest, coarsest = 0.02, 0.3 // of a typical module's cost
	height := w.program.CostUnit * w.random.Between(finest, coarsest)
	first := math.Mod(amount, height)
	w.links[w.usage()].tariff = &price.Tariff{
		Stairs: price.Stairs{Steps: []price.Step{{Load: first, Cost: first}}, Period: price.Step{Load: height, Cost: height}},
		Limit:  math.Inf(1),
	}
	w.move(w.usage(), max(0, amount-height/2))
}

// move puts a link on the step that carries a load.
func (w *walk) move(i int, load float64) {
	l := &w.links[i]
	w.cost -= l.step.Cost
	l.below, l.step = l.tariff.StepAt(load)
	w.cost += l.step.Cost
	l.moved = w.clock
	capacity := l.capacityOf(l.step)
	w.rows.shift(i, capacity-w.capacity[i])
	w.capacity[i] = capacity
	l.drop = 0
	if l.free && l.below.Load >= 0 {
		l.drop = capacity - l.capacityOf(l.below)
	}
}

func (l *link) capacityOf(step price.Step) float64 { return min(step.Load, l.most) / l.unit }

// kick moves a link a step down, or to the bottom, or from there a step up, and
// holds it. It reports whether the link could move.
func (w *walk) kick(i int) bool {
	const bottomOneIn = 4
	l := &w.links[i]
	load := l.below.Load
	switch {
	case l.drop == 0 && l.step.Load >= l.most:
		return false
	case l.drop == 0:
		load = min(l.tariff.Next(l.step).Load, l.most)
	case w.random.Intn(bottomOneIn) == 0:
		load = 0
	}
	w.move(i, load)
	w.hold(i)
	return true
}

// hold keeps a link as it is until the next restart.
func (w *walk) hold(i int) {
	w.links[i].free = false
	w.links[i].drop = 0
}

// step goes below the target, and reports whether that satisfies the active
// rows. If not, it goes up for one of them.
func (w *walk) step(target float64) bool {
	const (
		tidyEvery = 200
		fade      = 0.8
		mostDowns = 20 // on very fine stairs the way down is long, and the caller must get a look in
	)
	w.clock++
	w.rows.clock = w.clock
	if w.clock%tidyEvery == 0 {
		w.rows.tidy(w.capacity, fade)
	}
	for downs := 0; w.cost >= target; downs++ {
		i := w.leastMissed()
		w.stuck = i < 0
		if w.stuck || downs == mostDowns {
			return false
		}
		w.move(i, w.links[i].below.Load)
		w.links[i].leaveUntil = w.clock + 2 + w.random.Intn(tenure)
	}
	w.violated = w.violated[:0]
	for _, r := range w.rows.active {
		if r.slack < 0 {
			w.violated = append(w.violated, r)
			r.used = w.clock
		}
	}
	w.rows.work += len(w.rows.active) / 2
	if len(w.violated) == 0 {
		return true
	}
	r := w.violated[w.random.Intn(len(w.violated))]
	r.weight++
	w.mend(r)
	return false
}

// penalty is what a row costs for each unit of weight: a part for being
// violated at all, and a part for how much.
func penalty(slack float64) float64 {
	if slack >= 0 {
		return 0
	}
	const fixed = 0.5 // of a typical module
	return fixed - slack
}

// leastMissed returns the link whose step down costs the least penalty for what it saves, or -1.
func (w *walk) leastMissed() int {
	const (
		leastLoss = 1e-3  // among harmless steps, the one that saves most is best
		lastOfAll = 1e100 // the score of a link that has just gone up
	)
	best, least := -1, math.Inf(1)
	for _, i := range w.free {
		l := &w.links[i]
		if l.drop == 0 {
			continue
		}
		score := lastOfAll * (1 + w.random.Float())
		if l.keepUntil <= w.clock {
			score = (leastLoss + w.worsening(i, -l.drop)) / (l.step.Cost - l.below.Cost)
		}
		if score < least || score == least && best >= 0 && l.moved < w.links[best].moved {
			best, least = i, score
		}
	}
	return best
}

// worsening returns the penalty that a loss of capacity on a link adds.
func (w *walk) worsening(i int, change float64) float64 {
	sum := 0.0
	for _, m := range w.rows.members[i] {
		if after := m.row.slack + m.value*change; after < 0 {
			sum += m.row.weight * (penalty(after) - penalty(m.row.slack))
		}
	}
	w.rows.work += len(w.rows.members[i]) / 2
	return sum
}

// mend takes up the link of a row that removes the most penalty for its cost. It
// tries the next few steps, since a larger module may be the better buy, and
// the step that satisfies the row.
func (w *walk) mend(r *row) {
	const nextSteps = 3
	best, bestLoad, most := -1, 0.0, math.Inf(-1)
	for _, t := range r.Terms {
		i, l := t.Index, &w.links[t.Index]
		enough := (w.capacity[i] - r.slack/t.Value) * l.unit
		step := l.step
		for tried := 0; l.free && tried <= nextSteps && step.Load < min(l.most, enough); tried++ {
			load := l.tariff.Next(step).Load
			if tried == nextSteps {
				load = enough
			}
			_, step = l.tariff.StepAt(min(load, l.most))
			score := -w.random.Float()
			if l.leaveUntil <= w.clock {
				score = w.relief(i, l.capacityOf(step)-w.capacity[i]) / (step.Cost - l.step.Cost)
			}
			if score > most || score == most && l.moved < w.links[best].moved {
				best, bestLoad, most = i, min(load, l.most), score
			}
		}
	}
	if best >= 0 {
		w.move(best, bestLoad)
		w.links[best].keepUntil = w.clock + 1 + w.random.Intn(tenure)
	}
}

// relief returns the penalty that more capacity on a link removes.
func (w *walk) relief(i int, change float64) float64 {
	sum := 0.0
	for _, m := range w.rows.members[i] {
		if slack := m.row.slack; slack < 0 {
			sum += m.row.weight * (penalty(slack) - penalty(slack+m.value*change))
		}
	}
	w.rows.work += len(w.rows.members[i]) / 3
	return sum
}
