package paths

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// Each visits the demand's loop-free paths within its hop limit, depth first. It
// extends a partial path only if promising accepts it, and stops when visit
// returns false. Both must copy what they keep.
func (f *Finder) Each(d *model.Demand, promising, visit func(path []int32) bool) {
	hopsAhead, limit := f.guide.hops(d.To, &f.steps), len(f.nodes)-1
	if d.Hops > 0 {
		limit = d.Hops
	}
	onPath := make([]bool, len(f.nodes))
	var walk func(at int32, path []int32) bool
	walk = func(at int32, path []int32) bool {
		switch {
		case onPath[at] || len(path)+int(hopsAhead[at]) > limit || !promising(path):
			return true
		case at == d.To:
			return visit(path)
		}
		onPath[at] = true
		for _, a := range f.model.Out[at] {
			if !walk(a.To, append(path, a.Link)) {
				return false
			}
		}
		onPath[at] = false
		return true
	}
	walk(d.From, nil)
}

// AnyPair finds a route and a backup within the hop limit if there are any, by
// trying every route: the problem is NP-hard. It gives up once going is false.
func (f *Finder) AnyPair(d *model.Demand, going func() bool) (pair model.Paths, found bool) {
	var backup []int32
	f.Each(d, func(route []int32) bool {
		if !going() {
			return false
		}
		backup, _ = f.Avoiding(d, route, func(int32) float64 { return 1 }, 0, math.Inf(1))
		return backup != nil
	}, func(route []int32) bool {
		pair, found = shorterFirst(slices.Clone(route), slices.Clone(backup)), true
		return false
	})
	return pair, found
}
