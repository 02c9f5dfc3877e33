package branch_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// The default includes seed 423, on which a banned column stays positive within the tolerance.
var instances = flag.Uint64("instances", 450, "random `number` of instances of each routing")

// enough is millions of steps in which every instance here is proven.
const enough = 1000

// prove runs the solver without any other, in slices of work, and fails if a
// bound on the way is above the optimum or the end is not its proof.
func prove(t *testing.T, name string, p *mip.Program, start func(*mip.Program, *rng.Rand) *branch.Solver, optimum, tolerance, slice float64) {
	t.Helper()
	w := team.Solo(t.Context(), p.Problem, enough)
	b, solver := w.Best, start(p, rng.New(1))
	for more := true; more && w.Going(0); slice *= 1.1 {
		w.Within(slice*work.Million, func() { more = solver.Prove(w) })
		if b.Bound() > optimum*(1+tolerance) {
			t.Errorf("%s: bound %.12g is above the optimum %.12g", name, b.Bound(), optimum)
			return
		}
	}
	if !b.Proven() || b.Cost() != optimum && !(math.Abs(b.Cost()-optimum) <= tolerance*min(optimum, b.Cost())) {
		t.Errorf("%s: cost %.12g and bound %.12g, want a proof of %.12g", name, b.Cost(), b.Bound(), optimum)
	}
}

func TestBoundsAndProofsAgreeWithEnumerationInAnyUnits(t *testing.T) {
	const (
		tolerance = 2 * network.Tolerance
		glimpse   = 0.002 // millions of steps: a few pivots, so that every bound is seen
	)
	count := *instances
	if testing.Short() {
		count /= 5
	}
	for _, routing := range []network.Routing{network.SinglePath, network.Split} {
		feasible := uint64(0)
		for seed := range count {
			in := presolve.Normalize(tiny(seed, routing)).Instance
			if routing == network.SinglePath && seed%5 == 0 {
				in = routetest.Bridged(rng.New(seed))
			}
			want := optimum(t, in)
			if routing == network.SinglePath && seed%2 == 0 {
				in = routetest.Operated(rng.New(seed), in)
				_, want = routetest.Enumerated(t, in)
			}
			if want < 1e-9 {
				want = 0
			}
			if !math.IsInf(want, 1) {
				feasible++
			}
			for i, unit := range [][2]float64{{1, 1}, {1e-6, 1}, {1e9, 1e-6}, {1, 1e9}} {
				m := problem.Compile(testkit.Rescaled(in, unit[0], unit[1]))
				if !mip.Suits(m) {
					continue
				}
				name := fmt.Sprintf("%v routing, seed %d, units %g", routing, seed, unit)
				grouping := []mip.Grouping{mip.ByDemand, mip.ByDemand, mip.ByPair, mip.BySource}[(seed+uint64(i))%4]
				start := branch.New
				if routing == network.SinglePath && (seed/4+uint64(i))%3 == 0 {
					start = branch.NewCutsOnly
				}
				prove(t, name, mip.State(m, grouping), start, want*unit[0]*unit[1], tolerance, glimpse)
			}
		}
		if feasible < count/2 || feasible == count {
			t.Errorf("%d of %d instances have a design: too few of one kind", feasible, count)
		}
	}
}

func TestProvesTheReferenceOptima(t *testing.T) {
	for i, c := range testkit.ModularReferences(t) {
		if !testkit.Slow() && i%6 != 0 {
			continue
		}
		r := presolve.Normalize(c.Instance)
		prove(t, c.Name, mip.New(problem.Compile(r.Instance)), branch.New, c.Optimum-r.Constant, 1e-6, enough)
	}
}

// pair is two nodes with some links between them, and demands across.
func pair(routing network.Routing, links []network.Equipment, demands ...float64) *mip.Program {
	in := &network.Instance{Problem: network.VPR, Routing: routing, Nodes: []network.Node{{Name: "A"}, {Name: "B"}}}
	for i := range links {
		in.Links = append(in.Links, network.Link{To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &links[i]})
	}
	for _, bandwidth := range demands {
		in.Demands = append(in.Demands, network.Demand{To: 1, Bandwidth: bandwidth})
	}
	return mip.New(problem.Compile(in))
}

func TestWorkedExamples(t *testing.T) {
	tens := network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 1}}}
	ten := network.Equipment{Modules: []network.Module{}, Installed: 10}
	huge := network.Equipment{Modules: []network.Module{{Capacity: 1e9, Cost: 1}}}
	for _, c := range []struct {
		name    string
		program *mip.Program
		optimum float64
	}{
		{"three whole sixes do not fit two tens", pair(network.SinglePath, []network.Equipment{ten, ten}, 6, 6, 6), math.Inf(1)},
		{"split, they do", pair(network.Split, []network.Equipment{ten, ten}, 6, 6, 6), 0},
		{"an overfill within the tolerance needs no module", pair(network.SinglePath, []network.Equipment{tens}, 500, 500+4e-7), 100},
		{"one beyond it does", pair(network.SinglePath, []network.Equipment{tens}, 500, 500+4e-6), 101},
		{"a speck of traffic needs a module", pair(network.Split, []network.Equipment{huge, huge}, 1e9, 3), 2},
	} {
		prove(t, c.name, c.program, branch.New, c.optimum, network.Tolerance, enough)
	}
}

func TestADiveEndsWithADesign(t *testing.T) {
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing != network.Split {
			continue
		}
		r := presolve.Normalize(c.Instance)
		p := problem.Compile(r.Instance)
		w := team.Solo(t.Context(), p, enough)
		branch.New(mip.New(p), rng.New(1)).Dive(w)
		if cost := r.Constant + w.Best.Cost(); cost > 1.25*c.Optimum || cost < c.Optimum*(1-1e-6) {
			t.Errorf("%s: cost %g, optimum %g", c.Name, cost, c.Optimum)
		}
	}
}

// A bound that is valid but weak passes every other test, since branching makes up for it.
func TestTheRootComesCloseToTheReferenceOptima(t *testing.T) {
	mean, count := map[network.Protection]float64{}, map[network.Protection]float64{}
	for _, c := range testkit.ModularReferences(t) {
		r := presolve.Normalize(c.Instance)
		p := problem.Compile(r.Instance)
		w := team.Solo(t.Context(), p, enough)
		branch.New(mip.New(p), rng.New(1)).Bound(w)
		mean[c.Instance.Protection] += w.Best.Bound() / (c.Optimum - r.Constant)
		count[c.Instance.Protection]++
	}
	for protection, sum := range mean {
		if share := sum / count[protection]; share < 0.93 || share < 0.96 && protection != network.Dedicated {
			t.Errorf("with protection %v, the root has %.4f of the optimum on average", protection, share)
		}
	}
}
