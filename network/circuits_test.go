package network_test

import (
	"math"
	"strings"
	"testing"

	"example.com/brownfield/network"
)

func triangleOfCircuits() *network.Instance {
	curve := network.Curve{Slopes: []float64{0.5, 1}, Breakpoints: []float64{8}}
	return &network.Instance{Problem: network.CD, Links: []network.Link{
		{Name: "AB", Curve: curve, Circuits: &network.Circuits{Traffic: 1, Overflow: []int{1, 2}}},
		{Name: "AT", Curve: curve, Circuits: &network.Circuits{MaxBlocking: 0.4}},
		{Name: "TB", Curve: curve, Circuits: &network.Circuits{MaxBlocking: 0.4}},
	}}
}

// One Erlang loses 1/2 on one circuit and 1/5 on two, so a second circuit blocks 2/5 of the first's overflow.
func TestTheCheckerOfCircuits(t *testing.T) {
	in := triangleOfCircuits()
	design, err := network.Audit(in, &network.Solution{Capacities: []float64{1, 1, 10}})
	if err != nil {
		t.Fatal(err)
	}
	if design.Cost != 7 || !within(design.Offered[1].Mean, 0.5, 1e-12) || !within(design.Blocking[1], 0.4, 1e-12) {
		t.Errorf("%+v", design)
	}
	in.Links[0].MaxCapacity = new(3.0)
	for want, sol := range map[string]network.Solution{
		`"AT" (links[1]): the blocking 0.5 exceeds max_blocking 0.4`: {Capacities: []float64{0, 1, 2}},
		`"TB" (links[2]): the blocking 1 exceeds`:                    {Capacities: []float64{3, 1, 0}},
		"1.5 is not a whole number":                                  {Capacities: []float64{1.5, 2, 2}},
		"-1 is not a whole number":                                   {Capacities: []float64{-1, 2, 2}},
		"NaN is not a whole number":                                  {Capacities: []float64{math.NaN(), 2, 2}},
		"2 capacities for 3 links":                                   {Capacities: []float64{2, 2}},
		"cannot grow beyond 3":                                       {Capacities: []float64{4, 2, 2}},
		"routes or modules are given":                                {Capacities: []float64{2, 2, 2}, Routes: [][]int{{0}}},
	} {
		if _, err := network.Audit(in, &sol); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFaintOverflowStillNeedsACircuit(t *testing.T) {
	in := triangleOfCircuits()
	in.Links[0].Circuits.Traffic = 1e-30
	if _, _, err := network.Check(in, &network.Solution{Capacities: []float64{1e15, 0, 1}}); err == nil {
		t.Error("a link without circuits passed")
	}
	if _, _, err := network.Check(in, &network.Solution{Capacities: []float64{1e15, 1, 1}}); err != nil {
		t.Error(err)
	}
}

func TestInvalidCircuits(t *testing.T) {
	set := func(link int, c network.Circuits) func(*network.Instance) {
		return func(in *network.Instance) { *in.Links[link].Circuits = c }
	}
	valid := triangleOfCircuits()
	for want, spoil := range map[string]func(*network.Instance){
		`cycle, "AB" → "TB" → "AB"`:       set(2, network.Circuits{Overflow: []int{0}}),
		`cycle, "TB" → "TB"`:              set(2, network.Circuits{Overflow: []int{1, 2}}),
		"unknown link 3":                  set(0, network.Circuits{Overflow: []int{3}}),
		`"AT" (links[1]) is named twice`:  set(0, network.Circuits{Overflow: []int{1, 2, 1}}),
		"[1]): it is neither final nor":   set(1, network.Circuits{Traffic: 1}),
		"both max_blocking and overflow":  set(0, network.Circuits{MaxBlocking: 0.1, Overflow: []int{1}}),
		"1% is 0.01":                      set(1, network.Circuits{MaxBlocking: 1}),
		"max_blocking: NaN":               set(1, network.Circuits{MaxBlocking: math.NaN()}),
		"traffic: -1 is negative":         set(1, network.Circuits{Traffic: -1, MaxBlocking: 0.1}),
		"more than the supported 1000000": set(1, network.Circuits{Traffic: 1e6, MaxBlocking: 0.1}),
		"[2]): it is neither final nor":   func(in *network.Instance) { in.Links[2].Circuits = nil },
		`are both named "AB"`:             func(in *network.Instance) { in.Links[2].Name = "AB" },
		"has traffic, not a flow":         func(in *network.Instance) { in.Links[2].Flow = 1 },
		"do not apply":                    func(in *network.Instance) { in.MaxDelay = 1 },
		"for routing problems only":       func(in *network.Instance) { in.Protection = network.Shared },
		"for circuit dimensioning only":   func(in *network.Instance) { in.Problem = network.CA },
	} {
		in := valid.Clone()
		spoil(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := valid.Validate(); err != nil {
		t.Errorf("a change to a clone reached the original: %v", err)
	}
}
