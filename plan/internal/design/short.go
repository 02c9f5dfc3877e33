package design

import (
	"math"

	"example.com/brownfield/network"
)

// Short reports whether link i is too small for its load, which it never is in a design that passes the check.
func (c *Checked) Short(i int) bool {
	if c.Instance.Problem == network.CA {
		return c.Load(i) > 0 && c.Audit.Capacities[i] <= c.Load(i)
	}
	return excess(c.Needed(i), c.Capacity(i)) > 0
}

// TooSmall takes a design that has failed the check as it stands, to show what is
// wrong with it. It returns nil unless its paths are sound and some link is short.
func TooSmall(in *network.Instance, sol *network.Solution) *Checked {
	c := &Checked{Instance: in, Solution: sol}
	switch {
	case in.Problem == network.VPR:
		c.Audit = auditByLink(in, sol)
	case in.Problem == network.CA && len(sol.Capacities) == len(in.Links):
		c.Audit = &network.Design{Capacities: sol.Capacities}
	}
	for i := 0; c.Audit != nil && i < len(in.Links); i++ {
		if c.Short(i) {
			return c
		}
	}
	return nil
}

// Unlimited returns the instance with links that take any load, for which the checker gives the loads of any sound paths.
func Unlimited(in *network.Instance) *network.Instance {
	free := *in
	free.Links = nil
	for _, l := range in.Links {
		free.Links = append(free.Links, network.Link{From: l.From, To: l.To, Curve: l.Curve, Operations: l.Operations})
	}
	return &free
}

// auditByLink asks the checker for the loads on links without limits, and then
// for each link's capacity by itself.
func auditByLink(in *network.Instance, sol *network.Solution) *network.Design {
	d, err := network.Audit(Unlimited(in), &network.Solution{Routes: sol.Routes, Backups: sol.Backups, Flows: sol.Flows, Metrics: sol.Metrics})
	if err != nil || len(sol.Modules) > 0 && len(sol.Modules) != len(in.Links) {
		return nil
	}
	d.Modules = make([][]int, len(in.Links))
	for i, l := range in.Links {
		if !l.Modular() {
			limit := math.Inf(1)
			if l.MaxCapacity != nil {
				limit = *l.MaxCapacity
			}
			if len(sol.Capacities) == len(in.Links) {
				limit = min(limit, sol.Capacities[i])
			}
			d.Capacities[i] = min(d.Capacities[i], limit)
			continue
		}
		demand := []network.Demand{{From: l.From, To: l.To, Bandwidth: d.Needed(in, i)}}
		link, bought := &network.Instance{Problem: network.VPR, Nodes: in.Nodes, Links: in.Links[i : i+1], Demands: demand}, &network.Solution{Routes: [][]int{{0}}}
		if len(sol.Modules) > 0 {
			bought.Modules = sol.Modules[i : i+1]
		}
		alone, err := network.Audit(link, bought)
		if err != nil {
			demand[0].Bandwidth = 0
			if alone, err = network.Audit(link, bought); err != nil {
				return nil
			}
		}
		d.Capacities[i], d.Modules[i] = alone.Capacities[0], alone.Modules[0]
	}
	return d
}
