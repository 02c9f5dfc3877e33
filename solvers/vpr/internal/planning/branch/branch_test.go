package branch_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/branch"
	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// The default includes seed 423, on which a banned column stays positive within the tolerance.
var instances = flag.Uint64("instances", 450, "random `number` of instances of each routing")

// enough is millions of steps in which every instance here is proven.
const enough = 1000

// prove runs the solver without any other, in slices of work, and fails if a
// bound on the way is above the optimum or the end is not its proof.
func prove(t *testing.T, name string, p *mip.Program, optimum, tolerance, slice float64) {
	t.Helper()
	b := board.New(p.Model, nil)
	solver := branch.New(p, rng.New(1))
	for spent := 0.0; !b.Proven() && spent < enough; {
		meter := builtin.NewMeter(t.Context(), slice)
		more := solver.Prove(b, meter, math.Inf(1))
		if b.Bound() > optimum*(1+tolerance) {
			t.Errorf("%s: bound %.12g is above the optimum %.12g", name, b.Bound(), optimum)
			return
		}
		if !more {
			break
		}
		spent += slice
		slice *= 1.1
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
			in := tiny(seed, routing)
			want := optimum(t, in)
			if want < 1e-9 {
				want = 0
			}
			if !math.IsInf(want, 1) {
				feasible++
			}
			for i, unit := range [][2]float64{{1, 1}, {1e-6, 1}, {1e9, 1e-6}, {1, 1e9}} {
				m := model.New(testkit.Rescaled(in, unit[0], unit[1]))
				if !mip.Suits(m) {
					continue
				}
				name := fmt.Sprintf("%v routing, seed %d, units %g", routing, seed, unit)
				grouping := []mip.Grouping{mip.ByDemand, mip.ByDemand, mip.ByPair, mip.BySource}[(seed+uint64(i))%4]
				prove(t, name, mip.State(m, grouping), want*unit[0]*unit[1], tolerance, glimpse)
			}
		}
		if feasible < count/2 || feasible == count {
			t.Errorf("%d of %d instances have a design: too few of one kind", feasible, count)
		}
	}
}

func TestProvesTheReferenceOptima(t *testing.T) {
	for i, c := range testkit.ModularReferences(t) {
		if testing.Short() && i%6 != 0 {
			continue
		}
		prove(t, c.Name, mip.New(model.New(c.Instance)), c.Optimum, 1e-6, enough)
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
	return mip.New(model.New(in))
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
		prove(t, c.name, c.program, c.optimum, network.Tolerance, enough)
	}
}

func TestADiveEndsWithADesign(t *testing.T) {
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing != network.Split {
			continue
		}
		m := model.New(c.Instance)
		b := board.New(m, nil)
		design, cost := branch.New(mip.New(m), rng.New(1)).Dive(b, builtin.NewMeter(t.Context(), enough))
		if design == nil && !b.Proven() || design != nil && cost < c.Optimum*(1-1e-6) {
			t.Errorf("%s: design %v at %g, optimum %g", c.Name, design != nil, cost, c.Optimum)
		}
	}
}
