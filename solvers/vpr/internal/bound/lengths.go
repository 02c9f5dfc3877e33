package bound

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// Lengths is the link-length bound. It relaxes that a link's load is the sum of
// its demands, with a length l_e for each link, up to the link's last slope:
//
//	L(l) = Σ_k V_k·dist_l(k) + Σ_e min_y (D_e(y) − l_e·y)
//
// For convex costs its maximum is the cost of the best split routing (Ahuja,
// Magnanti and Orlin, Network Flows, 1993, §17.4).
type Lengths struct {
	// Best is the best lengths so far. It is replaced, never changed.
	Best []float64

	problem  *route.Problem
	router   *route.Router
	load     []float64 // of the shortest paths at the last lengths
	gradient []float64
}

// NewLengths returns the bound with its first lengths.
func NewLengths(p *route.Problem, meter *builtin.Meter, start []float64) *Lengths {
	return &Lengths{
		Best:     start,
		problem:  p,
		router:   route.NewRouter(p.Network, meter),
		load:     make([]float64, len(p.Links)),
		gradient: make([]float64, len(p.Links)),
	}
}

// At returns L(length), or −Inf if time is up.
func (b *Lengths) At(length []float64) float64 {
	if !b.router.Loads(length, b.load) {
		return math.Inf(-1)
	}
	return b.value(length)
}

// GapPerDemand returns the mean of what a demand costs beyond the bound of the best lengths.
func (b *Lengths) GapPerDemand(cost float64) float64 {
	return max(0, cost-b.At(b.Best)) / float64(len(b.problem.Demands))
}

// Offer offers the shortest paths at some lengths, and their bound. There is a design afterwards, however late it is.
func (b *Lengths) Offer(best *progress.Incumbent, length []float64) {
	paths, shortest := b.router.Trace(length, b.load)
	best.Offer(paths)
	if shortest {
		best.Raise(b.value(length))
	}
}

// value returns L(length) from the loads of the shortest paths, and sets its gradient.
func (b *Lengths) value(length []float64) (bound float64) {
	for e, y := range b.load {
		value, wanted := b.problem.Links[e].Support(length[e])
		bound += length[e]*y + value
		b.gradient[e] = y - wanted
	}
	return bound
}

// Ascend takes subgradient steps from the best lengths, and offers the shortest paths that it meets.
func (b *Lengths) Ascend(budget progress.Budget, iterations int) {
	const stalls = 20 // the steps can shrink about so often, to 4e-5 of the first
	p := b.problem
	steady := pace{factor: 1, momentum: 0.7, patience: 2 + iterations/stalls}
	a := newAscent(slices.Clone(b.Best), p.UnitLengths(), p.LeastSlopes(), p.LastSlopes(), steady)
	a.gradient = b.gradient
	for ; iterations > 0 && budget.Going(p.Steps); iterations-- {
		value := b.At(a.point)
		if budget.Done() {
			break
		}
		budget.Best.Raise(value)
		if p.Cost(b.load) < budget.Best.Cutoff() {
			budget.Best.Offer(b.router.Routes(a.point))
		}
		if !a.step(value, budget.Best.Cutoff()) {
			break
		}
	}
	b.Best = a.best
}
