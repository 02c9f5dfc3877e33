package network

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func packets() *Instance {
	return &Instance{Problem: CA, MaxDelay: 0.02, PacketRate: 250, Links: []Link{
		{Name: "east", Flow: 40, Curve: Curve{[]float64{1, 0.25}, []float64{52}}},
		{Name: "west", Flow: 10, Curve: Curve{Slopes: []float64{2}}},
	}}
}

func paths() *Instance {
	curve := Curve{[]float64{1, 3, 2}, []float64{4, 6}}
	return &Instance{
		Problem: VPR, Nodes: []Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "island"}},
		Links:   []Link{{From: 0, To: 1, Curve: curve}, {From: 2, To: 1, Curve: curve}},
		Demands: []Demand{{0, 2, 5}, {1, 0, 3}, {0, 3, 0}},
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestCheckRecomputesTheCost(t *testing.T) {
	// The queues hold 40/16 + 10/4 = 5 packets, which is exactly the limit.
	if cost, _, err := Check(packets(), &Solution{Capacities: []float64{56, 14}}); err != nil || cost != 52+1+28 {
		t.Errorf("cost %v, %v", cost, err)
	}
	cost, loads, err := Check(paths(), &Solution{Routes: [][]int{{0, 1}, {0}, {}}})
	if err != nil || cost != (4+6+4)+(4+3) || loads[0] != 8 || loads[1] != 5 {
		t.Errorf("cost %v, loads %v, %v", cost, loads, err)
	}
}

func TestVerifyAcceptsTrueClaims(t *testing.T) {
	for _, sol := range []Solution{{Cost: math.NaN()}, {Cost: 81, LowerBound: 70}, {Cost: 81, Status: Optimal}, {Cost: 81, LowerBound: 81, Status: Optimal}} {
		sol.Capacities = []float64{56, 14}
		if _, _, err := Verify(packets(), &sol); err != nil {
			t.Error(err)
		}
	}
}

func TestExistingCapacityIsTheFirstBreakpoint(t *testing.T) {
	if bent, linear := paths().Links[0].Existing(), (Curve{Slopes: []float64{1}}).Existing(); bent != 4 || linear != 0 {
		t.Errorf("got %g and %g", bent, linear)
	}
}

func TestVerifyRefuses(t *testing.T) {
	nan, good, limited := math.NaN(), [][]int{{0, 1}, {0}, {}}, paths()
	limited.Links[0].MaxCapacity = new(7.9)
	for want, c := range map[string]struct {
		in  *Instance
		sol Solution
	}{
		"exceeds max_delay":          {packets(), Solution{Capacities: []float64{56, 13.999999}}},
		"does not exceed the flow":   {packets(), Solution{Capacities: []float64{30, 1000}}},
		"not finite":                 {packets(), Solution{Capacities: []float64{nan, 1000}}},
		"1 capacities for 2 links":   {packets(), Solution{Capacities: []float64{1000}}},
		"routes are given":           {packets(), Solution{Capacities: []float64{56, 14}, Routes: good}},
		"wrong cost":                 {packets(), Solution{Capacities: []float64{56, 14}, Cost: 80.9999}},
		"states 0,":                  {packets(), Solution{Capacities: []float64{56, 14}}},
		"wrong lower_bound":          {packets(), Solution{Capacities: []float64{56, 14}, Cost: 81, LowerBound: 82}},
		"wrong status":               {packets(), Solution{Capacities: []float64{56, 14}, Cost: 81, LowerBound: 80, Status: Optimal}},
		"2 routes for 3 demands":     {paths(), Solution{Routes: good[:2]}},
		`ends at "B"`:                {paths(), Solution{Routes: [][]int{{0}, {0}, {}}}},
		`ends at "A"`:                {paths(), Solution{Routes: [][]int{{}, {0}, {}}}},
		"where links[1] does not":    {paths(), Solution{Routes: [][]int{{1, 0}, {0}, {}}}},
		"twice":                      {paths(), Solution{Routes: [][]int{{0, 0, 0, 1}, {0}, {}}}},
		"link index -1":              {paths(), Solution{Routes: [][]int{{-1}, {0}, {}}}},
		"link index 2":               {paths(), Solution{Routes: [][]int{{2}, {0}, {}}}},
		"capacity 7 is not the load": {paths(), Solution{Routes: good, Capacities: []float64{7, 5}}},
		"cannot grow beyond 7.9":     {limited, Solution{Routes: good, Cost: nan}},
	} {
		_, _, err := Verify(c.in, &c.sol)
		wantError(t, err, want)
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(ca, vpr *Instance){
		`link "west" (links[1]): flow: -1 is negative`: func(ca, _ *Instance) { ca.Links[1].Flow = -1 },
		"slopes: NaN is not a finite":                  func(ca, _ *Instance) { ca.Links[0].Slopes[0] = math.NaN() },
		"outside the supported range":                  func(ca, _ *Instance) { ca.Links[0].Breakpoints[0] = 1e200 },
		"one more entry":                               func(ca, _ *Instance) { ca.Links[0].Breakpoints = nil },
		"no optimum exists":                            func(ca, _ *Instance) { ca.Links[0].Slopes[1] = 0 },
		"does not exceed the flow":                     func(ca, _ *Instance) { ca.Links[0].MaxCapacity = new(40.0) },
		"max_delay must be above zero":                 func(ca, _ *Instance) { ca.MaxDelay = 0 },
		"4 follows 4":                                  func(_, vpr *Instance) { vpr.Links[0].Breakpoints[1] = 4 },
		"links[1]: unknown node 9":                     func(_, vpr *Instance) { vpr.Links[1].To = 9 },
		`to "island" (demands[2]) is unreachable`:      func(_, vpr *Instance) { vpr.Demands[2].Bandwidth = 1 },
		`"A" is used twice`:                            func(_, vpr *Instance) { vpr.Nodes[3].Name = "A" },
	} {
		ca, vpr := packets(), paths()
		if err := errors.Join(ca.Validate(), vpr.Validate()); err != nil {
			t.Fatal(err)
		}
		spoil(ca, vpr)
		wantError(t, errors.Join(ca.Validate(), vpr.Validate()), want)
	}
}

func TestShape(t *testing.T) {
	for want, c := range map[Shape]Curve{
		Linear: {[]float64{9, 1, 1}, []float64{0, 5}}, Convex: {[]float64{0, 1}, []float64{5}},
		Concave: {[]float64{2, 1}, []float64{5}}, Mixed: paths().Links[0].Curve,
	} {
		if got := c.Shape(); got != want {
			t.Errorf("%v is %v, want %v", c, got, want)
		}
	}
}
