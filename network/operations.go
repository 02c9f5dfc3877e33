package network

import (
	"math"
	"slices"
	"strings"
)

// FailureKinds is a set of the kinds of failure, beside that of each link by
// itself, which always counts. One failure happens at a time.
type FailureKinds uint8

// The kinds of failure. They combine with |.
const (
	FailGroups FailureKinds = 1 << iota // all links of a risk group
	FailNodes                           // all links of a node
)

// String lists the kinds as a flag does, such as "links,nodes".
func (f FailureKinds) String() string {
	names := []string{"links"}
	if f&FailGroups != 0 {
		names = append(names, "groups")
	}
	if f&FailNodes != 0 {
		names = append(names, "nodes")
	}
	return strings.Join(names, ",")
}

// MaxMetric is the largest metric that a link can have, as in OSPF. The least is 1.
const MaxMetric = 65535

// Operations is what those who run a link know of it.
type Operations struct {
	Length     *float64 // in km; nil if unknown
	RiskGroups []string // links that have a name in common go down together
	Metric     int      // today's, for IGP routing; zero means 1
}

// RiskGroups returns the names of the groups that the link is in.
func (l *Link) RiskGroups() []string {
	if l.Operations == nil {
		return nil
	}
	return l.Operations.RiskGroups
}

// Lengths returns each link's length in km, or nil unless all have one.
func (in *Instance) Lengths() []float64 {
	var lengths []float64
	for i := range in.Links {
		o := in.Links[i].Operations
		if o == nil || o.Length == nil {
			return nil
		}
		lengths = append(lengths, *o.Length)
	}
	return lengths
}

// Metrics returns each link's metric of today.
func (in *Instance) Metrics() []int {
	metrics := make([]int, len(in.Links))
	for i := range metrics {
		metrics[i] = 1
		if o := in.Links[i].Operations; o != nil && o.Metric != 0 {
			metrics[i] = o.Metric
		}
	}
	return metrics
}

// LengthLimit returns the most km on the route of demand k, or +Inf. A route
// may exceed it by a relative [Tolerance], and a backup by any amount.
func (in *Instance) LengthLimit(k int) float64 {
	if len(in.MaxLengths) == 0 {
		return math.Inf(1)
	}
	return in.MaxLengths[k]
}

// CurrentRoute returns the links that demand k takes today, or none.
func (in *Instance) CurrentRoute(k int) []int {
	if len(in.CurrentRoutes) == 0 {
		return nil
	}
	return in.CurrentRoutes[k]
}

// Moves reports whether demand k has traffic on a current route, and that is not this one.
func (in *Instance) Moves(k int, route []int) bool {
	current := in.CurrentRoute(k)
	return len(current) > 0 && in.Demands[k].Bandwidth > 0 && !slices.Equal(route, current)
}

// MoveCost returns what demand k pays if it [Instance.Moves].
func (in *Instance) MoveCost(k int) float64 {
	if len(in.MoveCosts) == 0 {
		return 0
	}
	return in.MoveCosts[k]
}
