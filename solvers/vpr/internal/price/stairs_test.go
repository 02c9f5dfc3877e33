package price

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// checkerCost has the checker buy for one link with a load.
func checkerCost(l network.Link, load float64) float64 {
	l.To = 1
	in := &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}},
		Links:   []network.Link{l},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: load}},
	}
	d, err := network.Audit(in, &network.Solution{Routes: [][]int{{0}}})
	if err != nil {
		return math.Inf(1)
	}
	return d.Cost
}

func TestTariffsCostWhatTheCheckerPays(t *testing.T) {
	r := rng.New(1)
	for range 2000 {
		unit := []float64{1, 0.1, 1e-6, 1e9}[r.Intn(4)]
		e := &network.Equipment{SetupCost: float64(5 * r.Intn(2))}
		l := network.Link{Curve: network.Curve{Slopes: []float64{0, 0.5 / unit}, Breakpoints: []float64{7 * unit}}, Equipment: e}
		if r.Intn(8) > 0 {
			e.Modules, e.Installed, e.OneModule = []network.Module{}, unit*float64(r.Intn(3)*4), r.Intn(4) == 0
			for range r.Intn(5) {
				capacity := float64(2 + r.Intn(20))
				e.Modules = append(e.Modules, network.Module{Capacity: capacity * unit, Cost: capacity * float64(r.Intn(5)+r.Intn(5)) / 4})
			}
		}
		scale := []int{60, 600}[r.Intn(2)]
		if limit := unit * float64(r.Intn(scale)); r.Intn(2) == 0 {
			l.MaxCapacity = &limit
		}
		most := unit * float64(1+r.Intn(scale))
		tariff := NewTariff(&l, most)
		for range 20 {
			load := unit * float64(r.Intn(int(most/unit)))
			got, want := tariff.Cost(load), checkerCost(l, load)
			if got != want && !(math.Abs(got-want) <= 1e-9*min(got, want)) {
				t.Fatalf("%+v at load %g: got %g, want %g", e, load, got, want)
			}
			if least := tariff.Rate(most) * (load - tariff.Steps[0].Load); least > want*(1+1e-9)+1e-9 {
				t.Fatalf("%+v at load %g: the rate gives %g, above the cost %g", e, load, least, want)
			}
		}
	}
}

func TestACatalogueWithTooManyStepsIsCoarsened(t *testing.T) {
	l := network.Link{
		Curve:     network.Curve{Slopes: []float64{0}},
		Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 1, Cost: 1}, {Capacity: 1e5, Cost: 9e4}}},
	}
	tariff := NewTariff(&l, 1e7)
	if got := tariff.Cost(312_345); !tariff.Coarse || len(tariff.Steps) > mostSteps+1 || got < 282_345 || got > 283_000 {
		t.Errorf("coarse %v, %d steps, cost %g, want a little above 282345", tariff.Coarse, len(tariff.Steps), got)
	}
}

func TestCoarseStairsReachTheLimit(t *testing.T) {
	l := network.Link{
		Curve:       network.Curve{Slopes: []float64{0}},
		MaxCapacity: new(399_999.0),
		Equipment:   &network.Equipment{Modules: []network.Module{{Capacity: 1, Cost: 1}, {Capacity: 1e5, Cost: 9e4}}},
	}
	tariff := NewTariff(&l, 1e7)
	if got := tariff.Cost(399_999); !tariff.Coarse || got < 369_999 || got > 400_000 || tariff.Limit != 399_999 {
		t.Errorf("coarse %v, limit %g, cost %g, want no less than 369999", tariff.Coarse, tariff.Limit, got)
	}
}
