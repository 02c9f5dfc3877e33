package network

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
)

// kite is a triangle A, B, C with a second link A–B, and D hanging from C.
func kite() *Instance {
	in := &Instance{
		Problem: VPR,
		Nodes:   []Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D"}},
		Demands: []Demand{{0, 3, 70}, {1, 0, 40}},
	}
	for _, ends := range [][2]int{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {0, 1}} {
		in.Links = append(in.Links, Link{
			From: ends[0], To: ends[1], Curve: Curve{Slopes: []float64{0}},
			Equipment: &Equipment{Modules: []Module{{100, 21}, {400, 52}}},
		})
	}
	return in
}

func TestLoadsOfEveryDirectionAndProtection(t *testing.T) {
	routes, backups := [][]int{{2, 3}, {0}}, [][]int{{4, 1, 3}, {4}}
	for _, c := range []struct {
		direction  Direction
		protection Protection
		want       []float64
	}{
		{Undirected, Unprotected, []float64{40, 0, 70, 70, 0}},
		{Undirected, Dedicated, []float64{40, 70, 70, 70, 110}},
		{Undirected, Shared, []float64{40, 70, 70, 70, 70}},
		{Duplex, Dedicated, []float64{40, 70, 70, 70, 70}},
	} {
		in, sol := kite(), &Solution{Routes: routes}
		in.Direction, in.Protection = c.direction, c.protection
		if c.protection != Unprotected {
			sol.Backups = backups
		}
		if d, err := Audit(in, sol); err != nil || !slices.Equal(d.Loads, c.want) {
			t.Errorf("%v, %v: got %+v, %v, want loads %v", c.direction, c.protection, d, err, c.want)
		}
	}
}

func TestOneFailureMovesEveryDemandOnTheLink(t *testing.T) {
	in := kite()
	in.Protection = Shared
	sol := &Solution{Routes: [][]int{{0, 1, 3}, {0}}, Backups: [][]int{{2, 3}, {1, 2}}}
	for direction, want := range map[Direction][]float64{Undirected: {110, 110, 110, 70, 0}, Duplex: {70, 110, 70, 70, 0}} {
		in.Direction = direction
		if d, err := Audit(in, sol); err != nil || !slices.Equal(d.Loads, want) {
			t.Errorf("%v: got %+v, %v, want loads %v", direction, d, err, want)
		}
	}
}

// Both demands cross the bridge C–D, from different routes onto backups that share the second link A–B.
func TestTheFailureOfABridgeMovesNothing(t *testing.T) {
	in := kite()
	in.Protection, in.Demands = Shared, []Demand{{0, 3, 70}, {1, 3, 40}}
	sol := &Solution{Routes: [][]int{{2, 3}, {1, 3}}, Backups: [][]int{{4, 1, 3}, {4, 2, 3}}}
	if d, err := Audit(in, sol); err != nil || !slices.Equal(d.Loads, []float64{0, 110, 110, 110, 70}) {
		t.Errorf("got %+v, %v, want 70 on the link that the backups share", d, err)
	}
}

func TestEveryPartOfTheCost(t *testing.T) {
	in := kite()
	in.MaxUtilization = 0.5
	in.Links[0].Equipment = &Equipment{Modules: []Module{}, Installed: 80, InstalledCost: 1000, SetupCost: 7}
	in.Links[2].Equipment.SetupCost = 500
	in.Links[2].Slopes = []float64{0.5}
	in.Links[3].Curve, in.Links[3].Equipment = Curve{[]float64{0, 2}, []float64{100}}, &Equipment{SetupCost: 3}
	d, err := Audit(in, &Solution{Routes: [][]int{{2, 3}, {0}}})
	if err != nil || d.Cost != 1000+(500+42+70)+(3+80) || d.Constant != 1000 || d.LinkCost(in, 2) != 612 {
		t.Fatalf("got %+v, %v", d, err)
	}
	if want := []float64{80, 0, 200, 140, 0}; !slices.Equal(d.Capacities, want) || !slices.Equal(d.Modules[2], []int{2, 0}) {
		t.Errorf("got %+v, want capacities %v", d, want)
	}
	if gap := (&Solution{Cost: 1100, LowerBound: 1075, Constant: 1000}).Gap(); gap != 0.25 {
		t.Errorf("gap %g, want 0.25 without the constant", gap)
	}
}

