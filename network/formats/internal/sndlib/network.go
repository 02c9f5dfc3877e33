// Package sndlib reads SNDlib's files, native or XML.
package sndlib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// sndlib maps SNDlib's links and demands, in either syntax, to the model.
type sndlib struct {
	*draft.Draft
	modules, setupCosts, hopLimits, paths bool
	frozen                                int // links that cannot grow
}

// numbers parses texts that must not be negative; an empty one is zero.
func numbers(texts ...string) ([]float64, error) {
	values := make([]float64, len(texts))
	for i, s := range texts {
		if s == "" {
			continue
		}
		var err error
		if values[i], err = quantity.Plain(s); err != nil {
			return nil, err
		}
		if values[i] < 0 {
			return nil, fmt.Errorf("%s is negative", s)
		}
	}
	return values, nil
}

func (s *sndlib) node(id, x, y string) error {
	if x == "" && y == "" {
		return s.AddNode(id, "", nil)
	}
	east, errX := quantity.Plain(x)
	north, errY := quantity.Plain(y)
	if err := errors.Join(errX, errY); err != nil {
		return fmt.Errorf("node %.80q: %w", id, err)
	}
	return s.AddNode(id, "", &network.Point{X: east, Y: north})
}

// link takes the installed capacity, its cost, the routing cost and the setup
// cost, and then a capacity and a cost for each module.
func (s *sndlib) link(id, from, to string, fields []string) error {
	v, err := numbers(fields...)
	if err != nil {
		return fmt.Errorf("link %.80q: %w", id, err)
	}
	installed, installedCost, routing, setup, modules := v[0], v[1], v[2], v[3], v[4:]
	t := draft.NoTerms()
	t[draft.Existing], t[draft.ExistingCost], t[draft.NewCost] = installed, routing, math.Inf(1)
	for m := 0; m < len(modules); m += 2 {
		if modules[m] == 0 {
			return fmt.Errorf("link %.80q: a module has no capacity", id)
		}
		t[draft.NewCost] = min(t[draft.NewCost], routing+modules[m+1]/modules[m])
	}
	if len(modules) == 0 {
		t[draft.NewCost] = t[draft.ExistingCost]
		if !s.Settings.Terms[draft.NewCost].Given {
			t[draft.MaxCapacity] = installed
			s.frozen++
		}
	}
	s.modules, s.setupCosts = s.modules || len(modules) > 0, s.setupCosts || setup > 0
	l := network.Link{Name: id}
	if m := s.Settings.Model; m != nil {
		e := &network.Equipment{InstalledCost: installedCost}
		if m.SetupCosts && installed > 0 {
			e.InstalledCost += setup
		} else if m.SetupCosts {
			e.SetupCost = setup
		}
		if m.Capacity != draft.Continuous {
			e.Modules = []network.Module{}
			for i := 0; i < len(modules); i += 2 {
				e.Modules = append(e.Modules, network.Module{Capacity: modules[i], Cost: modules[i+1]})
			}
			if m.Capacity == draft.SmallestModule && len(modules) > 0 {
				e.Modules = []network.Module{slices.MinFunc(e.Modules, func(a, b network.Module) int { return cmp.Compare(a.Capacity, b.Capacity) })}
			}
			e.Installed, e.OneModule = installed, m.Capacity == draft.OneModule
			t[draft.Existing], t[draft.NewCost], t[draft.MaxCapacity] = 0, routing, math.NaN()
		}
		l.Equipment = e
	}
	if l.From, l.To, err = s.Ends(from, to); err != nil {
		return fmt.Errorf("link %.80q: %w", id, err)
	}
	return s.AddLink(l, t)
}

func (s *sndlib) demand(id, from, to, routingUnit, value, hops string) error {
	v, err := numbers(routingUnit, value)
	if err == nil && value == "" {
		err = errors.New("it has no value")
	}
	if err == nil {
		s.Settings.Units.SawPlain(v[1])
		err = s.AddDemand(from, to, v[0]*v[1])
	}
	if err != nil {
		return fmt.Errorf("demand %.80q: %w", id, err)
	}
	if m := s.Settings.Model; m != nil && m.HopLimits {
		most, err := draft.ParseHops(hops)
		if err != nil {
			return fmt.Errorf("demand %.80q: %w", id, err)
		}
		s.LimitHops(most)
	}
	s.hopLimits = s.hopLimits || hops != "" && hops != "UNLIMITED"
	return nil
}

func (s *sndlib) finish() {
	// A demand matrix may be empty; a network without demands needs some.
	if s.HasDemands = s.DemandsOnly || len(s.In.Demands) > 0; s.DemandsOnly {
		return
	}
	if m := s.Settings.Model; m != nil {
		s.In.Direction, s.In.Routing, s.In.Protection = m.Direction, m.Routing, m.Protection
		return
	}
	var omitted []string
	for i, name := range []string{"whole modules (new capacity has the best module's price per unit)", "setup costs", "hop limits", "admissible paths"} {
		if []bool{s.modules, s.setupCosts, s.hopLimits, s.paths}[i] {
			omitted = append(omitted, name)
		}
	}
	s.Warn("the model leaves out %s", strings.Join(append(omitted, "direction (a link carries the sum of both)"), ", "))
	if s.frozen > 0 {
		s.Warn("%s with no modules cannot grow: the installed capacity is a hard limit there", text.Count(s.frozen, "link"))
	}
}
