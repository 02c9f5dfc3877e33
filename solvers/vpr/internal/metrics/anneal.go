package metrics

import (
	"math"
	"slices"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

type search struct {
	*state
	w    *team.Worker
	unit float64 // of cost: what one link's step usually costs
	allowed int // changes
	move []ecmp.Change
}

// Search anneals in rounds. The first are short and allow few changes, so that a saving is first found with
// as few as it needs. Where there is time for several long ones, every other starts from today's metrics again.
func Search(p *problem.Problem, w *team.Worker) {
	most, links := p.Instance.MaxMetricChanges, float64(len(p.Links))
	opening := params.opening * w.Left()
	for allowed := 1; allowed < most && w.Used() < opening; allowed *= 2 {
		w.Within(opening/3, func() { round(p, w, true, allowed, params.first*links, 1) })
	}
	for n := 0; w.Going(0); n++ {
		allowed, heat := most, 1.0
		if n%2 == 1 {
			heat = math.Pow(params.hotter, w.Random.Float())
		}
		if n%4 == 3 {
			allowed = 1 + w.Random.Intn(most)
		}
		round(p, w, n%2 == 0, allowed, params.most*links*math.Sqrt(float64(allowed)), heat)
	}
}

func round(p *problem.Problem, w *team.Worker, fromBest bool, allowed int, moves, heat float64) {
	start := p.Instance.Metrics()
	if best, _ := w.Best.Routing(); best != nil && fromBest {
		start = best.Metrics
	}
	if s := (search{state: newState(p, start, w), w: w}); s.state != nil {
		s.unit, s.allowed = heat*s.stepCost(), max(allowed, s.changes)
		s.anneal(moves)
	}
}

func (s *search) stepCost() float64 {
	total := 0.0
	for i := range s.links {
		t := &s.Links[i]
		below, step := t.StepAt(s.links[i].load)
		if next := t.Next(step); !math.IsInf(next.Cost, 1) {
			total += next.Cost - step.Cost
		} else if !math.IsInf(step.Cost, 1) {
			total += step.Cost - below.Cost
		}
	}
	return max(total, 0.1*sum(s.links).cost) / float64(len(s.links))
}

// anneal cools over so many moves, or over the time that is left if that is not much longer.
func (s *search) anneal(moves float64) {
	hot, cold, soft0, soft1, filter := params.hot, params.cold, params.soft0, params.soft1, params.filter
	began, now := s.w.Used(), sum(s.links)
	var done, temperature, soft float64
	for move := 0.0; done < 1 && s.going() && s.w.Going(10); move++ {
		if math.Mod(move, 16) == 0 {
			used, left := s.w.Used()-began, s.w.Left()
			if move > 0 && move < moves/4 && used/move*moves*params.rest > used+left {
				moves = math.Inf(1)
			}
			done = max(move/moves, used/(used+left))
			temperature, soft = s.unit*hot*math.Pow(cold/hot, done), soft0+(soft1-soft0)*done
		}
		if !s.propose() {
			continue
		}
		limit := now.cost - soft*now.unused - temperature*(math.Log(1-s.w.Random.Float())+params.change*float64(s.moved(s.move)))
		if s.try(s.move, func(v value) bool { return v.cost-soft*v.unused <= limit+filter*s.unit }, func(v value) bool { return v.cost-soft*v.unused <= limit || !v.overfull && v.cost < s.w.Best.Cutoff() }) {
			s.w.Count("kept", 1)
			if now = sum(s.links); !now.overfull && s.w.Best.Wants(now.cost) {
				s.w.Offer(now.cost, &problem.Routing{Metrics: s.metrics()})
			}
		}
		s.w.Count("moves", 1)
	}
}

// propose draws a move, and reports whether it is allowed and changes anything.
func (s *search) propose() bool {
	random := s.w.Random
	link, spare := int32(random.Intn(len(s.today))), s.allowed-s.changes
	s.move = s.move[:0]
	if spare == 0 && s.routing.Metric(link) == s.today[link] { // another link makes room, or is tuned in its place
		other := link
		for s.routing.Metric(other) == s.today[other] {
			other = int32(random.Intn(len(s.today)))
		}
		if random.Float() < params.retune {
			link = other
		} else {
			s.move = append(s.move, ecmp.Change{Link: other, Metric: s.today[other]})
		}
	}
	was := float64(s.routing.Metric(link))
	switch draw := random.Float(); {
	case draw < params.back && was != float64(s.today[link]):
		s.add(link, float64(s.today[link]))
	case draw < params.tie:
		tie := math.Inf(1)
		for range int(params.levels) {
			if other := s.routing.Tie(link, random.Intn(s.routing.Targets())); math.Abs(other-was) < math.Abs(tie-was) {
				tie = other
			}
		}
		if beyond := math.Copysign(1, tie-was); tie == was {
			tie += float64(2*random.Intn(2) - 1)
		} else if random.Float() < params.ties {
			tie += beyond
		}
		s.add(link, tie)
	case draw < params.tie+params.node && spare > 1:
		node, shift := s.Head(2*link+int32(random.Intn(2))), s.nudge(was, params.sigma)
		for _, a := range slices.Concat(s.Out[node], s.In[node]) {
			s.add(graph.Link(a.Link), float64(s.routing.Metric(graph.Link(a.Link)))+shift)
		}
	case draw > 1-params.leap: // towards no traffic, or all that it can draw
		s.add(link, was+s.nudge(was, 4*params.sigma))
	default:
		s.add(link, was+s.nudge(was, params.sigma))
	}
	return len(s.move) > 0 && s.moved(s.move) <= spare
}

// nudge draws a change to a metric, which is at least 1 either way.
func (s *search) nudge(metric, reach float64) float64 {
	shift := metric * math.Expm1(reach*s.w.Random.Between(-1, 1)*s.w.Random.Float())
	return math.Copysign(math.Ceil(math.Abs(shift)), shift)
}

func (s *search) add(link int32, metric float64) {
	c := ecmp.Change{Link: link, Metric: int(min(max(metric, 1), network.MaxMetric))}
	if !math.IsInf(metric, 1) && c.Metric != s.routing.Metric(link) && !slices.Contains(s.move, c) {
		s.move = append(s.move, c)
	}
}
