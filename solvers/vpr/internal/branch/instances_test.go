package branch_test

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/simplex"
)

// dice draws the parts of an instance: whole numbers, which make ties and exact
// fits common, or else any.
type dice struct {
	*rng.Rand
	whole bool
}

func (d dice) oneIn(n int) bool { return d.Intn(n) == 0 }

func (d dice) number(least, most int) float64 {
	if d.whole {
		return float64(least + d.Intn(most-least+1))
	}
	return d.Between(float64(least), float64(most))
}

// tiny draws a valid instance with any features, that is small enough to enumerate.
func tiny(seed uint64, routing network.Routing) *network.Instance {
	d := dice{rng.New(seed), seed%3 > 0}
	for {
		in := &network.Instance{Problem: network.VPR, Routing: routing, Direction: network.Direction(d.Intn(3))}
		nodes, demands, extra := 3+d.Intn(2), 2+d.Intn(2), d.Intn(3)
		if routing == network.SinglePath {
			in.Protection = network.Protection(d.Intn(3))
			nodes += d.Intn(2)
			extra += d.Intn(2)
			if in.Protection == network.Unprotected {
				demands += 2
			}
		}
		if in.Direction == network.Directed {
			extra += nodes / 2
		}
		if d.oneIn(4) {
			in.MaxUtilization = 0.8
		}
		for v := range nodes {
			in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(v)})
		}
		for v := 1; v < nodes; v++ {
			in.Links = append(in.Links, d.link(d.Intn(v), v))
		}
		for range extra {
			in.Links = append(in.Links, d.link(d.Intn(nodes), d.Intn(nodes)))
		}
		for range demands {
			from := d.Intn(nodes)
			to := (from + 1 + d.Intn(nodes-1)) % nodes
			in.Demands = append(in.Demands, network.Demand{From: from, To: to, Bandwidth: d.number(0, 7)})
			in.MaxHops = append(in.MaxHops, []int{0, 0, 0, 2, 3}[d.Intn(5)])
		}
		if in.Validate() == nil {
			return in
		}
	}
}

func (d dice) link(from, to int) network.Link {
	l := network.Link{From: from, To: to, Equipment: &network.Equipment{}}
	l.Slopes = []float64{0}
	modular := !d.oneIn(4)
	if !modular || d.oneIn(4) {
		l.Slopes[0] = d.number(0, 3)
		at := 0.0
		for range d.Intn(3) {
			at += d.number(1, 5)
			l.Breakpoints = append(l.Breakpoints, at)
			l.Slopes = append(l.Slopes, d.number(0, 3))
		}
	}
	if modular {
		l.Equipment.Modules = []network.Module{}
		for range []int{0, 1, 1, 1, 2, 2, 2, 3, 3, 8}[d.Intn(10)] {
			capacity := d.number(3, 14)
			l.Equipment.Modules = append(l.Equipment.Modules, network.Module{Capacity: capacity, Cost: d.number(0, 9) + capacity})
		}
		l.Equipment.OneModule = d.oneIn(4)
		if d.oneIn(3) {
			l.Equipment.Installed = d.number(1, 8)
		}
	}
	if d.oneIn(3) {
		l.Equipment.SetupCost = d.number(1, 9)
	}
	if d.oneIn(4) {
		l.MaxCapacity = new(d.number(4, 16))
	}
	return l
}

// optimum enumerates, and returns +Inf if there is no design.
func optimum(t *testing.T, in *network.Instance) float64 {
	t.Helper()
	if in.Routing == network.Split {
		return splitOptimum(t, in)
	}
	_, cost := routetest.Enumerated(t, in)
	return cost
}

// stretch is a range of loads over which a link's cost is linear.
type stretch struct{ from, to, cost, slope float64 }

