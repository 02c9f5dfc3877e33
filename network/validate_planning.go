package network

import (
	"errors"
	"fmt"
)

// mostModules keeps a count of modules well within what a float64 holds exactly.
const mostModules = 1e12

func (in *Instance) validatePlanning() error {
	plain := in.Direction == Undirected && in.Protection == Unprotected && in.Routing == SinglePath
	switch {
	case in.Problem != VPR && (!plain || in.Utilization() != 1 || len(in.MaxHops) > 0):
		return errors.New("direction, protection, routing, max_utilization and max_hops are for routing problems only")
	case in.Direction > Directed || in.Protection > Shared || in.Routing > Split:
		return fmt.Errorf("direction is %v, protection %v and routing %v", in.Direction, in.Protection, in.Routing)
	case in.Routing == Split && in.Protection != Unprotected:
		return fmt.Errorf("routing: split routing cannot be combined with %v protection", in.Protection)
	case in.MaxUtilization > 1:
		return fmt.Errorf("max_utilization: %g is above 1; 80%% is 0.8", in.MaxUtilization)
	case len(in.MaxHops) > 0 && len(in.MaxHops) != len(in.Demands):
		return fmt.Errorf("max_hops: %d limits for %d demands", len(in.MaxHops), len(in.Demands))
	}
	for k, hops := range in.MaxHops {
		if hops < 0 {
			return fmt.Errorf("demands[%d]: max_hops: %d is negative", k, hops)
		}
	}
	return amount("max_utilization", in.MaxUtilization)
}

func (in *Instance) validateEquipment(e *Equipment) error {
	switch {
	case in.Problem != VPR:
		return errors.New("modules, installed capacity and setup costs are for routing problems only")
	case e.Modules == nil && e.OneModule:
		return errors.New("one_module is set, but the link has no modules")
	case e.Modules == nil && e.Installed != 0:
		return errors.New("installed is given, but the link has no modules: on a continuous link, existing capacity is the first breakpoint")
	}
	for m, module := range e.Modules {
		if err := errors.Join(positive("capacity", module.Capacity), amount("cost", module.Cost)); err != nil {
			return fmt.Errorf("modules[%d]: %w", m, err)
		}
	}
	return errors.Join(amount("installed", e.Installed), amount("installed_cost", e.InstalledCost), amount("setup_cost", e.SetupCost))
}

func (in *Instance) validateModuleCounts() error {
	needed := 0.0
	for _, d := range in.Demands {
		needed += d.Bandwidth / in.Utilization()
	}
	for i := range in.Links {
		if e := in.Links[i].Equipment; e != nil && !e.OneModule {
			for m, module := range e.Modules {
				if needed > mostModules*module.Capacity {
					return fmt.Errorf("%s: modules[%d]: the traffic would fill more than %g modules of capacity %g: are both in the same unit?",
						in.describeLink(i), m, float64(mostModules), module.Capacity)
				}
			}
		}
	}
	return nil
}

// validateDirections tests that every demand has a path along directed links.
func (in *Instance) validateDirections() error {
	if in.Direction != Directed {
		return nil
	}
	reach := newDominators(in)
	for source, demands := range in.demandsBySource() {
		if len(demands) > 0 {
			reach.visitFrom(source)
		}
		for _, k := range demands {
			if !reach.reached(in.Demands[k].To) {
				return fmt.Errorf("%s is unreachable: no path follows the links' directions", in.describeDemand(k))
			}
		}
	}
	return nil
}