func TestPlanningDesignsThatAreRefused(t *testing.T) {
	routes := [][]int{{2, 3}, {0}}
	protect := func(in *Instance) { in.Protection = Shared }
	split := func(in *Instance) { in.Routing = Split }
	plain := func(*Instance) {}
	for want, c := range map[string]struct {
		change func(*Instance)
		sol    Solution
	}{
		"against its direction":     {func(in *Instance) { in.Direction = Directed }, Solution{Routes: routes}},
		"route has 2 links":         {func(in *Instance) { in.MaxHops = []int{1, 0} }, Solution{Routes: routes}},
		"0 backups for 2 demands":   {protect, Solution{Routes: routes}},
		"share links[0]":            {protect, Solution{Routes: routes, Backups: [][]int{{0, 1, 3}, {0}}}},
		"its backup ends at":        {protect, Solution{Routes: routes, Backups: [][]int{{0, 1}, {4}}}},
		"asks for no protection":    {plain, Solution{Routes: routes, Backups: routes}},
		"on a single path":          {plain, Solution{Flows: [][]Flow{{}, {}}}},
		"add up to 69":              {split, Solution{Flows: [][]Flow{{{69, routes[0]}}, {{40, routes[1]}}}}},
		"bandwidth -1 is negative":  {split, Solution{Flows: [][]Flow{{{71, routes[0]}, {-1, routes[0]}}, {{40, routes[1]}}}}},
		"but has 0 installed":       {plain, Solution{Routes: routes, Modules: make([][]int, 5)}},
		"count -1":                  {plain, Solution{Routes: routes, Modules: [][]int{{-1, 1}, {}, {1, 0}, {1, 0}, {}}}},
		"1 counts for its 2":        {plain, Solution{Routes: routes, Modules: [][]int{{1}, {}, {1, 0}, {1, 0}, {}}}},
		"capacity 30 is not the":    {plain, Solution{Routes: routes, Capacities: []float64{30, 0, 100, 100, 0}}},
		"cannot grow beyond 0":      {func(in *Instance) { in.Links[0].Equipment.Modules = []Module{} }, Solution{Routes: routes}},
		"one_module allows one":     {func(in *Instance) { in.Links[0].Equipment.OneModule = true }, Solution{Routes: routes, Modules: [][]int{{1, 1}, {}, {1, 0}, {1, 0}, {}}}},
		"its backup has 3 links":    {func(in *Instance) { in.Protection, in.MaxHops = Dedicated, []int{2, 0} }, Solution{Routes: routes, Backups: [][]int{{0, 1, 3}, {4}}}},
		"cannot grow beyond 400":    {func(in *Instance) { in.Links[2].Equipment.OneModule, in.MaxUtilization = true, 0.1 }, Solution{Routes: routes}},
		"both routes and flows are": {split, Solution{Routes: routes, Flows: [][]Flow{{}, {}}}},
	} {
		in := kite()
		c.change(in)
		_, err := Audit(in, &c.sol)
		wantError(t, err, want)
	}
}

func TestMaxCapacityLimitsWhatIsInstalledAndBought(t *testing.T) {
	for _, c := range []struct {
		installed, limit, load float64
		one                    bool
		bought                 [][]int
		cost                   float64
		refusal                string
	}{
		{limit: 300, load: 270, cost: 63},
		{limit: 400, load: 270, cost: 52},
		{installed: 50, limit: 400, load: 320, cost: 63},
		{limit: 290, load: 270, refusal: "no modules give that within its max_capacity of 290"},
		{limit: 300, load: 270, one: true, refusal: "with one module cannot grow beyond 100"},
		{limit: 300, load: 270, bought: [][]int{{0, 1}}, refusal: "has 400 installed and bought, but its max_capacity is 300"},
		// A link that has more than its limit keeps it, but uses no more than the limit and buys nothing.
		{installed: 400, limit: 300, load: 270},
		{installed: 400, limit: 300, load: 310, refusal: "cannot grow beyond 300"},
		{installed: 400, limit: 300, load: 270, bought: [][]int{{1, 0}}, refusal: "has 500 installed and bought"},
	} {
		in := kite()
		in.Nodes, in.Links, in.Demands = in.Nodes[:2], in.Links[:1], []Demand{{0, 1, c.load}}
		l := &in.Links[0]
		l.MaxCapacity, l.Equipment.Installed, l.Equipment.OneModule = &c.limit, c.installed, c.one
		cost, _, err := Check(in, &Solution{Routes: [][]int{{0}}, Modules: c.bought})
		if c.refusal != "" {
			wantError(t, err, c.refusal)
		} else if err != nil || cost != c.cost || in.Validate() != nil {
			t.Errorf("%+v: cost %g, %v, %v", c, cost, err, in.Validate())
		}
	}
}

