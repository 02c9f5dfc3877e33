// Package sndlib reads SNDlib's networks, demand matrices, models and solutions,
// native or XML, and writes its solutions.
package sndlib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// builder maps SNDlib's links and demands, in either syntax, to a draft.
type builder struct {
	*draft.Draft
	unit string // from the META section
	has  contents
}

// contents says what the file has that a reading may leave out.
type contents struct{ modules, installedCosts, setupCosts, hopLimits, paths bool }

// numbers parses texts that must not be negative; an empty one is zero.
func numbers(texts ...string) ([]float64, error) {
	values := make([]float64, len(texts))
	for i, s := range texts {
		v, err := quantity.Plain(cmp.Or(s, "0"))
		if err != nil {
			return nil, err
		}
		if v < 0 {
			return nil, fmt.Errorf("%s is negative", s)
		}
		values[i] = v
	}
	return values, nil
}

func (b *builder) node(id, x, y string) error {
	if x == "" && y == "" {
		return b.AddNode(id, "", nil)
	}
	east, errX := quantity.Plain(x)
	north, errY := quantity.Plain(y)
	if err := errors.Join(errX, errY); err != nil {
		return fmt.Errorf("node %.80q: %w", id, err)
	}
	return b.AddNode(id, "", &network.Point{X: east, Y: north})
}

func parseModules(texts []string) ([]network.Module, error) {
	if len(texts) > 2*limit.Modules {
		return nil, limit.Exceeded("modules", limit.Modules)
	}
	v, err := numbers(texts...)
	modules := make([]network.Module, len(v)/2)
	for m := range modules {
		modules[m] = network.Module{Capacity: v[2*m], Cost: v[2*m+1]}
		if modules[m].Capacity == 0 {
			return nil, errors.New("a module has no capacity")
		}
	}
	return modules, err
}

// link takes the numbers in the order of the native form: what is installed, its cost, the routing
// cost, the setup cost, and then a capacity and a cost for each module.
func (b *builder) link(id, source, target string, texts []string) error {
	v, numbersErr := numbers(texts[:4]...)
	modules, modulesErr := parseModules(texts[4:])
	from, to, endsErr := b.Ends(source, target)
	if err := cmp.Or(numbersErr, modulesErr, endsErr); err != nil {
		return fmt.Errorf("link %.80q: %w", id, err)
	}
	installed, installedCost, routingCost, setupCost := v[0], v[1], v[2], v[3]
	l := network.Link{Name: strings.Clone(id), From: from, To: to}
	if b.Settings.Modular() {
		l.Equipment = &network.Equipment{Modules: modules}
	}
	i, err := b.AddLink(l)
	if err != nil {
		return err
	}
	b.has.modules = b.has.modules || len(modules) > 0
	b.has.installedCosts = b.has.installedCosts || installedCost > 0
	b.has.setupCosts = b.has.setupCosts || setupCost > 0

	b.Terms.Set(draft.Existing, i, installed)
	b.Terms.Set(draft.ExistingCost, i, routingCost)
	b.Terms.Set(draft.NewCost, i, routingCost)
	if setupCost > 0 && b.Settings.AppliesSetupCosts() {
		b.Terms.Set(draft.SetupCost, i, setupCost)
	}
	switch {
	case !b.Settings.Modular():
		b.PriceByBestModule(i, modules)
	case installedCost > 0:
		b.Terms.Set(draft.InstalledCost, i, installedCost)
	}
	return nil
}

func (b *builder) demand(id, from, to, routingUnit, value, maxHops string) error {
	v, err := numbers(routingUnit, value)
	if err == nil && value == "" {
		err = errors.New("it has no value")
	}
	hops := 0
	if err == nil && b.Settings.AppliesHopLimits() {
		hops, err = draft.ParseHops(maxHops)
	}
	if err == nil {
		err = b.AddDemandBetween(from, to, v[0]*v[1], hops)
	}
	if err != nil {
		return fmt.Errorf("demand %.80q: %w", id, err)
	}
	b.has.hopLimits = b.has.hopLimits || maxHops != "" && maxHops != "UNLIMITED"
	b.Records.DemandIDs = append(b.Records.DemandIDs, strings.Clone(id))
	b.Records.RoutingUnits = append(b.Records.RoutingUnits, v[0])
	return nil
}

func (b *builder) finish() {
	// A demand matrix may be empty; a network without demands needs some.
	b.HasDemands = b.Role == draft.ForDemands || len(b.In.Demands) > 0
	b.applyUnit()
	if b.Role == draft.ForNetwork && b.Settings.Model == nil {
		b.warnOfOmissions()
	}
}

// applyUnit converts the numbers from the unit that META states.
func (b *builder) applyUnit() {
	units, size := &b.Settings.Units, quantity.BitsPerSecond(b.unit)
	switch {
	case size == 0:
		if b.unit != "" {
			b.Warn("the unit %.40q of the META section is not a rate in bits, so the numbers were read as they stand", b.unit)
		}
		for _, demand := range b.In.Demands {
			units.SawPlain(demand.Bandwidth)
		}
		return
	case b.Role == draft.ForNetwork:
		units.AdoptForNetwork(size)
	default:
		units.Adopt(size)
	}
	b.Records.Scale = units.Convert(1, size)
	for k := range b.In.Demands {
		b.In.Demands[k].Bandwidth = units.Convert(b.In.Demands[k].Bandwidth, size)
		b.Records.RoutingUnits[k] *= b.Records.Scale
	}
	for i := range b.In.Links {
		b.convertLink(i, size)
	}
}

func (b *builder) convertLink(i int, size float64) {
	units := &b.Settings.Units
	for _, t := range [...]draft.Term{draft.Existing, draft.MaxCapacity, draft.ModuleSize} {
		if v := b.Terms.Get(t, i); !math.IsNaN(v) {
			b.Terms.Set(t, i, units.Convert(v, size))
		}
	}
	for _, t := range [...]draft.Term{draft.ExistingCost, draft.NewCost} {
		b.Terms.Set(t, i, b.Terms.Get(t, i)/b.Records.Scale)
	}
	if e := b.In.Links[i].Equipment; e != nil {
		for m := range e.Modules {
			e.Modules[m].Capacity = units.Convert(e.Modules[m].Capacity, size)
		}
	}
}

func (b *builder) warnOfOmissions() {
	s := b.Settings
	var omitted []string
	omit := func(left bool, what string) {
		if left {
			omitted = append(omitted, what)
		}
	}
	omit(b.has.modules && !s.Modular(), "whole modules (new capacity has the best module's price per unit)")
	omit(b.has.installedCosts && !s.Modular(), "the constant cost of installed capacity")
	omit(b.has.setupCosts && !s.OwnSetup && !s.Sources[draft.SetupCost].Given, "setup costs")
	omit(b.has.hopLimits && !s.OwnHops && s.MaxHops == nil, "hop limits")
	omit(b.has.paths, "admissible paths")
	omit(s.Direction == nil, "direction (a link carries the sum of both)")
	if len(omitted) > 0 {
		b.Warn("the model leaves out %s; --model chooses one of SNDlib's own", strings.Join(omitted, ", "))
	}
}
