package cd

import (
	"context"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/cd/internal/local"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// usualWidth spreads a breakpoint of ten circuits over about one on either side.
	usualWidth = 0.1
	// mostRounds leaves the averaged multipliers within a few percent.
	mostRounds = 50
	// settled is a change in circuits that the rounding will hardly see.
	settled = 0.005
)

// smooth is the approach that §2.5.1 outlines: make the cost differentiable,
// solve for fractional circuits with Lagrange multipliers, and round. The report
// gives no more than that, so the iteration and the rounding are ours.
//
// The multipliers are the prices of the mean and of the variance that a link is
// offered. At a stationary point each high-usage link has
//
//	q'(x) + λ·∂m/∂x + μ·∂v/∂x = 0,
//
// where m and v describe its overflow, and λ and μ add up the prices of the links
// behind it. A round sizes the links at the prices, and then moves the prices
// towards the margins of that design, by ever smaller shares. It proves nothing.
func smooth(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return join(in, smoothParts(in, opt.Float("width"), builtin.NewMeter(ctx, 0)))
}

func smoothParts(in *network.Instance, width float64, meter *builtin.Meter) (results []*result) {
	for _, part := range hierarchy.Split(in) {
		circuits := newRelaxation(part, width, meter).solve()
		for i := range circuits {
			circuits[i] = math.Round(circuits[i])
		}
		design := hierarchy.NewDesign(part, circuits, meter) // which gives the final links what they then need
		if design.Violated() != nil {
			local.Descend(design, meter)
		}
		results = append(results, &result{design: design})
	}
	return results
}

// price is what a unit of each moment of some traffic costs.
type price struct{ mean, excess float64 }

func (p price) of(t network.Traffic) float64 { return p.mean*t.Mean + p.excess*t.Excess }

// relaxation is a part with smooth costs and fractional circuits.
type relaxation struct {
	part     hierarchy.Part
	meter    *builtin.Meter
	curves   []smoothCurve
	circuits []float64
	lost     []network.Traffic
	prices   []price
}

func newRelaxation(part hierarchy.Part, width float64, meter *builtin.Meter) *relaxation {
	r := &relaxation{
		part:     part,
		meter:    meter,
		curves:   smoothCurves(part, width),
		circuits: make([]float64, len(part)),
		lost:     make([]network.Traffic, len(part)),
		prices:   make([]price, len(part)),
	}
	for i := range part { // the start is a circuit for each Erlang
		offered := part[i].Offered(r.lost)
		r.circuits[i] = min(offered.Mean, part[i].Limit)
		r.lost[i] = network.NewGroup(offered).Overflow(r.circuits[i])
	}
	return r
}

// solve returns the circuits of the cheapest round.
func (r *relaxation) solve() []float64 {
	best, least := slices.Clone(r.circuits), math.Inf(1)
	for round := 0; round < mostRounds && !r.meter.Done(); round++ {
		r.reprice(2 / float64(round+2))
		cost, moved := r.resize()
		if cost < least && !r.meter.Done() {
			best, least = slices.Clone(r.circuits), cost
		}
		if moved < settled {
			break
		}
	}
	return best
}

// priceBehind returns that of link i's overflow.
func (r *relaxation) priceBehind(i int) (sum price) {
	for _, next := range r.part[i].Next {
		sum.mean += r.prices[next].mean
		sum.excess += r.prices[next].excess
	}
	return sum
}

// reprice moves each price by a share of the way to its margin, from the final links backwards.
func (r *relaxation) reprice(share float64) {
	const (
		leastErlangs = 0.01 // the margin of a link without traffic is infinite
		nudge        = 1e-3 // of a standard deviation, for a difference quotient
	)
	for i := range slices.Backward(r.part) {
		l := &r.part[i]
		if len(l.Feeders) == 0 || !r.meter.Spend(3*bisections*l.Steps()) {
			continue
		}
		offered := l.Offered(r.lost)
		offered.Mean = max(offered.Mean, leastErlangs)
		step, now := nudge*math.Sqrt(offered.Mean), r.burden(i, offered)
		byMean := (r.burden(i, offered.Plus(network.Traffic{Mean: step})) - now) / step
		byExcess := (r.burden(i, offered.Plus(network.Traffic{Excess: step})) - now) / step
		r.prices[i].mean += share * (byMean - r.prices[i].mean)
		r.prices[i].excess += share * (byExcess - r.prices[i].excess)
	}
}

// burden returns the cost that depends on what link i is offered.
func (r *relaxation) burden(i int, offered network.Traffic) float64 {
	group := network.NewGroup(offered)
	if r.part[i].Final() {
		return r.curves[i].cost(fractionNeeded(group, r.part[i].MaxBlocking))
	}
	return r.priceBehind(i).of(group.Overflow(r.circuits[i]))
}

// resize sizes every link at the prices. It returns the smooth cost, and the largest change.
func (r *relaxation) resize() (cost, moved float64) {
	for i := 0; i < len(r.part) && r.meter.Spend(bisections*r.part[i].Steps()); i++ {
		l, before := &r.part[i], r.circuits[i]
		group := network.NewGroup(l.Offered(r.lost))
		if l.Final() {
			r.circuits[i] = fractionNeeded(group, l.MaxBlocking)
		} else {
			r.circuits[i] = r.cheapest(i, group)
			r.lost[i] = group.Overflow(r.circuits[i])
		}
		cost += r.curves[i].cost(r.circuits[i])
		moved = max(moved, math.Abs(r.circuits[i]-before))
	}
	return cost, moved
}

// cheapest returns the circuits of a high-usage link that cost least together
// with their overflow. A concave cost can have a minimum on each piece.
func (r *relaxation) cheapest(i int, group network.Group) (best float64) {
	l, behind := &r.part[i], r.priceBehind(i)
	total := func(x float64) float64 { return r.curves[i].cost(x) + behind.of(group.Overflow(x)) }
	ends := []float64{math.Inf(1)}
	if l.Shape()&network.Concave != 0 {
		ends = slices.Concat(l.Breakpoints, ends)
	}
	from, least := 0.0, total(0)
	for _, end := range ends {
		to := min(end, l.Limit, group.Useful())
		if x, cost := minimize(total, from, to); cost < least {
			best, least = x, cost
		}
		from = to
	}
	return best
}
