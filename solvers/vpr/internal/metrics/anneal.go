package metrics

import (
	"math"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// round is one annealing.
type round struct {
	*state
	w       *team.Worker
	unit    float64 // of temperature
	allowed int     // changes
	usual   float64 // metric
	move    []ecmp.Change
}

// Search anneals in rounds. The first are short and allow few changes, so that a saving is first found with as few
// as it needs. Where there is time for several long ones, every other starts afresh from today's metrics,
// and if there is time for many, those differ in heat and in the changes that they allow.
func Search(p *problem.Problem, w *team.Worker) {
	most, links := p.Instance.MaxMetricChanges, float64(len(p.Links))
	anneal := func(afresh bool, allowed int, moves, heat float64) {
		start := p.Instance.Metrics()
		if best, _ := w.Best.Routing(); best != nil && !afresh {
			start = best.Metrics
		}
		g := guide{w.Random.Between(params.bend[0], params.bend[1]), w.Random.Between(params.toll[0], params.toll[1])}
		if s := newState(p, start, g, w); s != nil {
			r := round{state: s, w: w, unit: heat * s.stepCost(), allowed: max(allowed, s.changes), usual: s.usualMetric()}
			r.cool(moves * links)
		}
	}
	opening := params.opening * w.Left()
	for allowed := 1; allowed < most && w.Used() < opening && w.Going(0); allowed *= 2 {
		w.Within(opening/3, func() { anneal(false, allowed, params.short, 1) })
	}
	for n := 0; w.Going(0); n++ {
		afresh, allowed, heat := n%2 == 1, most, 1.0
		if afresh && n > 1 {
			heat = math.Pow(params.hotter, w.Random.Float())
		}
		if n%4 == 3 {
			allowed = 1 + w.Random.Intn(most)
		}
		anneal(afresh, allowed, min(params.long*math.Sqrt(float64(allowed)), params.short*links), heat)
	}
}

// stepCost returns the mean price of a link's next step. Where links have no steps, a share of their cost stands in.
func (s *state) stepCost() float64 {
	const share = 0.1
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
	return max(total, share*sum(s.links).cost) / float64(len(s.links))
}

// cool takes so many moves, or all the time that is left if that is not much longer. Cost is a staircase,
// on which most moves change nothing. So the search is forgiven a part of what unused room costs.
func (r *round) cool(moves float64) {
	const lookEvery, leastRounds = 16, 2
	began, now := r.w.Used(), sum(r.links)
	var done, temperature, forgiven, limit float64
	promising := func(v value) bool { return v.energy(forgiven) <= limit+params.doubt*r.unit }
	accept := func(v value) bool { return v.energy(forgiven) <= limit || !v.overfull && v.cost < r.w.Best.Cutoff() }
	for move := 0; done < 1 && r.going() && r.w.Going(work.Node); move++ {
		if count := float64(move); move%lookEvery == 0 {
			used, left := r.w.Used()-began, r.w.Left()
			if move > 0 && count < moves/4 && leastRounds*moves*used/count > used+left {
				moves = math.Inf(1)
			}
			done = max(count/moves, used/(used+max(left, 1)))
			temperature, forgiven = r.unit*params.hot*math.Pow(params.cold/params.hot, done), params.soft+(params.hard-params.soft)*done
		}
		if !r.propose() {
			continue
		}
		r.w.Count("moves", 1)
		if limit = now.energy(forgiven) - temperature*math.Log(1-r.w.Random.Float()); r.try(r.move, promising, accept) {
			if now = sum(r.links); !now.overfull && now.cost < r.w.Best.Cutoff() {
				r.w.Offer(r.confirmed(now.cost), &problem.Routing{Metrics: r.metrics()})
			}
		}
	}
}
