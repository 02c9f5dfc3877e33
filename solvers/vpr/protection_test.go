package vpr

import (
	"slices"
	"strconv"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// outages lists the links that go down together, as the definition has them.
func outages(in *network.Instance) map[string][]int {
	all := map[string][]int{}
	for i, l := range in.Links {
		names := []string{"link " + strconv.Itoa(i)}
		if in.Failures&network.FailGroups != 0 {
			names = append(names, l.RiskGroups()...)
		}
		if in.Failures&network.FailNodes != 0 {
			names = append(names, in.Nodes[l.From].Name, in.Nodes[l.To].Name)
		}
		for _, name := range names {
			all[name] = append(all[name], i)
		}
	}
	return all
}

// afterFailure moves the demands of the failed links to their backups, and returns
// each link's load. A route that has failed keeps its capacity.
func afterFailure(t *testing.T, in *network.Instance, sol *network.Solution, failed []int) []float64 {
	t.Helper()
	lanes := make([][2]float64, len(in.Links))
	whole := func(path []int) bool {
		return !slices.ContainsFunc(path, func(i int) bool { return slices.Contains(failed, i) })
	}
	for k, d := range in.Demands {
		paths := [][]int{sol.Routes[k]}
		switch {
		case whole(sol.Routes[k]):
		case whole(sol.Backups[k]):
			paths = append(paths, sol.Backups[k])
		case slices.ContainsFunc(routetest.AllPaths(in, k), whole):
			t.Fatalf("demand %d is lost with links %d, though another path exists", k, failed)
		}
		for p, path := range paths {
			at := d.From
			for _, i := range path {
				way := 0
				if in.Links[i].From != at {
					way = 1
				}
				at = in.Links[i].From + in.Links[i].To - at
				if p == 0 || !slices.Contains(paths[0], i) {
					lanes[i][way] += d.Bandwidth
				}
			}
		}
	}
	loads := make([]float64, len(lanes))
	for i, both := range lanes {
		loads[i] = both[0] + both[1]
		if in.Direction == network.Duplex {
			loads[i] = max(both[0], both[1])
		}
	}
	return loads
}

func TestProtectedDesignsSurviveEachFailure(t *testing.T) {
	random, survived := rng.New(3), 0
	for range 300 {
		in := routetest.Any(random)
		in.Protection = network.Protection(1 + random.Intn(2))
		sol, err := testkit.Must(solvers.Parse(network.VPR, "search:work=0.1"))(t).Run(t.Context(), in, solvers.Options{})
		if err != nil {
			continue
		}
		capacities := testkit.Must(network.Audit(in, sol))(t).Capacities
		for name, failed := range outages(in) {
			for i, load := range afterFailure(t, in, sol, failed) {
				if routetest.Above(load, capacities[i]*in.Utilization()) {
					t.Fatalf("when %s fails, link %d carries %g of %g", name, i, load, capacities[i])
				}
			}
		}
		survived++
	}
	if survived < 300/3 {
		t.Errorf("only %d designs were tried", survived)
	}
}
