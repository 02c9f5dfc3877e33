package bound

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Lengths is the link-length bound. It relaxes that a link's load is the sum of
// its demands, with a length l ≥ 0 for each lane, and L_e for the sum of those of link e:
//
//	L(l) = Σ_k V_k·dist_l(k) + Σ_e min_y (D_e(y) − L_e·y)
//
// It suits any problem, with a curve D that is nowhere above the link's cost and
// with no limits on paths. If both paths carry a demand, dist may be the length of its shortest pair.
// Or else a demand pays the lesser of its current route, and its shortest path with the move cost.
// For convex costs its maximum is the cost of the best split routing (Ahuja,
// Magnanti and Orlin, Network Flows, 1993, §17.4).
type Lengths struct {
	// Best is the best lengths so far. It is replaced, never changed.
	Best []float64

	problem  *problem.Problem
	router   *paths.Router
	load     []float64 // of the shortest paths at the last lengths
	gradient []float64
}

// NewLengths returns the bound with its first lengths.
func NewLengths(p *problem.Problem, meter work.Meter, start []float64) *Lengths {
	return &Lengths{
		Best:     start,
		problem:  p,
		router:   paths.NewRouter(p.Network, meter),
		load:     make([]float64, p.Lanes.Count()),
		gradient: make([]float64, p.Lanes.Count()),
	}
}

// At returns L(length), or a weaker bound from some of the demands if time is up.
func (b *Lengths) At(length []float64) float64 {
	b.router.Loads(length, b.load)
	return b.value(length) + b.router.Moving*(1-problem.Rounding)
}

// GapPerDemand returns the mean of what a demand costs beyond the bound of the best lengths.
func (b *Lengths) GapPerDemand(cost float64) float64 {
	return max(0, cost-b.At(b.Best)) / float64(len(b.problem.Demands))
}

// Offer offers a plain problem's shortest paths at some lengths, and their bound. There is a design afterwards, however late it is.
func (b *Lengths) Offer(w *team.Worker, length []float64) {
	routes, shortest := b.router.Trace(length, b.load)
	w.Offer(b.problem.Cost(b.load), &problem.Routing{Paths: routes})
	if shortest {
		w.Raise(b.value(length))
	}
}

// value returns L(length) from the loads of the shortest paths, and sets its gradient.
func (b *Lengths) value(length []float64) (bound float64) {
	p, size := b.problem, 0.0
	for e := range p.Curves {
		forward, backward := p.Lanes.OfLink(int32(e))
		sum, paid := length[forward], length[forward]*b.load[forward]
		if backward != forward {
			sum, paid = sum+length[backward], paid+length[backward]*b.load[backward]
		}
		value, wanted := p.Curves[e].Support(sum)
		if !p.Plain || sum > p.Curves[e].Last {
			value, wanted = p.Curves[e].SupportUpTo(sum, min(p.Links[e].Limit, p.Traffic))
		}
		bound, size = bound+paid+value, size+paid-value
		b.gradient[forward], b.gradient[backward] = b.load[forward]-wanted, b.load[backward]-wanted
	}
	return bound - problem.Rounding*size
}

// Ascend takes subgradient steps from the best lengths of a plain problem, and offers the shortest paths that it meets.
func (b *Lengths) Ascend(worker *team.Worker, iterations int) {
	const stalls = 20 // the steps can shrink about so often, to 4e-5 of the first
	p := b.problem
	steady := pace{factor: 1, momentum: 0.7, patience: 2 + iterations/stalls}
	a := newAscent(slices.Clone(b.Best), slices.Repeat([]float64{1}, len(b.Best)), p.LeastSlopes(), p.LastSlopes(), steady)
	a.gradient = b.gradient
	for ; iterations > 0 && worker.Going(p.Steps); iterations-- {
		value := b.At(a.point)
		if worker.Done() {
			break
		}
		worker.Raise(value)
		if p.Cost(b.load) < worker.Best.Cutoff() {
			worker.OfferPaths(b.router.Routes(a.point))
		}
		if !a.step(value, worker.Best.Cutoff()) {
			break
		}
	}
	b.Best = a.best
}

// ConvergeLengths raises the bound of any problem until it stalls, or has had half of the work.
func ConvergeLengths(p *problem.Problem, w *team.Worker) {
	const (
		patience  = 25    // iterations that must together gain
		leastGain = 0.005 // this share of the gap
		reach     = 0.3   // of the gap: how far above the bound the steps aim
	)
	start, high := laneLengths(p)
	b := NewLengths(p, w, start)
	a := newAscent(start, slices.Repeat([]float64{1}, len(start)), make([]float64, len(start)), high, pace{factor: 0.5, momentum: 0.7, patience: 3})
	a.gradient = b.gradient
	end, mark, idle := w.Used()+w.Left()/2, 0.0, 0
	for more := true; more; idle++ {
		value := b.At(a.point)
		w.Raise(value)
		gap := w.Best.Cost() - w.Best.Bound()
		if math.IsInf(gap, 1) { // as if all traffic took the dearest link
			gap = p.Traffic * slices.Max(p.UnitPrices())
		}
		if value > mark+leastGain*gap {
			mark, idle = value, 0
		}
		more = a.step(value, w.Best.Bound()+reach*gap) && idle < patience && w.Going(p.Steps) && w.Used() < end
	}
	if p.Doubled() {
		w.Raise(b.atPairs(a.best, w))
	}
}

// laneLengths returns the first lengths, which charge nothing for capacity that exists, and the greatest.
func laneLengths(p *problem.Problem) (start, high []float64) {
	const scarcity = 10 // times the dearest link's price is what a full link's length may reach
	start, high = p.Lanes.Divide(p.LeastSlopes()), make([]float64, p.Lanes.Count())
	dearest := slices.Max(p.UnitPrices())
	for e := range p.Curves {
		most := p.Curves[e].Most
		if p.Links[e].Limit < p.Traffic {
			most += scarcity * dearest
		}
		forward, backward := p.Lanes.OfLink(int32(e))
		high[forward], high[backward] = most, most
	}
	return start, high
}

// atPairs is [Lengths.At] for the shortest pairs, in which a link that both paths must use counts once.
func (b *Lengths) atPairs(length []float64, meter work.Meter) float64 {
	p, byArc := b.problem, make([]float64, 2*len(b.problem.Links))
	for arc := range byArc {
		byArc[arc] = length[p.Lanes.Of(int32(arc))]
	}
	finder := paths.NewFinder(p)
	finder.SetFloor(byArc)
	clear(b.load)
	for k := 0; k < len(p.Demands) && meter.Spend(finder.Work()); k++ {
		d := &p.Demands[k]
		pair, _ := finder.Suurballe(*d, func(arc int32) float64 { return byArc[arc] }, 1)
		p.Shift(b.load, pair.Route, d.Bandwidth)
		p.Shift(b.load, slices.DeleteFunc(pair.Backup, func(arc int32) bool { return d.CannotAvoid(graph.Link(arc)) }), d.Bandwidth)
	}
	return b.value(length)
}
