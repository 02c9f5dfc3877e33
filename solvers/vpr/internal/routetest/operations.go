package routetest

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// Operated returns a copy of a valid instance, with lengths, and with some of risk groups, failures
// of nodes, limits on length and current routes. Lengths, limits and move costs may be zero.
func Operated(r *rng.Rand, in *network.Instance) *network.Instance {
	in = in.Clone()
	in.Failures = network.FailureKinds(r.Intn(4))
	for i := range in.Links {
		o := &network.Operations{Length: new(float64(r.Intn(5)) / 10)}
		for _, group := range []string{"duct", "bridge", "cable"} {
			if r.Intn(4) == 0 {
				o.RiskGroups = append(o.RiskGroups, group)
			}
		}
		in.Links[i].Operations = o
	}
	if last := len(in.Demands) - 1; last > 0 && r.Intn(3) == 0 && len(AllPaths(in, 0)) > 0 { // so that they might be merged
		in.Demands[last].From, in.Demands[last].To = in.Demands[0].From, in.Demands[0].To
	}
	limited, current := r.Intn(2) == 0, r.Intn(2) == 0 && in.Routing == network.SinglePath
	for k := range in.Demands {
		all, limit, route := AllPaths(in, k), math.Inf(1), []int(nil)
		if len(all) > 0 {
			route = all[r.Intn(len(all))]
		}
		if len(all) > 0 && r.Intn(4) > 0 {
			limit = Length(in, all[r.Intn(1+r.Intn(len(all)))])
		}
		if limited {
			in.MaxLengths = append(in.MaxLengths, limit)
		}
		if current {
			in.CurrentRoutes = append(in.CurrentRoutes, route[:len(route)*min(1, r.Intn(6))])
			in.MoveCosts = append(in.MoveCosts, []float64{0, 0.5, 3, 10, 1000}[r.Intn(5)])
		}
	}
	return in
}

// AllPaths lists the loop-free paths of a demand, whatever its limits, shortest first.
func AllPaths(in *network.Instance, k int) (all [][]int) {
	var walk func(visited, path []int)
	walk = func(visited, path []int) {
		at := visited[len(visited)-1]
		if at == in.Demands[k].To {
			all = append(all, slices.Clone(path))
			return
		}
		for i, l := range in.Links {
			if next := l.From + l.To - at; (l.From == at || l.To == at && in.Direction != network.Directed) && !slices.Contains(visited, next) {
				walk(append(visited, next), append(path, i))
			}
		}
	}
	walk([]int{in.Demands[k].From}, nil)
	slices.SortStableFunc(all, func(a, b []int) int { return int(math.Round(1e6 * (Length(in, a) - Length(in, b)))) })
	return all
}

// Length returns the km of a path, or without lengths its links.
func Length(in *network.Instance, path []int) (km float64) {
	lengths := in.Lengths()
	if lengths == nil {
		return float64(len(path))
	}
	for _, i := range path {
		km += lengths[i]
	}
	return km
}
