package problem

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// Demand is a demand that needs a path.
type Demand struct {
	Index       int // in the instance
	From, To    int32
	Bandwidth   float64
	Hops        int     // the most links on a path, or zero
	Reach       float64 // the most km on its route, with the checker's tolerance, or zero
	Unavoidable []int   // the links whose failure leaves it no path
	Severing    []int32 // the other failures that do

	MoveCost float64 // of any route but Current
	Current  []int32 // nil if moving is free, or if today's route breaks a limit
}

// Pays returns the move cost of a route.
func (d *Demand) Pays(route []int32) float64 {
	if d.MoveCost == 0 || slices.Equal(route, d.Current) {
		return 0
	}
	return d.MoveCost
}

// Limited reports whether some paths may be too long for its route.
func (d *Demand) Limited() bool { return d.Hops > 0 || d.Reach > 0 }

// Backup returns the demand as its backup sees it, which no limit on length binds.
func (d Demand) Backup() *Demand {
	d.Reach = 0
	return &d
}

// Alike reports whether a demand's route and backup can change places, with no change in anything.
func (n *Network) Alike(d *Demand) bool { return n.Doubled() && d.Reach == 0 && d.Current == nil }

// Allows reports whether a route keeps to a demand's limits.
func (n *Network) Allows(d *Demand, route []int32) bool {
	return (d.Hops == 0 || len(route) <= d.Hops) && (d.Reach == 0 || n.Length(route) <= d.Reach)
}

// Length returns the km of a path.
func (n *Network) Length(path []int32) (km float64) {
	for _, arc := range path {
		km += n.Km[arc]
	}
	return km
}

// Today returns a demand's current route, whatever a move costs, or nil unless it has one within its limits.
func (n *Network) Today(d *Demand) []int32 {
	if route := graph.ArcsOf(n.Instance, int(d.From), n.Instance.CurrentRoute(d.Index)); len(route) > 0 && n.Allows(d, route) {
		return route
	}
	return nil
}

// DemandOf returns one of the instance's demands, without what its failures do.
func (n *Network) DemandOf(k int) Demand {
	in := n.Instance
	d := Demand{Index: k, From: int32(in.Demands[k].From), To: int32(in.Demands[k].To), Bandwidth: in.Demands[k].Bandwidth, Hops: in.HopLimit(k)}
	if km := in.LengthLimit(k); !math.IsInf(km, 1) {
		d.Reach = max(km*(1+network.Tolerance), math.SmallestNonzeroFloat64)
	}
	if in.MoveCost(k) > 0 && len(in.CurrentRoute(k)) > 0 {
		d.MoveCost, d.Current = in.MoveCost(k), n.Today(&d)
	}
	return d
}

// Describe names a demand for a message.
func (n *Network) Describe(d *Demand) string {
	nodes := n.Instance.Nodes
	return fmt.Sprintf("the demand from %q to %q (demands[%d])", nodes[d.From].Name, nodes[d.To].Name, d.Index)
}

// Limits words a demand's limits for a message, after a space, if it has any.
func (n *Network) Limits(d *Demand) (text string) {
	joint := " within"
	if d.Hops > 0 {
		text, joint = fmt.Sprintf(" within max_hops %d", d.Hops), " and"
	}
	if d.Reach > 0 {
		text += fmt.Sprintf("%s the route's max_length of %.9g km", joint, n.Instance.LengthLimit(d.Index))
	}
	return text
}
