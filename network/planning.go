package network

import (
	"math"
	"strings"
)

// Direction says how traffic loads a link.
type Direction uint8

// The directions.
const (
	Undirected Direction = iota // the load is the sum of both directions
	Duplex                      // the load is the larger of the two
	Directed                    // the link runs from From to To only
)

// String returns the direction's name in files and flags.
func (d Direction) String() string { return nameOf(d, "undirected", "duplex", "directed") }

// Protection says how demands survive any one of the instance's failures. Under dedicated
// and shared protection a demand has a route and a backup. No failure hits both, unless
// it leaves the demand no path at all. A link that is on both carries the demand once.
type Protection uint8

// The kinds of protection.
const (
	Unprotected Protection = iota
	Dedicated              // 1+1: both paths carry the demand at all times
	Shared                 // a link has room for the most that one failure moves onto it
	Reroute                // IGP routing only: a link has room for its load after any failure, when paths are computed afresh
)

// String returns the protection's name in files and flags.
func (p Protection) String() string { return nameOf(p, "none", "dedicated", "shared", "reroute") }

// Routing says how a demand is carried.
type Routing uint8

// The kinds of routing.
const (
	SinglePath Routing = iota
	Split              // among any number of paths, in any shares; not with protection
	IGP                // on all shortest paths by the links' metrics, divided equally at each node (ECMP)
)

// String returns the routing's name in files and flags.
func (r Routing) String() string { return nameOf(r, "single", "split", "igp") }

func nameOf[E ~uint8](value E, names ...string) string {
	if int(value) >= len(names) {
		return "unknown"
	}
	return names[value]
}

// Module is a unit of capacity that is bought whole.
type Module struct{ Capacity, Cost float64 }

// Equipment is what a link costs beside its curve, which prices the capacity
// that the link needs.
type Equipment struct {
	// Modules may be bought in any whole numbers. If nil, capacity is
	// continuous. If empty, the link cannot grow.
	Modules       []Module
	OneModule     bool    // at most one module may be bought, once
	Installed     float64 // with modules: the capacity that is there already
	InstalledCost float64 // a constant that every design pays
	SetupCost     float64 // paid once if the link gets any new capacity
}

// Modular reports whether the link's capacity comes in modules.
func (l *Link) Modular() bool { return l.Equipment != nil && l.Equipment.Modules != nil }

// Owned returns the capacity beyond which the link grows: what is installed if
// it has modules, and otherwise its first breakpoint.
func (l *Link) Owned() float64 {
	if l.Modular() {
		return l.Equipment.Installed
	}
	return l.Existing()
}

// Utilization returns the share of its capacity that a link may carry.
func (in *Instance) Utilization() float64 {
	if in.MaxUtilization == 0 {
		return 1
	}
	return in.MaxUtilization
}

// HopLimit returns the most links on a path of demand k, or zero for no limit.
func (in *Instance) HopLimit(k int) int {
	if len(in.MaxHops) == 0 {
		return 0
	}
	return in.MaxHops[k]
}

// Features is a set of the parts of the planning and operations models.
type Features uint16

// The features. They combine with |.
const (
	FeatureModules Features = 1 << iota
	FeatureSetupCosts
	FeatureInstalledCosts
	FeatureDuplex
	FeatureDirected
	FeatureUtilization
	FeatureHopLimits
	FeatureDedicated
	FeatureShared
	FeatureSplit
	FeatureGroupFailures
	FeatureNodeFailures
	FeatureLengthLimits
	FeatureMoveCosts
	FeatureIGP
	FeatureReroute
)

var featureNames = []string{
	"modules", "setup costs", "installed costs", "duplex links", "directed links",
	"a maximum utilization", "hop limits", "dedicated protection", "shared protection", "split routing",
	"failures of risk groups", "failures of nodes", "length limits", "move costs", "IGP routing", "rerouting",
}

// String lists the features in words.
func (f Features) String() string {
	var names []string
	for bit, name := range featureNames {
		if f&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// Features returns what the instance uses beyond the report's model.
func (in *Instance) Features() (used Features) {
	if in.Problem != VPR {
		return 0
	}
	add := func(f Features, present bool) {
		if present {
			used |= f
		}
	}
	add(FeatureDuplex, in.Direction == Duplex)
	add(FeatureDirected, in.Direction == Directed)
	add(FeatureUtilization, in.Utilization() != 1)
	add(FeatureDedicated, in.Protection == Dedicated)
	add(FeatureShared, in.Protection == Shared)
	add(FeatureSplit, in.Routing == Split)
	add(FeatureIGP, in.Routing == IGP)
	add(FeatureReroute, in.Protection == Reroute)
	add(FeatureGroupFailures, in.Protection != Unprotected && in.Failures&FailGroups != 0)
	add(FeatureNodeFailures, in.Protection != Unprotected && in.Failures&FailNodes != 0)
	for _, km := range in.MaxLengths {
		add(FeatureLengthLimits, !math.IsInf(km, 1))
	}
	for k, route := range in.CurrentRoutes {
		add(FeatureMoveCosts, len(route) > 0 && in.MoveCost(k) > 0)
	}
	for _, hops := range in.MaxHops {
		add(FeatureHopLimits, hops > 0)
	}
	for i := range in.Links {
		if e := in.Links[i].Equipment; e != nil {
			add(FeatureModules, e.Modules != nil)
			add(FeatureSetupCosts, e.SetupCost > 0)
			add(FeatureInstalledCosts, e.InstalledCost > 0)
		}
	}
	return used
}
