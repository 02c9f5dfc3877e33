package cuts_test

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/master"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// valuesOf returns the program's variables for the cheapest purchase that carries some loads.
func valuesOf(t *testing.T, p *mip.Program, needed []float64) []float64 {
	t.Helper()
	values := make([]float64, len(p.Variables))
	for i := range p.Links {
		var whole, pieces []int
		for j, v := range p.Variables {
			if v.Link == i && v.Integer {
				whole = append(whole, j)
			} else if v.Link == i {
				pieces = append(pieces, j)
			}
		}
		load := needed[i] / p.LoadUnit()
		for left, at := load, 0; at < len(pieces); at++ {
			values[pieces[at]] = min(left, p.Variables[pieces[at]].Upper)
			left -= values[pieces[at]]
		}
		broken := func(row mip.Row) bool {
			return len(row.Terms) > 0 && p.Variables[row.Terms[0].Index].Link == i && row.Slack(values) < -1e-9
		}
		best, least := []float64(nil), math.Inf(1)
		var try func(rest []int, cost float64)
		try = func(rest []int, cost float64) {
			if len(rest) == 0 && p.Links[i].Carrier.At(values) >= load-1e-9 && !slices.ContainsFunc(p.Rows, broken) {
				best, least = slices.Clone(values), cost
			}
			for n := 0.0; len(rest) > 0 && n <= p.Variables[rest[0]].Upper && cost+n*p.Variables[rest[0]].Cost < least; n++ {
				values[rest[0]] = n
				try(rest[1:], cost+n*p.Variables[rest[0]].Cost)
			}
		}
		if try(whole, 0); best == nil {
			t.Fatalf("the program cannot give link %d its load", i)
		}
		values = best
	}
	return values
}

// slackAt evaluates a cut at a design.
func slackAt(cut cuts.Cut, p *mip.Program, values []float64, design []problem.Paths) float64 {
	slack := cut.Slack(values)
	for _, term := range cut.Demands {
		d := &p.Demands[term.Index]
		own := design[d.Parts[0]]
		used := own.Route
		if cut.Backups {
			used = slices.Concat(used, own.Backup)
		}
		if p.Problem.Demands[d.Parts[0]].From != d.From {
			used = graph.Turned(used)
		}
		if slices.ContainsFunc(used, func(arc int32) bool { return slices.Contains(cut.Arcs, arc) }) {
			slack -= term.Value
		}
	}
	return slack
}

// Each cut is set against an optimal design, as HiGHS's debugging solution does. The cuts
// are those of the root's rounds, and those of random points, which reach many more.
func TestNoCutExcludesAnEnumeratedOptimum(t *testing.T) {
	random, seen := rng.New(1), map[string]int{}
	for i := range 2000 {
		in := routetest.Any(random)
		sol, _ := routetest.Enumerated(t, in)
		compiled := problem.Compile(in)
		if sol == nil || !mip.Suits(compiled) {
			continue
		}
		p, design := mip.State(compiled, mip.ByDemand), compiled.RoutingOf(sol).Paths
		continuous := in.Clone()
		for i := range continuous.Links {
			continuous.Links[i].Equipment = nil
		}
		optimum := valuesOf(t, p, testkit.Must(network.Audit(continuous, sol))(t).Capacities)
		check := func(cut *cuts.Cut) {
			seen[cut.Kind]++
			if slack := slackAt(*cut, p, optimum, design); slack < -1e-6 {
				t.Fatalf("case %d: the optimum misses the %s cut %+v by %g", i, cut.Kind, cut, -slack)
			}
		}

		m, meter := master.New(p, random), team.Solo(t.Context(), compiled, 0)
		m.OnCut = check
		m.ReserveSpare()
		for round := 0; round < 10 && m.Solve(master.Goal{Cutoff: p.Ceiling}, meter).Solved; round++ {
			if m.CutNetwork(5, meter)+m.CutZeroHalf(meter)+m.CutLinks(meter) == 0 {
				break
			}
		}

		separator, point := cuts.NewSeparator(p, random), make([]float64, len(optimum))
		for round := range 4 {
			separator.Alone = round%2 == 1
			for j, v := range p.Variables {
				point[j] = random.Float() * min(v.Upper, optimum[j]+0.3)
			}
			separator.Search(point, 5)
			separator.Combine(point)
			for _, cut := range separator.Pool.Violated(point, math.MaxInt) {
				check(&cut)
			}
		}
	}
	for _, kind := range []string{"cut-set", "lifted cut-set", "partition", "forest", "zero-half", "link"} {
		if seen[kind] < 20 {
			t.Errorf("only %d %s cuts were checked", seen[kind], kind)
		}
	}
}

// Three parallel links of modules of 10 carry a demand of 12.
func TestTheCutSetsOfEachKindOfProtection(t *testing.T) {
	for protection, want := range map[network.Protection][2]float64{
		network.Unprotected: {2, 0}, // modules on all three, and on any two
		network.Shared:      {2, 2},
		network.Dedicated:   {3, 2},
	} {
		in := &network.Instance{Problem: network.VPR, Protection: protection, Nodes: make([]network.Node, 2), Demands: []network.Demand{{To: 1, Bandwidth: 12}}}
		for range 3 {
			in.Links = append(in.Links, network.Link{To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 1}}}})
		}
		separator, point := cuts.NewSeparator(mip.New(problem.Compile(in)), rng.New(1)), []float64{0.1, 0.1, 0.1}
		separator.Search(point, 2)
		var got [2]float64
		for _, cut := range separator.Pool.Violated(point, math.MaxInt) {
			if !slices.ContainsFunc(cut.Terms, func(term mip.Term) bool { return term.Value != 1 }) {
				got[3-len(cut.Terms)] = max(got[3-len(cut.Terms)], cut.Least)
			}
		}
		if got != want {
			t.Errorf("protection %v: the cuts ask for %v, want %v", protection, got, want)
		}
	}
}