func TestPlanningInstancesThatAreRefused(t *testing.T) {
	for want, change := range map[string]func(*Instance){
		"cannot be combined":          func(in *Instance) { in.Routing, in.Protection = Split, Shared },
		"80% is 0.8":                  func(in *Instance) { in.MaxUtilization = 80 },
		"1 limits for 2 demands":      func(in *Instance) { in.MaxHops = []int{1} },
		"follows the links' direct":   func(in *Instance) { in.Direction = Directed },
		"capacity must be above zero": func(in *Instance) { in.Links[0].Equipment.Modules[1].Capacity = 0 },
		"in the same unit":            func(in *Instance) { in.Links[0].Equipment.Modules[1].Capacity = 1e-20 },
		"installed is given":          func(in *Instance) { in.Links[0].Equipment = &Equipment{Installed: 1} },
		"setup_cost: NaN":             func(in *Instance) { in.Links[0].Equipment.SetupCost = math.NaN() },
	} {
		in := kite()
		change(in)
		wantError(t, in.Validate(), want)
	}
}

func TestCheapestModulesMatchEnumeration(t *testing.T) {
	r := rng.New(1)
	var least func(modules []Module, missing, room float64) float64
	least = func(modules []Module, missing, room float64) float64 {
		switch {
		case room < 0:
			return math.Inf(1)
		case missing <= 0:
			return 0
		case len(modules) == 0:
			return math.Inf(1)
		}
		return min(least(modules[1:], missing, room), modules[0].Cost+least(modules, missing-modules[0].Capacity, room-modules[0].Capacity))
	}
	for range 3000 {
		e := &Equipment{Installed: float64(r.Intn(10))}
		for range 1 + r.Intn(4) {
			capacity := float64(2 + r.Intn(20))
			e.Modules = append(e.Modules, Module{capacity, capacity * float64(r.Intn(5)+r.Intn(5)) / 4})
		}
		needed := float64(r.Intn(60))
		limit := []float64{math.Inf(1), max(needed, e.Installed) + float64(r.Intn(8))}[r.Intn(2)]
		want := least(e.Modules, needed-e.Installed, limit-e.Installed)
		counts, err := e.cheapest(needed, limit)
		if err != nil && math.IsInf(want, 1) {
			continue
		}
		cost, capacity := 0.0, e.Installed
		for m, count := range counts {
			cost += float64(count) * e.Modules[m].Cost
			capacity += float64(count) * e.Modules[m].Capacity
		}
		if err != nil || cost != want || capacity < needed || capacity > limit {
			t.Fatalf("%+v for %g to %g: %v costs %g, want %g (%v)", e, needed, limit, counts, cost, want, err)
		}
	}
}

func TestUnavoidableLinksAreThoseWhoseLossCutsTheDemand(t *testing.T) {
	r := rng.New(2)
	joined := func(in *Instance, d Demand, without int) bool {
		reached := map[int]bool{d.From: true}
		for range in.Nodes {
			for i, l := range in.Links {
				reached[l.To] = reached[l.To] || i != without && reached[l.From]
				reached[l.From] = reached[l.From] || i != without && reached[l.To] && in.Direction != Directed
			}
		}
		return reached[d.To]
	}
	for range 500 {
		n := 2 + r.Intn(6)
		in := &Instance{Nodes: make([]Node, n), Direction: Direction(r.Intn(3))}
		for range n + r.Intn(n*(1+int(in.Direction))) {
			in.Links = append(in.Links, Link{From: r.Intn(n), To: r.Intn(n)})
		}
		for range 4 {
			in.Demands = append(in.Demands, Demand{r.Intn(n), r.Intn(n), 1})
		}
		for k, got := range in.Unavoidable() {
			var want []int
			for i := range in.Links {
				if joined(in, in.Demands[k], -1) && !joined(in, in.Demands[k], i) {
					want = append(want, i)
				}
			}
			if !slices.Equal(slices.Sorted(slices.Values(got)), want) {
				t.Fatalf("demand %d of %+v: got %v, want %v", k, in, got, want)
			}
		}
	}
}
