package benders

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/flow"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// oracle tests the walk's purchase, and teaches it rows.
type oracle struct {
	program     *mip.Program
	walk        *walk
	flow        *flow.Solver
	penalty     float64 // for a unit of load beyond a link's capacity
	bottlenecks *cuts.Bottlenecks
	learnt      bool
}

func newOracle(p *mip.Program, w *walk, start []problem.Paths, random *rng.Rand) *oracle {
	const overflow = 300 // times the usual price of a unit, so that no overflow is worth what it saves
	units := p.Problem.UnitPrices()
	mean := floats.Sum(units) / float64(len(units))
	o := &oracle{program: p, walk: w, penalty: overflow * mean, flow: flow.New(p.Problem, start)}
	o.bottlenecks = cuts.NewBottlenecks(p, o.require, random)
	return o
}

// findBottlenecks reports whether a quick search finds cuts that are too small.
func (o *oracle) findBottlenecks(meter work.Meter) bool {
	const tries = 20 // about a tenth of the work of a flow problem
	o.learnt = false
	meter.Spend(o.bottlenecks.Search(o.walk.capacity[:o.walk.usage()], tries))
	return o.learnt
}

func (o *oracle) require(links []int, traffic float64) {
	row := mip.Row{Least: traffic * mip.Shrink}
	for _, i := range links {
		row.Terms = append(row.Terms, mip.Term{Index: i, Value: 1})
	}
	o.learnt = o.walk.rows.learn(row, o.walk.capacity) || o.learnt
}

// route solves the flow problem, but stops once the purchase is clearly no good.
// It returns a design if the flows may cost less than the target, and reports
// whether the walk has learnt a row.
func (o *oracle) route(target float64, meter work.Meter) (design *problem.Routing, learnt bool) {
	const precision = 1e-3 // of a typical module's cost
	w, p, unit := o.walk, o.program.Problem, o.program.LoadUnit()
	for i := range p.Links {
		o.flow.Set(int32(i), w.capacity[i]*unit, o.penalty)
	}
	left := o.flow.Usage()
	if w.priced {
		left = w.capacity[w.usage()]*o.program.CostUnit + target - w.cost
	}
	cost, solved := o.flow.Solve(flow.Goal{Cutoff: left, Tolerance: precision * o.program.CostUnit}, meter)
	if !meter.Spend(0) {
		return nil, true // the same purchase is tested again next time
	}
	fits := solved && cost <= o.flow.Usage()*(1+1e-12)
	if fits && (!w.priced || cost < left) {
		design = o.flow.Routing()
	}
	return design, o.learn()
}

// learn gives the walk the flow problem's inequality, in the program's units.
func (o *oracle) learn() bool {
	const negligible = 3e-3 // of the greatest length
	w, p, unit := o.walk, o.program.Problem, o.program.LoadUnit()
	surcharge, bound := o.flow.Inequality(w.priced)
	lengths := make([]float64, len(p.Links))
	for lane, s := range surcharge {
		lengths[p.Lanes.Link(int32(lane))] += s * unit
	}
	bound -= floats.Dot(lengths, w.capacity[:len(lengths)])
	longest := slices.Max(lengths)
	if w.priced {
		longest = max(longest, negligible*o.program.CostUnit)
	}
	if !(longest > 0 && bound > 0) {
		return false
	}
	row := mip.Row{Least: bound / longest}
	for i, length := range lengths {
		if length /= longest; length > negligible {
			row.Terms = append(row.Terms, mip.Term{Index: i, Value: length})
			row.Least += length * w.capacity[i]
		}
	}
	if w.priced {
		row.Terms = append(row.Terms, mip.Term{Index: w.usage(), Value: o.program.CostUnit / longest})
	}
	row.Least *= mip.Shrink
	return w.rows.learn(row, w.capacity)
}
