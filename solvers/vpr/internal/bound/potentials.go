package bound

import (
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	maxPotentials  = 4e6  // demands × nodes: an ascent keeps five such vectors, 160 MB
	maxPairs       = 4e7  // demands × links: the eligible pairs then take at most 160 MB
	toleranceShare = 0.01 // of the gap: what all knapsacks together may give away for speed
	climbSteps     = 30   // between two looks at the bound
	usageMemory    = 0.97 // a line's usage is a mean over about one climb
	usageWeight    = 0.03 // the rest
)

// watch says which pairs the steps between two refreshes look at.
type watch struct {
	steps int     // from one refresh to the next, which costs as much as several of them
	share float64 // of what a link asks: a demand that pays less seldom gets there meanwhile
}

var (
	lineWatch     = watch{steps: 10, share: 0.8}
	knapsackWatch = watch{steps: 30, share: 0.65} // knapsacks take demands far below the price, to fill up
)

// Potentials is the bound that relaxes flow conservation. Demand k has a
// potential π_k at each node, and pays a link the difference between its ends.
// Each link then solves a [knapsack] K_e:
//
//	L(π) = Σ_k (π_k(to_k) − π_k(from_k)) + Σ_e K_e(f),   f_k = |π_k(one end of e) − π_k(the other)|
//
// This is the knapsack relaxation of Crainic, Frangioni and Gendron (Bundle-based
// relaxation methods for multicommodity capacitated fixed charge network design,
// 2001), with whole demands. It is as strong as [PathPrices] and needs no list of
// paths. For a concave link, whose lines have intercepts r_j and slopes d_j,
//
//	K_e(f) = min_j (r_j − Σ_k max(0, f_k − d_j·V_k))
//
// and the bound equals the linear relaxation of the strong formulation.
//
// Most demands would pay most links too little to matter. Steps therefore look
// only at the pairs that came close at the last refresh, and only a refresh,
// which looks at all, yields a bound.
type Potentials struct {
	// Excess says, by link and line, how much more than the best line it cost at the last bound.
	Excess [][]float64
	// Usage says, by link and line, how often it was the best, lately.
	Usage [][]float64

	problem  *problem.Problem
	worker   *team.Worker
	ascent   *ascent
	watch    watch
	weight   []float64 // by demand, in the order of the problem's
	scale    []float64 // by coordinate
	eligible [][]int32 // by link: the demands that an optimum might route over it
	active   [][]int32
	allowed  []LineRange // by link, if the costs are concave

	sack                 knapsack
	items                []int32
	weights, fees, taken []float64
}

// LineRange is the lines that a concave link may use, both ends included.
type LineRange struct{ From, To uint8 }

// PotentialsFit reports whether there is room for a problem's potentials.
func PotentialsFit(p *problem.Problem) bool {
	count, nodes := len(p.Demands), len(p.Out)
	return count*nodes <= maxPotentials && count*len(p.Curves) <= maxPairs && nodes <= problem.MaxTableNodes
}

// NewPotentials returns nil if the instance is too large or time is up. The point that it
// returns, indexed by node and then by demand, has the bound of the given lengths.
func NewPotentials(p *problem.Problem, worker *team.Worker, lengths []float64) (*Potentials, []float64) {
	count, nodes := len(p.Demands), len(p.Out)
	if !worker.Going(count*nodes) || !PotentialsFit(p) {
		return nil, nil
	}
	b := &Potentials{
		problem:  p,
		worker:   worker,
		eligible: make([][]int32, len(p.Curves)),
		active:   make([][]int32, len(p.Curves)),
		taken:    make([]float64, count),
	}
	router := paths.NewRouter(p.Network, worker)
	dist, floor, ceiling := router.Distances(lengths), router.Distances(p.LeastSlopes()), router.Distances(p.GreatestSlopes())
	if ceiling == nil {
		return nil, nil
	}
	point := make([]float64, count*nodes)
	for i, d := range p.Demands {
		b.weight = append(b.weight, d.Bandwidth)
		// Halfway between the highest and the lowest potentials, few links are tight.
		whole := dist[d.From][d.To]
		for n := range nodes {
			point[n*count+i] = d.Bandwidth * (min(dist[d.From][n], whole) - min(dist[d.To][n], whole)) / 2
		}
	}
	b.scale = slices.Repeat(b.weight, nodes)
	b.findEligible(floor, ceiling)
	for _, l := range p.Curves {
		b.Excess = append(b.Excess, make([]float64, len(l.Parts)))
		b.Usage = append(b.Usage, make([]float64, len(l.Parts)))
	}
	return b, point
}

// findEligible leaves out a link where even its cheapest use costs more than another way at its dearest.
func (b *Potentials) findEligible(floor, ceiling [][]float64) {
	const margin = 1 + problem.Rounding
	p := b.problem
	for e, l := range p.Instance.Links {
		least := p.Curves[e].Least
		if l.From == l.To || least > ceiling[l.From][l.To]*margin || !b.worker.Spend(4*len(p.Demands)) {
			continue
		}
		u, v := floor[l.From], floor[l.To]
		for i := range p.Demands {
			if d := &p.Demands[i]; least+min(u[d.From]+v[d.To], v[d.From]+u[d.To]) <= ceiling[d.From][d.To]*margin {
				b.eligible[e] = append(b.eligible[e], int32(i))
			}
		}
	}
}

// Useful reports whether an optimum might use the link.
func (b *Potentials) Useful(link int) bool { return len(b.eligible[link]) > 0 }

// Start begins an ascent for concave costs from a point, which it takes over.
// The caller may narrow the allowed lines between climbs.
func (b *Potentials) Start(point []float64, allowed []LineRange) {
	b.allowed, b.watch = allowed, lineWatch
	b.ascent = newAscent(point, b.scale, nil, nil, pace{factor: 1, momentum: 0.9, patience: 15})
}

