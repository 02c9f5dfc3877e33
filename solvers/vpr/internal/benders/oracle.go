package benders

import (
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/master"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// oracle tests the walk's purchase, and teaches it rows.
type oracle struct {
	program     *mip.Program
	walk        *walk
	priced      bool
	flow        *master.Master
	bottlenecks *cuts.Bottlenecks
	learnt      bool
}

func newOracle(p *mip.Program, w *walk, random *rng.Rand) *oracle {
	// An overflow on every link must cost far more than modules on every link.
	const overflowPerLink = 100
	o := &oracle{program: p, walk: w, priced: p.Priced()}
	overflowCost := 1.0
	if o.priced {
		overflowCost = overflowPerLink * float64(len(p.Links))
	}
	o.flow = master.New(p.Elastic(overflowCost), random)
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
	const (
		noise = 1e-9 // in the overflow
		// The flow problem stops at this overflow, since going on would give a
		// better inequality, but not by as much as it costs.
		clearOverflow = 1e-3
		clearExcess   = 1 // likewise for the price of use: a typical module's cost
	)
	w := o.walk
	for i := range o.program.Links {
		o.flow.SetBounds(i, w.capacity[i], w.capacity[i])
	}
	left, clearly := 0.0, clearOverflow
	if o.priced {
		left = w.capacity[w.usage()] + (target-w.cost)/o.program.CostUnit
		clearly = clearExcess
	}
	result := o.flow.Solve(master.Goal{Cutoff: left + clearly}, meter)
	if !meter.Spend(0) {
		return nil, true // the same purchase is tested again next time
	}
	overflow := o.flow.Values[len(o.program.Links)]
	if result.Solved && overflow < noise && (!o.priced || result.Bound < left) {
		design = o.program.Routing(o.flow.Flows())
	}
	return design, o.learn(result.Last)
}

// learn states the flow problem's Lagrangian bound as a function of the
// capacities u: with lengths π from the duals, the price of use is at least
//
//	bound − π·(u − the present capacities).
//
// Where use is free, that is a metric inequality.
func (o *oracle) learn(bound float64) bool {
	const negligible = 1e-4 // of the greatest length
	w := o.walk
	longest := -slices.Min(o.flow.Reduced[:w.usage()])
	if o.priced {
		longest = max(longest, negligible)
	}
	if !(longest > 0 && bound > 0) {
		return false
	}
	row := mip.Row{Least: bound / longest}
	for i, reduced := range o.flow.Reduced[:w.usage()] {
		if length := -reduced / longest; length > negligible {
			row.Terms = append(row.Terms, mip.Term{Index: i, Value: length})
			row.Least += length * w.capacity[i]
		}
	}
	if o.priced {
		row.Terms = append(row.Terms, mip.Term{Index: w.usage(), Value: 1 / longest})
	}
	row.Least *= mip.Shrink
	return w.rows.learn(row, w.capacity)
}
