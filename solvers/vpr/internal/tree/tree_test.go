package tree

import (
	"context"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// Heuristics usually hand the trees the optimum, and then even a tree that cuts
// off too much ends with the right answer. Here each has only a cost to beat.
func TestTheTreesFindTheOptimumThemselves(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		p := route.NewProblem(c.Instance)
		best := progress.NewIncumbent(p.Network, func(_, _ float64) {})
		budget := progress.Budget{Meter: builtin.NewMeter(context.Background(), 0), Best: best}
		best.OfferAt(c.Optimum*1.00001, route.NewRouter(p.Network, budget.Meter).Routes(p.LastSlopes()))
		if p.Concave {
			SearchLines(p, budget, true)
		} else {
			lengths := bound.NewLengths(p, budget.Meter, p.LeastSlopes())
			lengths.Ascend(budget, 200)
			NewPaths(p, budget, lengths, func(float64) {}).Search(true)
		}
		if _, cost, _ := best.Get(); !testkit.Close(cost, c.Optimum, 1e-7) {
			t.Errorf("%s: cost %.10g, want %.10g", c.Name, cost, c.Optimum)
		}
	}
}