// stretches asks the checker for a link's cost between all the loads at which it may jump or bend.
func stretches(in *network.Instance, i int, traffic float64) []stretch {
	l := in.Links[i]
	l.Equipment = cmp.Or(l.Equipment, &network.Equipment{})
	capacities := []float64{l.Owned()}
	for at := 0; at < len(capacities); at++ {
		for _, module := range l.Equipment.Modules {
			if next := capacities[at] + module.Capacity; next*in.Utilization() < traffic && !slices.Contains(capacities, next) {
				capacities = append(capacities, next)
			}
		}
	}
	capacities = append(capacities, l.Breakpoints...)
	if l.MaxCapacity != nil {
		capacities = append(capacities, *l.MaxCapacity)
	}
	capacities = append(capacities, traffic/in.Utilization())
	slices.Sort(capacities)
	l.From, l.To = 0, 1
	cost := func(load float64) float64 {
		alone := *in
		alone.Links, alone.MaxHops = []network.Link{l}, nil
		alone.Demands = []network.Demand{{To: 1, Bandwidth: load}}
		design, err := network.Audit(&alone, &network.Solution{Routes: [][]int{{0}}})
		if err != nil {
			return math.Inf(1)
		}
		return design.Cost
	}
	all := []stretch{{}}
	for _, capacity := range capacities {
		last := &all[len(all)-1]
		from, to := last.to, min(traffic, capacity*in.Utilization())
		if to < from+1e-7 || math.IsInf(cost(to), 1) {
			continue
		}
		slope := (cost(to) - cost((from+to)/2)) / ((to - from) / 2)
		next := stretch{from, to, cost(to) - slope*to, slope}
		if math.Abs(next.cost-last.cost)+math.Abs(next.slope-last.slope) < 1e-10 {
			last.to = to
		} else {
			all = append(all, next)
		}
	}
	return all
}

type unlimited struct{}

func (unlimited) Spend(int) bool { return true }

// splitOptimum solves a flow problem over all paths for every choice of a stretch on each link.
func splitOptimum(t *testing.T, in *network.Instance) float64 {
	t.Helper()
	traffic := 0.0
	for _, d := range in.Demands {
		traffic += d.Bandwidth
	}
	var choose func(chosen []stretch, least float64)
	best := math.Inf(1)
	all := make([][]stretch, len(in.Links))
	for i := range all {
		all[i] = stretches(in, i, traffic)
	}
	choose = func(chosen []stretch, least float64) {
		if least >= best {
			return
		}
		cost := flowCost(in, chosen, traffic)
		if len(chosen) == len(all) {
			best = min(best, cost)
		} else if cost < best {
			for _, s := range all[len(chosen)] {
				choose(append(chosen, s), least+s.cost+s.slope*s.from)
			}
		}
	}
	choose(nil, 0)
	return best
}

// flowCost returns the least cost with the first links on the given stretches and the others free, or +Inf.
func flowCost(in *network.Instance, chosen []stretch, traffic float64) float64 {
	var lp simplex.Problem
	cost := 0.0
	lanes := make([][2]int, len(in.Links))
	for i := range in.Links {
		s := stretch{to: traffic}
		if i < len(chosen) {
			s = chosen[i]
		}
		cost += s.cost
		load := []simplex.Entry{{Index: lp.AddColumn(s.slope, s.from, s.to, nil), Value: 1}}
		lanes[i][0] = lp.AddRow(0, math.Inf(1), load)
		lanes[i][1] = lanes[i][0]
		if in.Direction == network.Duplex {
			lanes[i][1] = lp.AddRow(0, math.Inf(1), load)
		}
	}
	for k, d := range in.Demands {
		var extend func(visited []int, column []simplex.Entry)
		extend = func(visited []int, column []simplex.Entry) {
			at := visited[len(visited)-1]
			if at == d.To {
				lp.AddColumn(0, 0, d.Bandwidth, column)
			}
			if at == d.To || len(visited)-1 == in.HopLimit(k) && in.HopLimit(k) > 0 {
				return
			}
			for i, l := range in.Links {
				for way, ends := range [][2]int{{l.From, l.To}, {l.To, l.From}} {
					if ends[0] == at && !slices.Contains(visited, ends[1]) && (way == 0 || in.Direction != network.Directed) {
						extend(append(visited, ends[1]), append(column, simplex.Entry{Index: lanes[i][way], Value: -1}))
					}
				}
			}
		}
		extend([]int{d.From}, []simplex.Entry{{Index: lp.AddRow(d.Bandwidth, d.Bandwidth, nil), Value: 1}})
	}
	const aboveAll = 1e6
	if lp.Solve(aboveAll, unlimited{}) != simplex.Optimal {
		return math.Inf(1)
	}
	return cost + lp.Objective()
}
