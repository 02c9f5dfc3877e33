// Package network is the vocabulary of brownfield: cost curves, modules,
// instances of the design problems, solutions, and the checker that recomputes
// a solution's feasibility and cost without any solver's code.
package network

import (
	"fmt"
	"slices"
	"strconv"
)

// Problem names one of the design problems.
type Problem string

const (
	// CA is capacity assignment (§3.3): given each link's flow, choose the
	// cheapest capacities that keep the mean packet delay within a limit.
	CA Problem = "ca"
	// VPR is virtual path routing (§4.3): route each demand whole on one path,
	// so that the capacity which the links then need is cheapest.
	VPR Problem = "vpr"
	// CD is circuit dimensioning (§2.5.1): choose the cheapest whole numbers of
	// circuits that keep the blocking of every final link within its limit.
	CD Problem = "cd"
)

// Instance is one design problem. Flows, bandwidths and capacities share a unit.
type Instance struct {
	Problem Problem
	Nodes   []Node // optional except in routing: elsewhere they only serve drawing
	Links   []Link
	Demands []Demand // routing only

	MaxDelay   float64 // capacity assignment only: Tmax, in seconds
	PacketRate float64 // capacity assignment only: γ, in packets a second

	// The planning model, for routing only. The zero values are the report's model.
	Direction      Direction
	Protection     Protection
	Routing        Routing
	MaxUtilization float64 // a link needs its load divided by this; zero means 1
	MaxHops        []int   // nil, or for each demand the most links on a path; zero is no limit

	// The operations model, for routing only. Each list is nil, or has an entry for each demand.
	Failures         FailureKinds // what protection is against
	MaxLengths       []float64    // the most km on the route; +Inf is no limit
	CurrentRoutes    [][]int      // today's route, or none. Not with split or IGP routing
	MoveCosts        []float64    // the price of any other route than that
	MaxMetricChanges int          // under IGP routing: how many links may get another metric
}

// Node is a site of the network.
type Node struct {
	Name     string
	Position *Point // nil if unknown
}

// Point is a place on a map: longitude and latitude, or plane coordinates.
type Point struct{ X, Y float64 }

// Link joins two nodes, in the instance's [Direction]. Links may be parallel.
type Link struct {
	Name     string  // optional
	From, To int     // indices into Nodes
	Flow     float64 // capacity assignment only: f
	Curve
	MaxCapacity *float64    // the most that it may have, modules included; nil for no limit
	Equipment   *Equipment  // routing only; nil if the curve is the whole cost
	Circuits    *Circuits   // circuit dimensioning only
	Operations  *Operations // routing only; may be nil
}

// Demand is traffic between two nodes: the report's virtual path.
type Demand struct {
	From, To  int     // indices into Nodes
	Bandwidth float64 // V
}

// Size returns what the report's tables count: demands in routing, and
// otherwise links.
func (in *Instance) Size() int {
	if in.Problem == VPR {
		return len(in.Demands)
	}
	return len(in.Links)
}

// Shape classifies the cost curves of all links together.
func (in *Instance) Shape() Shape {
	shape := Linear
	for i := range in.Links {
		shape |= in.Links[i].Shape()
	}
	return shape
}

// LinkName returns the name of link i, or its position from 1 if it has none.
func (in *Instance) LinkName(i int) string {
	if name := in.Links[i].Name; name != "" {
		return name
	}
	return strconv.Itoa(i + 1)
}

// Clone returns a copy that shares no memory with the instance.
func (in *Instance) Clone() *Instance {
	out := *in
	out.Nodes, out.Links, out.Demands = slices.Clone(in.Nodes), slices.Clone(in.Links), slices.Clone(in.Demands)
	out.MaxHops, out.MaxLengths, out.MoveCosts = slices.Clone(in.MaxHops), slices.Clone(in.MaxLengths), slices.Clone(in.MoveCosts)
	out.CurrentRoutes = slices.Clone(in.CurrentRoutes)
	for k, route := range out.CurrentRoutes {
		out.CurrentRoutes[k] = slices.Clone(route)
	}
	for i := range out.Nodes {
		out.Nodes[i].Position = clonePointer(out.Nodes[i].Position)
	}
	for i := range out.Links {
		l := &out.Links[i]
		l.Slopes, l.Breakpoints = slices.Clone(l.Slopes), slices.Clone(l.Breakpoints)
		l.MaxCapacity, l.Equipment = clonePointer(l.MaxCapacity), clonePointer(l.Equipment)
		if l.Equipment != nil {
			l.Equipment.Modules = slices.Clone(l.Equipment.Modules)
		}
		l.Circuits, l.Operations = clonePointer(l.Circuits), clonePointer(l.Operations)
		if o := l.Operations; o != nil {
			o.Length, o.RiskGroups = clonePointer(o.Length), slices.Clone(o.RiskGroups)
		}
		if l.Circuits != nil {
			l.Circuits.Overflow = slices.Clone(l.Circuits.Overflow)
		}
	}
	return &out
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	v := *p
	return &v
}

func (in *Instance) describeLink(i int) string {
	if name := in.Links[i].Name; name != "" {
		return fmt.Sprintf("link %q (links[%d])", name, i)
	}
	return fmt.Sprintf("links[%d]", i)
}

func (in *Instance) describeDemand(k int) string {
	d := in.Demands[k]
	return fmt.Sprintf("demand from %q to %q (demands[%d])", in.Nodes[d.From].Name, in.Nodes[d.To].Name, k)
}
