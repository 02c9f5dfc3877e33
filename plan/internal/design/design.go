// Package design pairs a solution with its instance and with the checker's
// account of it, and says what that means for each link: its load, its capacity
// and what is bought for it. All other parts of a plan work from this.
package design

import (
	"fmt"
	"math"

	"example.com/brownfield/network"
)

// Checked is a design that has passed the checker, unless it comes from [TooSmall].
type Checked struct {
	Instance *network.Instance
	Solution *network.Solution
	Audit    *network.Design
	Routed   *Checked // the routing whose loads are the instance's flows, if any
}

// Check recomputes a solution, tests its claims, and completes a copy of it.
func Check(in *network.Instance, sol *network.Solution) (*Checked, error) {
	audit, err := network.Audit(in, sol)
	if err != nil {
		return nil, fmt.Errorf("infeasible design: %w", err)
	}
	if err := audit.Confirm(sol); err != nil {
		return nil, err
	}
	whole := *sol
	whole.Cost, whole.Constant = audit.Cost, audit.Constant
	whole.Capacities, whole.Modules = audit.Capacities, audit.Modules
	return &Checked{Instance: in, Solution: &whole, Audit: audit}, nil
}

// Routing returns the step that has the demands and their routes, or nil if there is none.
func (c *Checked) Routing() *Checked {
	if c.Instance.Problem == network.VPR {
		return c
	}
	return c.Routed
}

// Paths returns a solution with only the design's paths or metrics, for so many times the traffic.
func (c *Checked) Paths(traffic float64) *network.Solution {
	from := c.Solution
	sol := &network.Solution{
		Solver:  from.Solver,
		Status:  network.Feasible,
		Cost:    math.NaN(),
		Routes:  from.Routes,
		Backups: from.Backups,
		Metrics: from.Metrics,
	}
	for _, flows := range from.Flows {
		scaled := make([]network.Flow, len(flows))
		for f, flow := range flows {
			scaled[f] = network.Flow{Bandwidth: flow.Bandwidth * traffic, Route: flow.Route}
		}
		sol.Flows = append(sol.Flows, scaled)
	}
	return sol
}

// Whole joins the routes to the capacities that followed them. Two optimal
// steps prove nothing about the whole, but the routing's bound holds.
func (c *Checked) Whole() *network.Solution {
	if c.Routed == nil {
		return c.Solution
	}
	whole := *c.Routed.Solution
	whole.Status = network.Feasible
	whole.Cost, whole.Capacities = c.Solution.Cost, c.Solution.Capacities
	whole.Seconds += c.Solution.Seconds
	return &whole
}

// Load returns the traffic on link i, with that of protection.
func (c *Checked) Load(i int) float64 {
	if c.Audit.Offered != nil { // the Erlangs that its circuits carry
		return c.Audit.Offered[i].Mean * (1 - c.Audit.Blocking[i])
	}
	if c.Audit.Loads == nil {
		return c.Instance.Links[i].Flow
	}
	return c.Audit.Loads[i]
}

// Needed returns the capacity that link i needs.
func (c *Checked) Needed(i int) float64 { return c.Audit.Needed(c.Instance, i) }

// Capacity returns what link i has after the purchase, used or not.
func (c *Checked) Capacity(i int) float64 {
	if c.Added(i) == 0 {
		return c.Instance.Links[i].Owned()
	}
	return c.Audit.Capacities[i]
}

// Capacities returns [Checked.Capacity] for every link.
func (c *Checked) Capacities() []float64 {
	all := make([]float64, len(c.Instance.Links))
	for i := range all {
		all[i] = c.Capacity(i)
	}
	return all
}

// Added returns the capacity that is bought for link i.
func (c *Checked) Added(i int) float64 {
	l := &c.Instance.Links[i]
	if l.Modular() {
		return c.Audit.Capacities[i] - l.Owned()
	}
	return excess(c.Audit.Capacities[i], l.Owned())
}

// Unused returns the capacity of link i that is not needed.
func (c *Checked) Unused(i int) float64 { return excess(c.Capacity(i), c.Needed(i)) }

// Utilization returns the share of link i's capacity that its load takes, or zero if it has none.
func (c *Checked) Utilization(i int) float64 {
	if c.Capacity(i) == 0 {
		return 0
	}
	return c.Load(i) / c.Capacity(i)
}

// excess returns by how much a exceeds b, rounding errors aside.
func excess(a, b float64) float64 {
	if a <= b*(1+network.Tolerance) {
		return 0
	}
	return a - b
}

// Ends names link i by its nodes, or by its own name if it has none.
func Ends(in *network.Instance, i int) string {
	if len(in.Nodes) == 0 {
		return in.LinkName(i)
	}
	l, joint := &in.Links[i], " – "
	if in.Direction == network.Directed {
		joint = " → "
	}
	return in.Nodes[l.From].Name + joint + in.Nodes[l.To].Name
}
