package network

import (
	"fmt"
	"math"
)

// equip fills in the loads of a routing, and the capacity and modules that carry them.
func (d *Design) equip(in *Instance, s *Solution) (err error) {
	if d.Loads, err = linkLoads(in, s); err != nil {
		return err
	}
	if len(s.Capacities) > 0 && len(s.Capacities) != len(in.Links) {
		return fmt.Errorf("%d capacities for %d links", len(s.Capacities), len(in.Links))
	}
	if len(s.Modules) > 0 && len(s.Modules) != len(in.Links) {
		return fmt.Errorf("%d lists of modules for %d links", len(s.Modules), len(in.Links))
	}
	d.Capacities = make([]float64, len(in.Links))
	for i := range in.Links {
		if err := d.equipLink(in, s, i); err != nil {
			return fmt.Errorf("%s: %w", in.describeLink(i), err)
		}
	}
	return nil
}

func (d *Design) equipLink(in *Instance, s *Solution, i int) (err error) {
	l, needed := &in.Links[i], d.Needed(in, i)
	if !l.Modular() {
		d.Capacities[i] = needed
		switch {
		case len(s.Modules) > 0 && len(s.Modules[i]) > 0:
			return fmt.Errorf("%d counts of modules, but the link has no modules", len(s.Modules[i]))
		case len(s.Capacities) == 0 || agree(s.Capacities[i], needed):
			return nil
		case in.Utilization() == 1:
			return fmt.Errorf("capacity %.12g is not the load %.12g that the routes put on it", s.Capacities[i], needed)
		}
		return fmt.Errorf("capacity %.12g is not the %.12g that its load %.12g needs", s.Capacities[i], needed, d.Loads[i])
	}
	if d.Modules == nil {
		d.Modules = make([][]int, len(in.Links))
	}
	limit := math.Inf(1)
	if l.MaxCapacity != nil {
		limit = *l.MaxCapacity
	}
	if !fits(needed, limit) {
		return fmt.Errorf("it needs capacity %.12g but cannot grow beyond %g", needed, limit)
	}
	if len(s.Modules) > 0 {
		d.Modules[i], err = l.Equipment.checkCounts(s.Modules[i])
	} else {
		d.Modules[i], err = l.Equipment.cheapest(needed, limit)
	}
	if err != nil {
		return err
	}
	capacity := l.Equipment.capacityWith(d.Modules[i])
	d.Capacities[i] = capacity
	switch {
	case !fits(needed, capacity):
		return fmt.Errorf("it needs capacity %.12g, but has %.12g installed and bought", needed, capacity)
	case capacity > l.Equipment.Installed && !fits(capacity, limit):
		return fmt.Errorf("it has %.12g installed and bought, but its max_capacity is %g", capacity, limit)
	case len(s.Capacities) == 0 || agree(s.Capacities[i], capacity):
	case len(s.Modules) == 0 && fits(needed, s.Capacities[i]*(1+claimTolerance)): // a heuristic that leaves the purchase to the checker
	default:
		return fmt.Errorf("capacity %.12g is not the %.12g that is installed and bought", s.Capacities[i], capacity)
	}
	return nil
}

// checkCounts returns a count for every module. An empty list buys none.
func (e *Equipment) checkCounts(stated []int) ([]int, error) {
	if len(stated) > 0 && len(stated) != len(e.Modules) {
		return nil, fmt.Errorf("%d counts for its %d modules", len(stated), len(e.Modules))
	}
	counts, total := make([]int, len(e.Modules)), 0.0
	for m, count := range stated {
		if count < 0 {
			return nil, fmt.Errorf("the count %d of modules[%d] is negative", count, m)
		}
		counts[m] = count
		total += float64(count)
	}
	if e.OneModule && total > 1 {
		return nil, fmt.Errorf("%g modules are bought, but one_module allows one", total)
	}
	return counts, nil
}

// equipmentCost returns what link i costs beside its curve.
func (d *Design) equipmentCost(in *Instance, i int) float64 {
	l := &in.Links[i]
	e := l.Equipment
	if e == nil {
		return 0
	}
	cost, grows := e.InstalledCost, false
	if l.Modular() {
		for m, count := range d.Modules[i] {
			cost += float64(count) * e.Modules[m].Cost
			grows = grows || count > 0
		}
	} else {
		grows = !fits(d.Capacities[i], l.Existing())
	}
	if grows {
		cost += e.SetupCost
	}
	return cost
}