// Point returns the best point of the ascent, which later climbs overwrite.
func (b *Potentials) Point() []float64 { return b.ascent.best }

// Factor returns the share of their first length that the ascent's steps still have.
func (b *Potentials) Factor() float64 { return b.ascent.factor }

// Climb takes some steps, and returns the bound at the best point, or −Inf if it is stopped.
func (b *Potentials) Climb() float64 {
	const overshoot = 0.1 // of the gap
	a, cutoff := b.ascent, b.worker.Best.Cutoff()
	for step := range climbSteps {
		value := b.evaluate(a.point, a.gradient, step%b.watch.steps == 0)
		if b.worker.Done() || !a.step(value, a.beyond(cutoff, value, overshoot)) || value >= cutoff {
			break
		}
		b.sack.tolerance = toleranceShare * (cutoff - a.bestValue) / float64(len(b.eligible))
	}
	a.bestValue = b.evaluate(a.best, a.gradient, true)
	return a.bestValue
}

// AscendPotentials raises the bound of a convex or mixed instance from that of the lengths, until it stalls.
func AscendPotentials(p *problem.Problem, worker *team.Worker, lengths []float64) {
	const (
		leastFactor = 1e-4 // shorter steps gain nothing that shows in a gap
		idleShrink  = 0.9  // after a climb without gain
	)
	b, point := NewPotentials(p, worker, lengths)
	if b == nil {
		return
	}
	a := newAscent(point, b.scale, nil, nil, pace{factor: 1.5, momentum: 0.8, patience: 10})
	b.ascent, b.watch = a, knapsackWatch
	for a.factor > leastFactor && worker.Going(0) {
		before := a.bestValue
		worker.Raise(b.Climb())
		if a.bestValue == before {
			a.factor *= idleShrink
		}
	}
}

// evaluate returns the value at a point, or −Inf if it is stopped, and its
// gradient. With refresh set, the value is a bound.
func (b *Potentials) evaluate(point, gradient []float64, refresh bool) (value float64) {
	in, count := b.problem.Instance, len(b.weight)
	clear(gradient)
	for i := range b.problem.Demands {
		d := &b.problem.Demands[i]
		from, to := int(d.From)*count+i, int(d.To)*count+i
		value += point[to] - point[from]
		gradient[to], gradient[from] = 1, -1
	}
	for e := range in.Links {
		u, v := in.Links[e].From*count, in.Links[e].To*count
		atU, atV := point[u:u+count], point[v:v+count]
		if refresh {
			b.collect(b.eligible[e], atU, atV, b.leastSlope(e))
		} else {
			b.collect(b.active[e], atU, atV, b.leastSlope(e))
		}
		value += b.solveLink(e)
		for j, i := range b.items {
			if b.taken[j] != 0 {
				direction := math.Copysign(1, atV[i]-atU[i])
				gradient[v+int(i)] -= direction
				gradient[u+int(i)] += direction
			}
		}
		if refresh {
			b.activate(e, atU, atV)
		}
		if !b.worker.Spend(b.sack.work()) {
			return math.Inf(-1)
		}
	}
	b.worker.Spend(3 * len(point))
	return value
}

func (b *Potentials) leastSlope(e int) float64 {
	if b.allowed != nil {
		return b.problem.Curves[e].Parts[b.allowed[e].To].Slope
	}
	return b.problem.Curves[e].Least
}

// collect gathers the demands that pay more than slope per unit.
func (b *Potentials) collect(demands []int32, u, v []float64, slope float64) {
	items, weights, fees := b.items[:0], b.weights[:0], b.fees[:0]
	for _, i := range demands {
		if fee := math.Abs(u[i] - v[i]); fee > slope*b.weight[i] {
			items, weights, fees = append(items, i), append(weights, b.weight[i]), append(fees, fee)
		}
	}
	b.items, b.weights, b.fees = items, weights, fees
	b.sack.steps += len(demands) + 8
}

// solveLink returns K_e for the collected demands.
func (b *Potentials) solveLink(e int) float64 {
	l, taken := &b.problem.Curves[e], b.taken[:len(b.items)]
	if b.allowed == nil {
		return b.sack.solve(l, 0, b.weights, b.fees, taken)
	}
	best, excess := b.allowed[e].From, b.Excess[e]
	for j := best; j <= b.allowed[e].To; j++ {
		value, slope := l.Parts[j].Offset, l.Parts[j].Slope
		for i, fee := range b.fees {
			value -= price.Positive(fee - slope*b.weights[i])
		}
		excess[j] = value
		if value < excess[best] {
			best = j
		}
	}
	value := excess[best]
	for j := range excess {
		excess[j] -= value
		b.Usage[e][j] *= usageMemory
	}
	b.Usage[e][best] += usageWeight
	for i, fee := range b.fees {
		taken[i] = 0
		if fee > l.Parts[best].Slope*b.weights[i] {
			taken[i] = 1
		}
	}
	b.sack.steps += 3 * len(taken)
	return value
}

// activate keeps the demands that pay nearly what the link asks.
func (b *Potentials) activate(e int, u, v []float64) {
	asked := b.leastSlope(e)
	if b.problem.Curves[e].Shape == network.Convex {
		if j := slices.IndexFunc(b.sack.core, func(o offer) bool { return b.taken[o.item] == 0 }); j >= 0 {
			asked = b.sack.core[j].ratio
		}
	}
	near := b.watch.share * asked
	b.active[e] = b.active[e][:0]
	for _, i := range b.eligible[e] {
		if math.Abs(u[i]-v[i]) >= near*b.weight[i] {
			b.active[e] = append(b.active[e], i)
		}
	}
	b.sack.steps += len(b.eligible[e])
}
