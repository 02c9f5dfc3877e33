package vpr

import (
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// afterFailure moves the demands of a failed link to their backups, and returns
// each link's load. A route that has failed keeps its capacity.
func afterFailure(t *testing.T, in *network.Instance, sol *network.Solution, failed int) []float64 {
	t.Helper()
	lanes := make([][2]float64, len(in.Links))
	for k, d := range in.Demands {
		paths := [][]int{sol.Routes[k]}
		switch hit := slices.Contains(sol.Routes[k], failed); {
		case hit && slices.Contains(sol.Backups[k], failed):
			cutOff := in.Clone()
			cutOff.Links[failed].To, cutOff.Demands, cutOff.MaxHops = cutOff.Links[failed].From, in.Demands[k:k+1], nil
			if cutOff.Validate() == nil {
				t.Fatalf("demand %d is lost with link %d, though another path exists", k, failed)
			}
		case hit:
			paths = append(paths, sol.Backups[k])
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
		for failed := range in.Links {
			for i, load := range afterFailure(t, in, sol, failed) {
				if routetest.Above(load, capacities[i]*in.Utilization()) {
					t.Fatalf("when link %d fails, link %d carries %g of %g", failed, i, load, capacities[i])
				}
			}
		}
		survived++
	}
	if survived < 300/3 {
		t.Errorf("only %d designs were tried", survived)
	}
}
