package bound

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Imbalance returns the least that a duplex design costs beyond the same routes in
// its [problem.Problem.ConcaveRelaxation]. With the loads f and b, and the last slope d,
//
//	D(max(f, b)) ≥ D((f + b)/2) + d·|f − b|/2
//
// Whatever the routes, f − b is a flow from the nodes that send more than they receive
// to the others. The potentials of the cheapest such flow say what it must cost.
func Imbalance(relaxed *problem.Problem, meter work.Meter) float64 {
	const parts = 1 << 20 // that the traffic is divided into
	f := newUnitFlow(relaxed, make([]int32, len(relaxed.Links)+1), nil)
	sum, given := 0.0, int32(0)
	for _, d := range relaxed.Demands {
		sum += d.Bandwidth
		part := int32(sum/relaxed.Traffic*parts) - given
		given += part
		f.excess[d.From] += part
		f.excess[d.To] -= part
	}
	senders := make([]transfer, len(f.excess))
	for n := range senders {
		senders[n].from = int32(n)
	}
	f.send(senders)
	meter.Spend(f.steps)
	cost, size := 0.0, 0.0
	for _, d := range relaxed.Demands {
		cost += d.Bandwidth * (f.potential[d.To] - f.potential[d.From])
		size += d.Bandwidth * (math.Abs(f.potential[d.To]) + math.Abs(f.potential[d.From]))
	}
	return max(0, cost-problem.Rounding*size)
}
