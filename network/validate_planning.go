package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// mostModules keeps a count of modules well within what a float64 holds exactly.
const mostModules = 1e12

func (in *Instance) validatePlanning() error {
	plain := in.Direction == Undirected && in.Protection == Unprotected && in.Routing == SinglePath
	switch {
	case in.Problem != VPR && (!plain || in.Utilization() != 1 || len(in.MaxHops) > 0):
		return errors.New("direction, protection, routing, max_utilization and max_hops are for routing problems only")
	case in.Direction > Directed || in.Protection > Reroute || in.Routing > IGP:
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
	return errors.Join(amount("max_utilization", in.MaxUtilization), in.validateOperationsModel())
}

func (in *Instance) validateOperationsModel() error {
	fits := func(entries int) bool { return entries == 0 || entries == len(in.Demands) }
	switch {
	case in.Problem != VPR && (in.Failures != 0 || in.MaxMetricChanges != 0 || len(in.MaxLengths)+len(in.CurrentRoutes)+len(in.MoveCosts) > 0):
		return errors.New("failures, max_length, current_route, move_cost and max_metric_changes are for routing problems only")
	case in.Failures > FailGroups|FailNodes:
		return errors.New("failures: a kind is unknown")
	case !fits(len(in.MaxLengths)) || !fits(len(in.CurrentRoutes)) || !fits(len(in.MoveCosts)):
		return fmt.Errorf("%d max_length, %d current_route and %d move_cost for %d demands", len(in.MaxLengths), len(in.CurrentRoutes), len(in.MoveCosts), len(in.Demands))
	case in.MaxMetricChanges < 0:
		return fmt.Errorf("max_metric_changes: %d is negative", in.MaxMetricChanges)
	case in.Routing != SinglePath && slices.ContainsFunc(in.CurrentRoutes, func(route []int) bool { return len(route) > 0 }):
		return fmt.Errorf("current_route: today's routes cannot be combined with %v routing", in.Routing)
	case in.Routing != IGP && in.Protection == Reroute:
		return errors.New("protection: reroute needs igp routing, in which paths are computed afresh after a failure")
	case in.Routing != IGP && in.MaxMetricChanges > 0:
		return errors.New("max_metric_changes: tuning metrics needs igp routing")
	}
	const explicit = FeatureDedicated | FeatureShared | FeatureHopLimits | FeatureLengthLimits
	if in.Routing == IGP && in.Features()&explicit != 0 {
		return fmt.Errorf("routing: igp routing cannot be combined with %v, since the routers choose the paths; its protection is reroute", in.Features()&explicit)
	}
	return nil
}

func (in *Instance) validateOperations(o *Operations) error {
	switch {
	case o == nil:
		return nil
	case in.Problem != VPR:
		return errors.New("length, risk_groups and metric are for routing problems only")
	case o.Metric < 0 || o.Metric > MaxMetric:
		return fmt.Errorf("metric: %d is not from 1 to %d", o.Metric, MaxMetric)
	case slices.Contains(o.RiskGroups, ""):
		return errors.New("risk_groups: a name is empty")
	case o.Length != nil:
		return amount("length", *o.Length)
	}
	return nil
}

// validateLengthLimits tests that no limit is below its demand's shortest path.
func (in *Instance) validateLengthLimits() error {
	limited := false
	for k, km := range in.MaxLengths {
		if math.IsInf(km, 1) {
			continue
		}
		if err := amount("max_length", km); err != nil {
			return fmt.Errorf("%s: %w", in.describeDemand(k), err)
		}
		limited = true
	}
	if !limited {
		return nil
	}
	if i := slices.IndexFunc(in.Links, func(l Link) bool { return l.Operations == nil || l.Operations.Length == nil }); i >= 0 {
		return fmt.Errorf("%s has no length, which max_length needs", in.describeLink(i))
	}
	p := newShortestPaths(in, in.Lengths())
	for target, demands := range in.demandsByTarget() {
		if len(demands) > 0 {
			p.aim(target)
		}
		for _, k := range demands {
			if km := p.distance[in.Demands[k].From]; !fits(km, in.MaxLengths[k]) {
				return fmt.Errorf("%s: max_length is %.9g km, but its shortest path has %.9g", in.describeDemand(k), in.MaxLengths[k], km)
			}
		}
	}
	return nil
}

// validateCurrentRoutes tests that each is a path. One may break a limit, and must then move.
func (in *Instance) validateCurrentRoutes() error {
	for k, price := range in.MoveCosts {
		if err := amount("move_cost", price); err != nil {
			return fmt.Errorf("%s: %w", in.describeDemand(k), err)
		}
	}
	if len(in.CurrentRoutes) == 0 {
		return nil
	}
	w, visited := &walker{in: in, lanes: 1, seenIn: make([]int, len(in.Links))}, make([]int, len(in.Nodes))
	for k, route := range in.CurrentRoutes {
		if len(route) == 0 {
			continue
		}
		if err := w.follow(k, "current_route", route); err != nil {
			return err
		}
		at := in.Demands[k].From
		for _, i := range route {
			visited[at], at = k+1, in.Links[i].From+in.Links[i].To-at
			if visited[at] == k+1 {
				return fmt.Errorf("%s: its current_route comes to %q twice", in.describeDemand(k), in.Nodes[at].Name)
			}
		}
	}
	return nil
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
