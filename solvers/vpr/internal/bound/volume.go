package bound

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// maxVolumePairs limits demands × links, so that a step takes some milliseconds at most.
const maxVolumePairs = 1_500_000

// Volume is the bound that relaxes flow conservation, as [Potentials] does, for any
// link price and any direction. Demands may split. Demand k has a potential π_k at
// each node, and pays the difference for each unit on an arc:
//
//	L(π) = Σ_k c_k·V_k·(π_k(to_k) − π_k(from_k)) + Σ_e min_y (cost_e(y) − income_e(y))
//
// Income is the most that the link's lanes earn with a load of y each, from at most
// V_k of demand k. So a link is bought whole if a part of it is used, and for fixed
// charges this is the bound of the strong formulation. c_k counts the disjoint
// paths that carry the demand. Limits on paths, and move costs, are left out.
//
// The potentials move by the volume algorithm (Barahona and Anbil, The volume algorithm:
// producing primal solutions with a subgradient method, 2000), which steps along a
// running mean of the gradients. The same mean of the links' choices estimates the primal solution.
type Volume struct {
	// Bought is that mean: what each link spends on its purchase, and Load what it carries.
	Bought, Load []float64

	problem     *problem.Problem
	size, units []float64 // by demand: V and c
	// By node, and then by demand. A gradient is per unit of the demand.
	best, point, gradient, mean []float64
	value, factor, memory       float64
	failures, steps             int

	bought, load []float64 // at the point
	bids         [2][]bid  // by lane of one link
}

// bid is what a demand pays for a unit on a lane, and whether it runs against the link.
type bid struct {
	price   float64
	demand  int32
	against bool
}

// VolumeFits reports whether the bound is quick enough for a problem, and knows its prices exactly.
func VolumeFits(p *problem.Problem) bool {
	return len(p.Demands)*len(p.Links) <= maxVolumePairs && !slices.ContainsFunc(p.Links, func(t price.Tariff) bool { return t.Coarse })
}

// NewVolume starts from the distances at the links' last slopes.
func NewVolume(p *problem.Problem) *Volume {
	lengths := p.Lanes.Divide(p.LastSlopes())
	count, links := len(p.Demands), len(p.Links)
	v := &Volume{problem: p, value: math.Inf(-1), factor: 0.1, memory: 0.1}
	for _, list := range []*[]float64{&v.best, &v.point, &v.gradient, &v.mean} {
		*list = make([]float64, count*len(p.Out))
	}
	for _, list := range []*[]float64{&v.Bought, &v.Load, &v.bought, &v.load} {
		*list = make([]float64, links)
	}
	from, to := p.NewTree(), p.NewTree()
	for k, d := range p.Demands {
		v.size, v.units = append(v.size, d.Bandwidth), append(v.units, p.Copies)
		if len(d.Unavoidable) > 0 {
			v.units[k] = 1
		}
		from.Grow(p.Out, lengths, int(d.From))
		to.Grow(p.In, lengths, int(d.To))
		for n, whole := 0, from.Dist[d.To]; n < len(p.Out); n++ {
			v.best[n*count+k] = (min(from.Dist[n], whole) - min(to.Dist[n], whole)) / 2
		}
	}
	return v
}

// step moves towards a target, and returns the best bound so far.
func (v *Volume) step(target float64, meter work.Meter) float64 {
	const (
		shareShrink, leastShare = 0.8, 0.01
		patience                = 20 // steps without gain, after which they shorten
		shorter, longer         = 0.75, 1.1
		reviewEvery             = 100 // steps, after which the mean gets a longer memory
	)
	first, length := v.steps == 0, 0.0
	if norm := v.dot(v.mean, v.mean); norm > 0 {
		length = v.factor * (target - v.value) / norm
	}
	floats.AddScaledTo(v.point, v.best, length, v.mean)
	value := v.evaluate(meter)

	// The new gradient gets the share that makes the mean shortest, within limits.
	own, mixed, old := v.dot(v.gradient, v.gradient), v.dot(v.gradient, v.mean), v.dot(v.mean, v.mean)
	share := v.memory / 10
	if best := (old - mixed) / (own - 2*mixed + old); best > share {
		share = min(best, v.memory)
	}
	if first {
		share = 1
	}
	for _, both := range [...][2][]float64{{v.mean, v.gradient}, {v.Bought, v.bought}, {v.Load, v.load}} {
		floats.Scale(1-share, both[0])
		floats.AddScaled(both[0], share, both[1])
	}
	meter.Spend(2 * len(v.point))

	v.steps++
	v.failures++
	if value > v.value {
		v.value, v.failures = value, 0
		v.best, v.point = v.point, v.best
		if mixed >= 0 {
			v.factor = min(2, v.factor*longer)
		}
	} else if v.failures%patience == 0 {
		v.factor *= shorter
	}
	if v.steps%reviewEvery == 0 {
		v.memory = max(leastShare, v.memory*shareShrink)
	}
	return v.value
}

// Ascend raises the bound until it stalls. Unless its estimate is wanted for its
// own sake, it also gives up once it is not going to overtake the incumbent's bound.
func (v *Volume) Ascend(w *team.Worker, estimating bool) {
	const (
		reach       = 1.1  // times the bound: the target
		leastFactor = 1e-4 // shorter steps gain nothing that shows in a gap
		lookEvery   = 100  // steps
		hope        = 3    // times the gain since the last look is still to come
	)
	scale := v.problem.Traffic * slices.Min(v.problem.UnitPrices()) // while there is no bound to aim beyond
	for last := math.Inf(-1); v.factor > leastFactor && w.Going(0); {
		target := cmp.Or(max(0, reach*v.value), scale)
		w.Raise(v.step(min(w.Best.Cost(), target), w))
		if v.steps%lookEvery == 0 {
			if !estimating && v.value+hope*(v.value-last) < w.Best.Bound() {
				return
			}
			last = v.value
		}
	}
}

