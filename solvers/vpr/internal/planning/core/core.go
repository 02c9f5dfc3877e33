// Package core takes out of a planning instance what leaves no choice, so that
// solvers see only the rest. The optimum stays the same.
//
// A node with one neighbour and one link to it is a leaf: its traffic must take
// that link, and may as well start at the neighbour. Of two parallel links that
// sell the same modules without limit, one is a spare twin: its load and its
// modules can move to the other.
package core

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/start"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// First returns a solver that gives another the core of each instance.
func First(solve solvers.Func) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		c := of(in)
		if c == nil {
			return solve(ctx, in, opt)
		}
		opt.Start = c.restrict(opt.Start)
		sol, err := solve(ctx, c.instance, opt)
		if errors.Is(err, network.ErrInfeasible) {
			return nil, cause(ctx, in, err)
		} else if err != nil {
			return nil, err
		}
		return c.extend(sol), nil
	}
}

// cause prefers a cause in the user's own nodes and hop limits to that of the core.
func cause(ctx context.Context, in *network.Instance, ofCore error) error {
	m := model.New(in)
	_, err := start.Shortest(ctx, m, m.UnitPrices(), 1)
	if err == nil {
		err = start.Bottleneck(m)
	}
	if errors.Is(err, network.ErrInfeasible) {
		return err
	}
	return ofCore
}

// core has the demands of the whole, in their order. The cost of the links that
// it lacks is part of its constant.
type core struct {
	whole, instance *network.Instance
	trees           *trees
	links           []int // of the whole, for each of the core's
	linkIn          []int // of the core, for each of the whole's, or none
}

const none = -1

// of returns nil if the core would be everything or nothing, or if the instance
// is infeasible outside it, which the solver will explain.
func of(in *network.Instance) *core {
	keeper := twins(in)
	c := &core{whole: in, trees: prune(in, keeper), linkIn: slices.Repeat([]int{none}, len(in.Links))}
	small := *in
	small.Nodes, small.Links, small.Demands, small.MaxHops = nil, nil, slices.Clone(in.Demands), slices.Clone(in.MaxHops)
	c.instance = &small
	nodeIn := make([]int, len(in.Nodes))
	for n, node := range in.Nodes {
		if c.trees.parent[n] == none {
			nodeIn[n] = len(small.Nodes)
			small.Nodes = append(small.Nodes, node)
		}
	}
	for i, l := range in.Links {
		if keeper[i] == i && c.trees.parent[l.From] == none && c.trees.parent[l.To] == none {
			l.Name, l.From, l.To = in.LinkName(i), nodeIn[l.From], nodeIn[l.To]
			c.linkIn[i] = len(c.links)
			c.links, small.Links = append(c.links, i), append(small.Links, l)
		}
	}
	if len(c.links) == 0 || len(c.links) == len(in.Links) {
		return nil
	}
	loads, within := c.moveDemands(nodeIn)
	if !within || !c.charge(loads) {
		return nil
	}
	for i := range c.linkIn {
		c.linkIn[i] = c.linkIn[keeper[i]]
	}
	return c
}

// moveDemands brings each demand's ends to the core. It returns what they carry
// each way on the links outside it, and whether they are within their hop limits.
func (c *core) moveDemands(nodeIn []int) (loads [][2]float64, within bool) {
	in, small := c.whole, c.instance
	loads = make([][2]float64, len(in.Links))
	for k, d := range in.Demands {
		small.Demands[k] = network.Demand{}
		if d.Bandwidth == 0 {
			continue
		}
		way := c.trees.way(d)
		for _, step := range slices.Concat(way.up, way.down) {
			loads[step.link][step.backward] += d.Bandwidth
		}
		left := in.HopLimit(k) - len(way.up) - len(way.down)
		if in.HopLimit(k) > 0 && (left < 0 || left == 0 && way.from != way.to) {
			return nil, false
		}
		if way.from != way.to {
			small.Demands[k] = network.Demand{From: nodeIn[way.from], To: nodeIn[way.to], Bandwidth: d.Bandwidth}
		}
		if in.HopLimit(k) > 0 {
			small.MaxHops[k] = left
		}
	}
	return loads, true
}

// charge adds the cost of the links outside the core to its constant, and reports whether that is known and finite.
func (c *core) charge(loads [][2]float64) bool {
	in, constant := c.whole, 0.0
	for i, both := range loads {
		l, load := &in.Links[i], both[0]+both[1]
		if c.linkIn[i] != none {
			continue
		}
		if in.Direction == network.Duplex {
			load = max(both[0], both[1])
		}
		tariff := price.NewTariff(l, in.Utilization(), load)
		if tariff.Coarse {
			return false
		}
		constant += tariff.Cost(load)
		if l.Equipment != nil {
			constant += l.Equipment.InstalledCost
		}
	}
	var carrier network.Equipment
	if e := c.instance.Links[0].Equipment; e != nil {
		carrier = *e
	}
	carrier.InstalledCost += constant
	c.instance.Links[0].Equipment = &carrier
	return !math.IsInf(constant, 1)
}
