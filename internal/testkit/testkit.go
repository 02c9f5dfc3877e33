// Package testkit is what the solvers' tests share: reference optima, awkward
// random instances, and a way to run a solver by name.
package testkit

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"flag"
	"math"
	"os"
	"os/exec"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rescale"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
)

// T is what testing.T, testing.B and rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Reference is an instance with an optimum that another solver proved: for
// capacity assignment by bisection on every choice of pieces, for routing by HiGHS.
type Reference struct {
	Name     string
	Optimum  float64
	Instance *network.Instance
}

//go:embed testdata/*.jsonl
var testdata embed.FS

// References returns the reference cases of a problem.
func References(t T, problem network.Problem) []Reference {
	t.Helper()
	return references(t, string(problem))
}

// ModularReferences returns 60 routing cases with modules, in each direction and
// protection, 12 of them with split routing. Their optima hold to a relative 1e-6.
func ModularReferences(t T) []Reference {
	t.Helper()
	return references(t, "modular")
}

// OperationsReferences returns the 30 cases with IGP routing, or else the 60 with paths, whose
// optima come from trying every route and backup. An optimum of zero says that no design exists.
func OperationsReferences(t T, igp bool) []Reference {
	t.Helper()
	return slices.DeleteFunc(references(t, "operations"), func(c Reference) bool { return (c.Instance.Routing == network.IGP) != igp })
}

func references(t T, kind string) (all []Reference) {
	t.Helper()
	for line := range bytes.Lines(Must(testdata.ReadFile("testdata/" + kind + "-optima.jsonl"))(t)) {
		var c struct {
			Name     string
			Optimum  float64
			Instance json.RawMessage
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatalf("%v", err)
		}
		all = append(all, Reference{c.Name, c.Optimum, Must(formats.Read(c.Name, bytes.NewReader(c.Instance), formats.Options{}))(t).Instance})
	}
	return all
}

// Must turns a call's error into a test failure: Must(f())(t).
func Must[V any](v V, err error) func(T) V {
	return func(t T) V {
		t.Helper()
		if err != nil {
			t.Fatalf("%v", err)
		}
		return v
	}
}

// Generate draws one of the report's instances.
func Generate(t T, problem network.Problem, cost string, nodes, seed int) *network.Instance {
	t.Helper()
	return Must(gen.New(problem, gen.Options{Nodes: nodes, Cost: cost, Seed: uint64(seed)}))(t)
}

// Close reports whether two numbers agree within a relative tolerance.
func Close(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

// Seed makes property tests repeat the same cases, unless -rapid.seed asks for others. Call it from TestMain.
func Seed() {
	_ = flag.Set("rapid.seed", "1") // the rapid package defines both
	_ = flag.Set("rapid.nofailfile", "true")
}

// Slow reports whether the slowest tests and cases are wanted, as they are in CI.
func Slow() bool { return os.Getenv("BROWNFIELD_SLOW_TESTS") != "" && !testing.Short() }

// NeedProgram skips the test if a program is missing, except in CI, which installs them all.
func NeedProgram(t testing.TB, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("BROWNFIELD_NEED_PEERS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("%s is not installed", name)
	}
}

// Number draws from [0, limit]: in coarse steps, which makes ties and zeros
// common, or in fine ones.
func Number(t *rapid.T, coarse bool, limit float64) float64 {
	if coarse {
		return limit * float64(rapid.IntRange(0, 4).Draw(t, "steps")) / 4
	}
	// rapid favours small numbers, which Fibonacci hashing spreads evenly over a million steps.
	const golden, bits = 0x9e3779b97f4a7c15, 20
	return limit * float64(rapid.Uint64().Draw(t, "bits")*golden>>(64-bits)) / (1 << bits)
}

// Curve draws a curve of the shape with up to so many pieces.
func Curve(t *rapid.T, shape network.Shape, pieces int, coarse bool, capacity float64) network.Curve {
	c := network.Curve{Slopes: []float64{Number(t, coarse, 2)}}
	for at := 0.0; len(c.Slopes) < pieces && rapid.IntRange(0, 7).Draw(t, "more") < 7; at += capacity / 4 {
		at += Number(t, coarse, capacity)
		c.Slopes, c.Breakpoints = append(c.Slopes, Number(t, coarse, 2)), append(c.Breakpoints, at)
	}
	if shape != network.Mixed {
		slices.Sort(c.Slopes)
	}
	if shape == network.Concave {
		slices.Reverse(c.Slopes)
	}
	return c
}

// Rescaled returns the instance with its links reversed, and its traffic and its prices
// in other units. Prices are per unit of traffic, so every cost grows by both factors.
func Rescaled(in *network.Instance, traffic, prices float64) *network.Instance {
	out := rescale.Instance(in, traffic, prices)
	slices.Reverse(out.Links)
	for _, route := range out.CurrentRoutes {
		for i := range route {
			route[i] = len(out.Links) - 1 - route[i]
		}
	}
	return out
}

// Solve runs a solver with seed 1 and returns its checked solution.
func Solve(t T, in *network.Instance, spec string) *network.Solution {
	t.Helper()
	if err := in.Validate(); err != nil {
		t.Fatalf("%v", err)
	}
	return Must(Must(solvers.Parse(in.Problem, spec))(t).Run(context.Background(), in, solvers.Options{Seed: 1}))(t)
}

// Proves checks that a solver proves the given optimum.
func Proves(t T, in *network.Instance, spec string, optimum, tolerance float64) {
	t.Helper()
	if sol := Solve(t, in, spec); sol.Status != network.Optimal || !Close(sol.Cost, optimum, tolerance) {
		t.Fatalf("%s: %s at %.12g, want optimal at %.12g\n%+v", spec, sol.Status, sol.Cost, optimum, in)
	}
}

// MatchesEnumeration checks exact against enumerate, also in other units and with the links reversed.
func MatchesEnumeration(t T, in *network.Instance) (optimum float64) {
	t.Helper()
	optimum = Solve(t, in, "enumerate").Cost
	Proves(t, in, "exact", optimum, network.Tolerance)
	for _, unit := range [][2]float64{{1e-6, 1}, {1e9, 1e-6}, {1, 1e9}} {
		Proves(t, Rescaled(in, unit[0], unit[1]), "exact", optimum*unit[0]*unit[1], 2*network.Tolerance)
	}
	return optimum
}
