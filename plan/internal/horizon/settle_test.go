package horizon

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

type unhurried struct{ Solver }

func (unhurried) Spent() bool { return false }

func TestSettlingShortensARouteOnlyIfAllItsYearsHaveRoom(t *testing.T) {
	direct, detour := []int{0}, []int{1, 2}
	for _, protection := range []network.Protection{network.Unprotected, network.Shared} {
		for installed, want := range map[float64][]int{20: direct, 19: detour} { // the second year has 20
			in := &network.Instance{Problem: network.VPR, Protection: protection, Nodes: make([]network.Node, 3), Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 10}}}
			for _, ends := range [][2]int{{0, 1}, {0, 2}, {2, 1}} {
				in.Links = append(in.Links, network.Link{From: ends[0], To: ends[1], Curve: network.Curve{Slopes: []float64{0, 1}, Breakpoints: []float64{20}}})
			}
			in.Links[0].Breakpoints[0] = installed
			sol := &network.Solution{Cost: math.NaN(), Routes: [][]int{detour}}
			if protection == network.Shared { // the backup needs the room anyway, so the swap is free
				sol.Backups, want = [][]int{direct}, direct
			}
			s := (&Horizon{Terms: Terms{Years: 2, Growth: 2}, First: in}).newSearch(unhurried{})
			d := s.settle(s.throughout(testkit.Must(design.Check(in, sol))(t)))
			if !slices.Equal(s.route(d, 0, 0), want) || !slices.Equal(s.route(d, 1, 0), want) {
				t.Errorf("%v protection and %g installed: the routes are %v and %v, want %v", protection, installed, s.route(d, 0, 0), s.route(d, 1, 0), want)
			}
		}
	}
}
