package cheapest

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// disjoint is Suurballe's algorithm (1974) for the cheapest two paths without a
// common link, changed so that both may use the links that no path avoids.
type disjoint struct {
	model    *model.Model
	shortest *shortest
	residual graph.Graph // every link in both directions

	own, second    *graph.Tree
	price, reduced []float64
	uses           []int8 // by arc: the units of flow on it
	paths          [2][]int32
}

func newDisjoint(m *model.Model, s *shortest) disjoint {
	nodes, arcs := len(m.Out), 2*len(m.Links)
	return disjoint{
		model:    m,
		shortest: s,
		residual: bothWays(m),
		own:      graph.NewTree(nodes),
		second:   graph.NewTree(nodes),
		price:    make([]float64, arcs),
		reduced:  make([]float64, arcs),
		uses:     make([]int8, arcs),
	}
}

func bothWays(m *model.Model) graph.Graph {
	g := make(graph.Graph, len(m.Out))
	for arc := range int32(2 * len(m.Links)) {
		if from, to := m.Head(arc^1), m.Head(arc); from != to {
			g[from] = append(g[from], graph.Arc{To: to, Link: arc})
		}
	}
	return g
}

// find returns the cheapest pair when each arc costs the lower of its two
// prices and hops are not limited, and that price or +Inf. The tree holds the
// shortest paths from the demand's source under those prices, or is nil.
func (j *disjoint) find(d *model.Demand, tree *graph.Tree, route, backup []float64) (model.Paths, float64) {
	for arc := range j.price {
		j.price[arc] = min(route[arc], backup[arc])
	}
	for _, link := range d.Unavoidable {
		copy(j.price[2*link:2*link+2], route[2*link:])
	}
	if tree == nil {
		tree = j.own
		j.shortest.grow(tree, j.model.Out, j.price, d.From, -1)
	}
	if math.IsInf(tree.Dist[d.To], 1) {
		return model.Paths{}, math.Inf(1)
	}
	j.paths[0] = tree.Path(j.paths[0][:0], int(d.To))
	j.reduce(d, tree.Dist)
	j.shortest.grow(j.second, j.residual, j.reduced, d.From, d.To)
	if math.IsInf(j.second.Dist[d.To], 1) {
		return model.Paths{}, math.Inf(1)
	}
	j.paths[1] = j.second.Path(j.paths[1][:0], int(d.To))
	j.untangle(d)
	least := total(j.price, j.paths[0])
	for _, arc := range j.paths[1] {
		if !d.CannotAvoid(model.Link(arc)) {
			least += j.price[arc]
		}
	}
	if slices.Compare(j.paths[0], j.paths[1]) > 0 {
		return model.Paths{Route: j.paths[1], Backup: j.paths[0]}, least
	}
	return model.Paths{Route: j.paths[0], Backup: j.paths[1]}, least
}

// reduce sets the reduced prices of the graph that the first path leaves.
func (j *disjoint) reduce(d *model.Demand, distance []float64) {
	for arc := range j.reduced {
		j.reduced[arc] = math.Inf(1)
	}
	for u, arcs := range j.model.Out {
		for _, a := range arcs {
			if through := distance[u] + j.price[a.Link]; through < math.Inf(1) {
				j.reduced[a.Link] = max(0, through-distance[a.To])
			}
		}
	}
	for _, arc := range j.paths[0] {
		if !d.CannotAvoid(model.Link(arc)) {
			j.reduced[arc], j.reduced[arc^1] = math.Inf(1), 0
		}
	}
	j.shortest.budget.Spend(len(j.reduced))
}

// untangle cancels the links that the two paths take in opposite directions,
// and splits the rest into two paths without loops.
func (j *disjoint) untangle(d *model.Demand) {
	clear(j.uses)
	for _, path := range j.paths {
		for _, arc := range path {
			if j.uses[arc^1] > 0 {
				j.uses[arc^1]--
			} else {
				j.uses[arc]++
			}
		}
	}
	for i, path := range j.paths {
		path = path[:0]
		for at := d.From; at != d.To; {
			arcs := j.residual[at]
			next := arcs[slices.IndexFunc(arcs, func(a graph.Arc) bool { return j.uses[a.Link] > 0 })]
			j.uses[next.Link]--
			path = append(path, next.Link)
			at = next.To
			if loop := slices.IndexFunc(path, func(arc int32) bool { return j.model.Head(arc^1) == at }); loop >= 0 {
				path = path[:loop]
			}
		}
		j.paths[i] = path
	}
}