func (v *Volume) dot(a, b []float64) (sum float64) {
	for ; len(a) > 0; a, b = a[len(v.size):], b[len(v.size):] {
		for k, size := range v.size {
			sum += size * a[k] * b[k]
		}
	}
	return sum
}

// evaluate returns the bound at the point, less what rounding can have added, and sets the gradient.
func (v *Volume) evaluate(meter work.Meter) (value float64) {
	p, count, size := v.problem, len(v.size), 0.0
	clear(v.gradient)
	for k := range p.Demands {
		from, to := int(p.Demands[k].From)*count+k, int(p.Demands[k].To)*count+k
		worth := v.units[k] * v.size[k] * (v.point[to] - v.point[from])
		value, size = value+worth, size+math.Abs(worth)
		v.gradient[to], v.gradient[from] = v.units[k], -v.units[k]
	}
	for e := range p.Links {
		from, to := p.Instance.Links[e].From*count, p.Instance.Links[e].To*count
		v.collect(e, v.point[from:][:count], v.point[to:][:count])
		profit := v.sell(e)
		value, size = value-profit, size+profit
		for _, bids := range v.bids {
			left := v.load[e]
			for i := 0; i < len(bids) && left > 0; i++ {
				k := int(bids[i].demand)
				part := min(1, left/v.size[k])
				left -= v.size[k]
				if bids[i].against {
					part = -part
				}
				v.gradient[to+k] -= part
				v.gradient[from+k] += part
			}
		}
		meter.Spend(count/3 + 10 + 12*(len(v.bids[0])+len(v.bids[1])))
	}
	return value - problem.Rounding*size
}

// collect lists the bids that could be worth taking.
func (v *Volume) collect(e int, from, to []float64) {
	p, least := v.problem, v.problem.Links[e].LeastSlope()
	along, against := v.bids[0][:0], v.bids[1][:0]
	switch {
	case p.Instance.Direction == network.Directed:
		for k, at := range to {
			if at-from[k] > least {
				along = append(along, bid{at - from[k], int32(k), false})
			}
		}
	case p.Lanes.Duplex():
		for k, at := range to {
			if at > from[k] {
				along = append(along, bid{at - from[k], int32(k), false})
			} else if at < from[k] {
				against = append(against, bid{from[k] - at, int32(k), true})
			}
		}
	default:
		for k, at := range to {
			if paid := math.Abs(at - from[k]); paid > least {
				along = append(along, bid{paid, int32(k), at < from[k]})
			}
		}
	}
	v.bids = [2][]bid{along, against}
}

// sell finds the load at which a link earns most from its bids, and returns that profit.
// Between two loads at which a bid ends or the price changes, the profit is linear.
func (v *Volume) sell(e int) (profit float64) {
	t := &v.problem.Links[e]
	least, income, whole := t.LeastSlope(), 0.0, 0.0
	v.bought[e], v.load[e] = 0, 0
	for _, bids := range v.bids {
		total := 0.0
		for _, b := range bids {
			total, income = total+v.size[b.demand], income+b.price*v.size[b.demand]
		}
		whole = max(whole, total)
	}
	_, step := t.StepAt(math.SmallestNonzeroFloat64)
	if !v.problem.Lanes.Duplex() {
		income -= least * whole
	}
	if income <= step.Cost { // most links: all bids together would not pay for the first step
		return 0
	}
	var next [2]int     // by lane: the bid that is being taken
	var ends [2]float64 // the load at which it is all taken
	for lane, bids := range v.bids {
		sortBids(bids)
		next[lane] = -1
	}
	income = 0
	for load, piece := 0.0, 0; !math.IsInf(step.Cost, 1); {
		paid, until := 0.0, step.Load*(1+network.Tolerance)
		for lane, bids := range v.bids {
			for next[lane] < len(bids) && ends[lane] <= load {
				if next[lane]++; next[lane] < len(bids) {
					ends[lane] += v.size[bids[next[lane]].demand]
				}
			}
			if next[lane] < len(bids) {
				paid, until = paid+bids[next[lane]].price, min(until, ends[lane])
			}
		}
		if paid <= least {
			break
		}
		if piece = t.Usage.Piece(load); piece < len(t.Usage.Breakpoints) {
			until = min(until, t.Usage.Breakpoints[piece])
		}
		income, load = income+paid*(until-load), until
		if gain := income - step.Cost - t.Usage.Cost(load); gain > profit {
			profit, v.bought[e], v.load[e] = gain, step.Cost, load
		}
		if load >= step.Load*(1+network.Tolerance) {
			_, step = t.StepAt(math.Nextafter(load, math.Inf(1)))
		}
	}
	return profit
}

// sortBids puts the highest first. With its comparisons written out, it is several times as fast as slices.SortFunc.
func sortBids(bids []bid) {
	for len(bids) > fewOffers {
		pivot, i, j := bids[(len(bids)-1)/2].price, 0, len(bids)-1
		for ; ; i, j = i+1, j-1 {
			for bids[i].price > pivot {
				i++
			}
			for bids[j].price < pivot {
				j--
			}
			if i >= j {
				break
			}
			bids[i], bids[j] = bids[j], bids[i]
		}
		sortBids(bids[:j+1])
		bids = bids[j+1:]
	}
	for i := 1; i < len(bids); i++ {
		b, j := bids[i], i
		for ; j > 0 && bids[j-1].price < b.price; j-- {
			bids[j] = bids[j-1]
		}
		bids[j] = b
	}
}
