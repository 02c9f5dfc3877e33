package horizon

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

const mostNeeded = 40

// drawLink draws one link's years, with whole capacities, and its needs in any order.
func drawLink(t *rapid.T, modular bool) (*Horizon, []float64) {
	whole := func(name string, low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, name)) }
	l := network.Link{Curve: testkit.Curve(t, network.Mixed, 3, true, 12), Equipment: &network.Equipment{}}
	if modular {
		l.Equipment = &network.Equipment{Installed: whole("installed", 0, 5), SetupCost: whole("setup", 0, 4), OneModule: whole("one", 0, 5) == 5}
		for range rapid.IntRange(1, 3).Draw(t, "modules") {
			l.Equipment.Modules = append(l.Equipment.Modules, network.Module{Capacity: whole("capacity", 2, 16), Cost: whole("cost", 1, 9)})
		}
		if rapid.Bool().Draw(t, "limited") {
			l.MaxCapacity = new(mostNeeded + 4 - whole("below", 0, 16))
		}
	}
	h := &Horizon{
		Terms: Terms{Years: 4, Growth: whole("growth", 2, 8) / 4, Discount: whole("discount", 0, 3) / 10, PriceFall: whole("fall", 0, 3) / 10},
		First: &network.Instance{Problem: network.VPR, Links: []network.Link{l}},
	}
	needs := make([]float64, h.Years)
	for year := range needs {
		needs[year] = whole("need", 0, mostNeeded)
		if l.MaxCapacity != nil {
			needs[year] = min(needs[year], *l.MaxCapacity)
		}
	}
	return h, needs
}

// byTable is the cheapest schedule by a table of every capacity, with any purchase in any year.
func byTable(a *account, needs []float64) float64 {
	e := a.link.Equipment
	price := slices.Repeat([]float64{math.Inf(1)}, 2*mostNeeded) // of exactly so much capacity
	price[0] = 0
	for c := range price {
		for _, m := range e.Modules {
			if rest := c - int(m.Capacity); rest == 0 || rest > 0 && !e.OneModule {
				price[c] = min(price[c], price[rest]+m.Cost)
			}
		}
	}
	cost := slices.Repeat([]float64{math.Inf(1)}, len(price)) // of having bought so much
	cost[0] = 0
	for year, need := range needs {
		for c := len(cost) - 1; c >= 0; c-- {
			for had := 0; had < c && (had == 0 || !e.OneModule); had++ {
				cost[c] = min(cost[c], cost[had]+a.prices[year]*(price[c-had]+e.SetupCost))
			}
			if float64(c)+e.Installed < need || a.link.MaxCapacity != nil && float64(c)+e.Installed > *a.link.MaxCapacity {
				cost[c] = math.Inf(1)
			}
		}
	}
	return slices.Min(cost)
}

func TestTheScheduleIsTheCheapest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h, needs := drawLink(t, true)
		a := &h.accounts(patience)[0]
		last, want := a.schedule(needs), byTable(a, needs)
		if last == nil {
			if !math.IsInf(want, 1) {
				t.Fatalf("no schedule, but one costs %g", want)
			}
			return
		}
		capacity := a.link.Owned()
		for year, need := range needs {
			for m, count := range last.boughtIn(year) {
				capacity += float64(count) * a.link.Equipment.Modules[m].Capacity
			}
			if capacity < need || capacity != last.capacityIn(year) {
				t.Fatalf("year %d has %g for a need of %g", year, capacity, need)
			}
		}
		if !testkit.Close(last.cost, want, 1e-12) {
			t.Fatalf("it costs %g, want %g", last.cost, want)
		}
	})
}

func TestNeedsFarBeyondTheLadder(t *testing.T) {
	e := &network.Equipment{Modules: []network.Module{{Capacity: 1, Cost: 1}, {Capacity: 4, Cost: 3}}}
	h := &Horizon{Terms: Terms{Years: 2}, First: &network.Instance{Links: []network.Link{{Equipment: e}}}}
	if cost := h.accounts(patience)[0].schedule([]float64{4e6 + 1, 8e6 + 1}).cost; !testkit.Close(cost, 6e6+1, patience) {
		t.Errorf("it costs %g", cost)
	}
}

// At the present need a block's link prices the whole plan exactly, and elsewhere never too low.
func TestABlocksLinkPricesAllYears(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		modular := rapid.Bool().Draw(t, "modular")
		h, needs := drawLink(t, modular)
		first := rapid.IntRange(0, h.Years-1).Draw(t, "first")
		a, b := &h.accounts(patience)[0], h.block(first, rapid.IntRange(first, h.Years-1).Draw(t, "last"))
		present := needs[b.busiest]
		needs = b.with(needs, present)
		if math.IsInf(a.cost(needs), 1) {
			return
		}
		in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 2), Links: []network.Link{b.link(a, needs, mostNeeded)}}
		in.Links[0].To = 1
		for _, need := range []float64{present, 1, 7.5, 23, mostNeeded} {
			in.Demands = []network.Demand{{To: 1, Bandwidth: need}}
			got, _, err := network.Check(in, &network.Solution{Routes: [][]int{{0}}})
			if err != nil {
				got = math.Inf(1)
			}
			const rounding = 1e-4 // patience may tilt a flat piece downwards
			want := a.cost(b.with(needs, need)) - a.cost(b.with(needs, 0))
			if got < want-rounding || (need == present || !modular) && got > want+rounding {
				t.Fatalf("a need of %g costs %g, want %g", need, got, want)
			}
		}
	})
}

// A ladder that has been grown beforehand needs no cutting down.
func TestNeedsBeyondTheLadderAreExactOrSaySo(t *testing.T) {
	for large, exact := range map[network.Module]bool{{Capacity: 4, Cost: 3.3}: true, {Capacity: 7, Cost: 7.5}: true, {Capacity: 1500, Cost: 1400}: false} {
		l := network.Link{Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 1, Cost: 1}, large}}}
		h := &Horizon{Terms: Terms{Years: 3, Discount: 0.01}, First: &network.Instance{Links: []network.Link{l}}}
		short, whole := h.accounts(0)[0], h.accounts(0)[0]
		for whole.ladder.Top().Capacity < 12000 {
			whole.ladder.Grow()
		}
		for need := 3000.0; need < 3004; need++ {
			needs := []float64{need, 2*need + 1, 3*need + 2}
			if got, want := short.cost(needs), whole.cost(needs); short.exact() != exact || exact && !testkit.Close(got, want, 1e-12) {
				t.Errorf("with %v, %v cost %g for %g, and exact is %v", large, needs, got, want, short.exact())
			}
		}
	}
}

func TestTheRelaxationsChargeAMoveOnceFromItsYearOn(t *testing.T) {
	h := &Horizon{Terms: Terms{Years: 4, Growth: 2, Discount: 0.25, PriceFall: 0.5}, First: &network.Instance{MoveCosts: []float64{100}}}
	charged := 0.0
	for year, want := range slices.Backward([]float64{100, 80, 64, 51.2}) {
		if charged += h.relaxation(year).MoveCosts[0]; !testkit.Close(charged, want, 1e-12) {
			t.Errorf("a move in year %d is charged %g, want %g", year+1, charged, want)
		}
	}
}
