package presolve

import (
	"slices"

	"example.com/brownfield/network"
)

// restore turns a solution of what is left into one of the original.
func (r *Reduction) restore(sol *network.Solution) *network.Solution {
	whole := &network.Solution{Status: sol.Status, Routes: sol.Routes, Backups: sol.Backups, Metrics: sol.Metrics}
	if sol.Status != network.Optimal {
		whole.LowerBound = r.Constant + sol.LowerBound
	}
	var w way
	if r.trees != nil || r.leader != nil {
		whole.Routes, whole.Backups = nil, nil
		for k := range sol.Routes {
			whole.Routes = append(whole.Routes, r.lift(&w, k, sol.Routes[r.leaderOf(k)]))
		}
		for k := range sol.Backups {
			whole.Backups = append(whole.Backups, r.lift(&w, k, sol.Backups[r.leaderOf(k)]))
		}
	}
	for k := range sol.Flows {
		leader, bandwidth := r.leaderOf(k), r.original.Demands[k].Bandwidth
		flows := []network.Flow{}
		for _, f := range sol.Flows[leader] {
			share := f.Bandwidth / r.Instance.Demands[leader].Bandwidth
			flows = append(flows, network.Flow{Bandwidth: share * bandwidth, Route: r.lift(&w, k, f.Route)})
		}
		if route := r.lift(&w, k, nil); len(flows) == 0 && len(route) > 0 { // it does not reach the core
			flows = append(flows, network.Flow{Bandwidth: bandwidth, Route: route})
		}
		whole.Flows = append(whole.Flows, flows)
	}
	return whole
}

func (r *Reduction) leaderOf(k int) int {
	for r.leader != nil && r.leader[k] != none {
		k = r.leader[k]
	}
	return k
}

// lift returns the links of the original that a demand takes, given those of its leader here.
func (r *Reduction) lift(w *way, k int, path []int) []int {
	if r.original.Demands[k].Bandwidth == 0 {
		return []int{}
	}
	w.find(r.trees, r.original.Demands[k])
	links := make([]int, 0, len(w.up)+len(path)+len(w.down))
	for _, s := range w.up {
		links = append(links, s.link)
	}
	from := r.Instance.Demands[r.leaderOf(k)].From
	for at, i := from, 0; i < len(path); i++ {
		l, start := &r.Instance.Links[path[i]], len(links)
		if r.chains == nil {
			links = append(links, path[i])
		} else if links = append(links, r.chains[path[i]]...); l.From != at {
			slices.Reverse(links[start:])
		}
		at = l.From + l.To - at
	}
	if len(path) > 0 && r.nodeOf(w.from) != from {
		slices.Reverse(links[len(w.up):])
	}
	for _, s := range w.down {
		links = append(links, s.link)
	}
	return links
}

func (r *Reduction) nodeOf(n int) int {
	if r.nodeIn == nil {
		return n
	}
	return r.nodeIn[n]
}

// restrict turns the paths of a solution of the original into paths here, where
// a leader's count for all its followers. It returns nil if they are not one for
// each demand. The checker has yet to see them.
func (r *Reduction) restrict(sol *network.Solution) *network.Solution {
	demands := r.Instance.Demands
	if r.Instance.Routing == network.IGP { // it is only ever normalized, which keeps the links
		return sol
	} else if sol == nil || max(len(sol.Routes), len(sol.Backups), len(sol.Flows)) != len(demands) {
		return nil
	}
	small := &network.Solution{}
	for k, path := range sol.Routes {
		small.Routes = append(small.Routes, r.lower(k, path))
	}
	for k, path := range sol.Backups {
		small.Backups = append(small.Backups, r.lower(k, path))
	}
	for k, flows := range sol.Flows {
		var kept []network.Flow
		for _, f := range flows {
			if demands[k].Bandwidth > 0 {
				kept = append(kept, network.Flow{Bandwidth: f.Bandwidth / r.original.Demands[k].Bandwidth * demands[k].Bandwidth, Route: r.lower(k, f.Route)})
			}
		}
		if r.Instance.Routing == network.Split {
			small.Flows = append(small.Flows, kept)
		} else {
			small.Routes = append(small.Routes, append(kept, network.Flow{})[0].Route)
		}
	}
	return small
}

// lower gives no links for a path so long that it has a loop, and may break a hop limit that was dropped as idle.
func (r *Reduction) lower(k int, path []int) []int {
	if r.linkIn != nil {
		var links []int
		for _, i := range path {
			if i >= 0 && i < len(r.linkIn) && r.linkIn[i] != none {
				links = append(links, r.linkIn[i])
			}
		}
		path = slices.Compact(links)
	}
	if r.Instance.Demands[k].Bandwidth == 0 || len(path) >= len(r.Instance.Nodes) {
		return nil
	}
	return path
}
