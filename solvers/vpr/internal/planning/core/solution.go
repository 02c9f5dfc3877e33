package core

import "example.com/brownfield/network"

// extend turns a solution of the core into one of the whole.
func (c *core) extend(sol *network.Solution) *network.Solution {
	extended := mapPaths(sol, func(k int, path []int) []int {
		if c.whole.Demands[k].Bandwidth == 0 {
			return path
		}
		way := c.trees.way(c.whole.Demands[k])
		links := make([]int, 0, len(way.up)+len(path)+len(way.down))
		for _, s := range way.up {
			links = append(links, s.link)
		}
		for _, i := range path {
			links = append(links, c.links[i])
		}
		for _, s := range way.down {
			links = append(links, s.link)
		}
		return links
	}, c.whole)
	extended.Status, extended.LowerBound = sol.Status, sol.LowerBound
	return extended
}

// restrict turns the paths of a solution of the whole into paths in the core. Others it drops.
func (c *core) restrict(sol *network.Solution) *network.Solution {
	if sol == nil {
		return nil
	}
	if _, err := network.Audit(c.whole, &network.Solution{Routes: sol.Routes, Backups: sol.Backups, Flows: sol.Flows}); err != nil {
		return nil
	}
	return mapPaths(sol, func(k int, path []int) (links []int) {
		for _, i := range path {
			if c.linkIn[i] != none && c.instance.Demands[k].Bandwidth > 0 {
				links = append(links, c.linkIn[i])
			}
		}
		return links
	}, c.instance)
}

// mapPaths returns a solution of an instance that has only the changed paths.
func mapPaths(sol *network.Solution, change func(k int, path []int) []int, in *network.Instance) *network.Solution {
	each := func(paths [][]int) (changed [][]int) {
		for k, path := range paths {
			changed = append(changed, change(k, path))
		}
		return changed
	}
	out := &network.Solution{Routes: each(sol.Routes)}
	if in.Protection != network.Unprotected {
		out.Backups = each(sol.Backups)
	}
	for k, flows := range sol.Flows {
		changed := []network.Flow{}
		if bandwidth := in.Demands[k].Bandwidth; bandwidth == 0 {
			flows = nil
		} else if len(flows) == 0 { // the demand does not reach the core
			flows = []network.Flow{{Bandwidth: bandwidth}}
		}
		for _, f := range flows {
			changed = append(changed, network.Flow{Bandwidth: f.Bandwidth, Route: change(k, f.Route)})
		}
		out.Flows = append(out.Flows, changed)
	}
	return out
}
