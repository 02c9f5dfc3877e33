package presolve

import (
	"slices"

	"example.com/brownfield/network"
)

// shrinkNetwork removes spare twins and the trees that hang from the network,
// and makes one link of each chain.
func (r *Reduction) shrinkNetwork() {
	in := r.Instance
	keeper := twins(in)
	t := prune(in, keeper)
	kept := make([]bool, len(in.Links))
	for i := range in.Links {
		kept[i] = keeper[i] == i && t.parent[in.Links[i].From] == none && t.parent[in.Links[i].To] == none
	}
	small := *in
	if slices.Contains(kept, false) {
		constant, fits := t.moveDemands(in, &small, kept)
		if !fits { // the solver will say why, or buy it better
			return
		}
		r.Constant += constant
	}
	passing := passingNodes(&small, kept)
	if !slices.Contains(kept, false) && len(passing) == 0 {
		return
	}
	small.Nodes, small.Links, r.trees, r.nodeIn = nil, nil, t, slices.Repeat([]int{none}, len(in.Nodes))
	small.Demands, small.MaxHops = slices.Clone(small.Demands), slices.Clone(small.MaxHops)
	for n, node := range in.Nodes {
		if _, passed := passing[n]; t.parent[n] == none && !passed {
			r.nodeIn[n] = len(small.Nodes)
			small.Nodes = append(small.Nodes, node)
		}
	}
	for k, d := range small.Demands {
		small.Demands[k] = network.Demand{}
		if d.Bandwidth > 0 && d.From != d.To {
			small.Demands[k] = network.Demand{From: r.nodeIn[d.From], To: r.nodeIn[d.To], Bandwidth: d.Bandwidth}
		}
	}
	r.joinChains(&small, kept, passing)
	for i := range r.linkIn {
		r.linkIn[i] = r.linkIn[keeper[i]]
	}
	r.Instance, small.CurrentRoutes = &small, nil
	if in.Features()&network.FeatureMoveCosts != 0 {
		for k, route := range in.CurrentRoutes {
			small.CurrentRoutes = append(small.CurrentRoutes, r.lower(k, route))
		}
	}
	r.dropIdleLimits()
}

// passingNodes returns the nodes that traffic can only pass through, with their
// two links. Those then have one load, and their curves can be added up.
func passingNodes(in *network.Instance, kept []bool) map[int][2]int {
	if in.Features()&^(network.FeatureDuplex|network.FeatureSplit|network.FeatureModules|network.FeatureSetupCosts) != 0 {
		return nil
	}
	const barred = 3 // more links than a passing node has
	degree, links := make([]int, len(in.Nodes)), make([][2]int, len(in.Nodes))
	for _, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			degree[d.From], degree[d.To] = barred, barred
		}
	}
	for i := range in.Links {
		l := &in.Links[i]
		for _, n := range [...]int{l.From, l.To} {
			switch {
			case !kept[i]:
			case l.Equipment != nil || l.MaxCapacity != nil || l.From == l.To || degree[n] >= 2:
				degree[n] = barred
			default:
				links[n][degree[n]] = i
				degree[n]++
			}
		}
	}
	passing := map[int][2]int{}
	for n := range degree {
		if degree[n] == 2 {
			passing[n] = links[n]
		}
	}
	return passing
}

// joinChains gives the small instance its links. A ring of passing nodes alone carries nothing, and gets none.
func (r *Reduction) joinChains(small *network.Instance, kept []bool, passing map[int][2]int) {
	in := r.Instance
	r.linkIn = slices.Repeat([]int{none}, len(in.Links))
	for i, l := range in.Links {
		if r.nodeIn[l.From] == none {
			l.From, l.To = l.To, l.From
		}
		if !kept[i] || r.linkIn[i] != none || r.nodeIn[l.From] == none {
			continue
		}
		chain := []int{i}
		for r.nodeIn[l.To] == none {
			both := passing[l.To]
			next := both[0] + both[1] - chain[len(chain)-1]
			chain = append(chain, next)
			l.To, l.Curve = in.Links[next].From+in.Links[next].To-l.To, sum(l.Curve, in.Links[next].Curve)
		}
		for _, link := range chain {
			r.linkIn[link] = len(small.Links)
		}
		l.Name, l.From, l.To = in.LinkName(i), r.nodeIn[l.From], r.nodeIn[l.To]
		small.Links, r.chains = append(small.Links, l), append(r.chains, chain)
	}
}

func sum(a, b network.Curve) network.Curve {
	breakpoints := slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.Breakpoints, b.Breakpoints))))
	c := network.Curve{Breakpoints: breakpoints, Slopes: []float64{a.Slopes[0] + b.Slopes[0]}}
	for _, at := range breakpoints {
		c.Slopes = append(c.Slopes, a.Slopes[a.Piece(at)]+b.Slopes[b.Piece(at)])
	}
	return c
}
