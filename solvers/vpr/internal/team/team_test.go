package team_test

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// halves is a problem whose costs have a grain of 0.5.
func halves() *problem.Problem {
	return problem.Compile(&network.Instance{
		Problem: network.VPR,
		Nodes:   make([]network.Node, 2),
		Links:   []network.Link{{To: 1, Curve: network.Curve{Slopes: []float64{0.5}}}},
		Demands: []network.Demand{{To: 1, Bandwidth: 1}},
	})
}

func spin(w *team.Worker) {
	for w.Spend(1000) {
	}
}

// run returns the millions of steps that each task had of a budget.
func run(t *testing.T, cores int, millions float64, tasks ...team.Task) map[string][]float64 {
	tm, steps := team.New(t.Context(), halves(), solvers.Options{Seed: 1, Workers: cores}, millions), map[string][]float64{}
	tm.Run(tasks...)
	tm.Report(func(task solvers.Task) { steps[task.Name] = append(steps[task.Name], task.Steps/work.Million) })
	return steps
}

func TestTasksShareABudgetByWeight(t *testing.T) {
	got := run(t, 1, 600, team.Task{Name: "a", Run: spin}, team.Task{Name: "b", Run: spin}, team.Task{Name: "c", Run: spin, Weight: 0.5}, team.Task{Name: "d", Run: spin, Weight: 0.5, Lead: 90 * work.Million})
	for name, want := range map[string]float64{"a": 174, "b": 174, "c": 87, "d": 165} {
		if math.Abs(got[name][0]-want) > 12 {
			t.Errorf("%s had %.0f million steps, want about %.0f", name, got[name][0], want)
		}
	}
	if total := got["a"][0] + got["b"][0] + got["c"][0] + got["d"][0]; math.Abs(total-600) > 0.01 {
		t.Errorf("%g million steps of 600", total)
	}
}

func TestOrderCopiesAndBackground(t *testing.T) {
	ended := false
	first := team.Task{Name: "first", Run: func(w *team.Worker) {
		w.Within(20*work.Million, func() { spin(w) })
		ended = w.Spend(0)
	}}
	second := team.Task{Name: "second", After: []string{"first", "absent"}, Copies: true, Run: func(w *team.Worker) {
		if !ended {
			t.Error("the second task started before the first had ended")
		}
		spin(w)
	}}
	if got := run(t, 2, 100, second, first); len(got["second"]) != 2 || got["first"][0] != 20 {
		t.Errorf("got %v, want 20 million steps for the first, and two copies of the second", got)
	}
	// With no limit, only the end of the other task stops the one in the background.
	if got := run(t, 1, 0, first, team.Task{Name: "helper", Run: spin, Background: true}); got["helper"][0] == 0 {
		t.Errorf("got %v", got)
	}
	if got := run(t, 4, 0, team.Task{Name: "brief", Copies: true, Run: func(w *team.Worker) { w.Spend(1) }}); len(got["brief"]) != 4 {
		t.Errorf("got %v, want one copy for each core", got)
	}
}

// Each task's offers depend on what it has seen of the others', so any race would show.
func TestUnderABudgetTasksExchangeResultsAtFixedPoints(t *testing.T) {
	var first []float64
	for _, cores := range []int{1, 2, 2, 7} {
		var heard []float64
		tm := team.New(t.Context(), halves(), solvers.Options{Seed: 5, Workers: cores, Progress: func(cost, _ float64) { heard = append(heard, cost) }}, 60)
		learnt := atomic.Int64{}
		search := func(w *team.Worker) {
			for own := math.Inf(1); w.Spend(w.Random.Intn(100_000)); w.Offer(own, &problem.Routing{}) {
				if w.Best.Cost() < own {
					learnt.Add(1)
				}
				own = min(w.Best.Cost(), 1e9) - w.Random.Float()
			}
		}
		tm.Run(team.Task{Name: "a", Run: search}, team.Task{Name: "b", Run: search}, team.Task{Name: "c", Run: search, Weight: 0.3})
		if first == nil {
			first = heard
		}
		if !slices.Equal(first, heard) || learnt.Load() < 10 {
			t.Errorf("on %d cores: %d reports against %d, after %d exchanges", cores, len(heard), len(first), learnt.Load())
		}
	}
}

func TestABoundWithinAGrainIsAProofAndStopsEveryTask(t *testing.T) {
	for bound, proven := range map[float64]bool{9.4: false, 9.5: false, 9.5 + 1e-12: false, 9.51: true} {
		tm := team.New(t.Context(), halves(), solvers.Options{Workers: 2}, 30)
		tm.Run(team.Task{Name: "search", Run: spin}, team.Task{Name: "bound", Run: func(w *team.Worker) {
			w.Offer(10, &problem.Routing{})
			w.Raise(bound)
		}})
		steps := 0.0
		tm.Report(func(task solvers.Task) { steps += task.Steps })
		if tm.Best.Proven() != proven || (steps < work.Million) != proven || !proven && !testkit.Close(tm.Best.Bound(), 9.5, 1e-11) {
			t.Errorf("bound %g: proven %v with %g, after %g steps", bound, tm.Best.Proven(), tm.Best.Bound(), steps)
		}
	}
}

func TestNothingCarriesOverFromAnotherProblem(t *testing.T) {
	w := team.Solo(t.Context(), halves(), 0)
	w.Apart(halves(), nil, func() {
		w.Offer(10, &problem.Routing{})
		w.Raise(8)
	})
	if cost, bound := w.Best.Cost(), w.Best.Bound(); !math.IsInf(cost, 1) || bound != 0 {
		t.Errorf("cost %g and bound %g, want neither", cost, bound)
	}
}

func TestAPartLeavesTheLargerOfItsStepsAndItsShare(t *testing.T) {
	for _, c := range []struct{ steps, share, used float64 }{{3e6, 0.1, 7e6}, {1e6, 0.4, 6e6}} {
		w := team.Solo(t.Context(), halves(), 10)
		w.Leaving(c.steps, c.share, func() {
			for w.Spend(1000) {
			}
		})
		if math.Abs(w.Used()-c.used) > 1e5 || !w.Going(0) || w.Left() != 10e6-w.Used() {
			t.Errorf("%+v: %g steps were used, and %g are left", c, w.Used(), w.Left())
		}
	}
}
