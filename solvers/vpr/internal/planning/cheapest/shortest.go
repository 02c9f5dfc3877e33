package cheapest

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// shortest finds single paths, and counts the work of all searches.
type shortest struct {
	out    graph.Graph
	arcs   int
	tree   *graph.Tree
	budget Budget

	// For hop limits: the distances within one hop less and within this many,
	// and for each number of hops the arc that improved a node.
	before, now []float64
	back        []graph.Arc
}

func newShortest(m *model.Model) shortest {
	nodes := len(m.Out)
	return shortest{
		out:    m.Out,
		arcs:   2 * len(m.Links),
		tree:   graph.NewTree(nodes),
		before: make([]float64, nodes),
		now:    make([]float64, nodes),
	}
}

// grow is Dijkstra's algorithm, up to a target or, for -1, everywhere.
func (s *shortest) grow(tree *graph.Tree, g graph.Graph, price []float64, source, target int32) {
	tree.GrowTo(g, price, int(source), int(target))
	const perNode = 8 // for the heap
	s.budget.Spend(len(g) + len(tree.Order)*(perNode+s.arcs/len(g)))
}

// path returns the demand's cheapest path within its hop limit, in the memory
// of the given one, and its price, which is +Inf if there is none.
func (s *shortest) path(path []int32, d *model.Demand, price []float64) ([]int32, float64) {
	s.grow(s.tree, s.out, price, d.From, d.To)
	least := s.tree.Dist[d.To]
	if math.IsInf(least, 1) {
		return path[:0], least
	}
	path = s.tree.Path(path[:0], int(d.To))
	if withinHops(d, path) {
		return path, least
	}
	return s.bellmanFord(path[:0], d, price)
}

// bellmanFord runs one round for each hop. Only strict improvements count, so
// the path has no loop.
func (s *shortest) bellmanFord(path []int32, d *model.Demand, price []float64) ([]int32, float64) {
	const unchanged = -1
	nodes := len(s.out)
	s.back = slices.Grow(s.back[:0], d.Hops*nodes)[:d.Hops*nodes]
	for v := range s.now {
		s.now[v] = math.Inf(1)
	}
	s.now[d.From] = 0
	for hop := range d.Hops {
		copy(s.before, s.now)
		back := s.back[hop*nodes:][:nodes]
		for v := range back {
			back[v].To = unchanged
		}
		for u, arcs := range s.out {
			for _, a := range arcs {
				if distance := s.before[u] + price[a.Link]; distance < s.now[a.To] {
					s.now[a.To] = distance
					back[a.To] = graph.Arc{To: int32(u), Link: a.Link}
				}
			}
		}
	}
	s.budget.Spend(d.Hops * s.arcs)
	at := d.To
	for hop := d.Hops - 1; hop >= 0; hop-- {
		if a := s.back[hop*nodes+int(at)]; a.To != unchanged {
			path = append(path, a.Link)
			at = a.To
		}
	}
	slices.Reverse(path)
	return path, s.now[d.To]
}
