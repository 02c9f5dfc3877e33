package paths

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// spent is what a label has used of a demand's limits. What has no limit stays at zero.
type spent struct {
	km      float64
	hops    int32
	earlier int32 // the label that was settled at its node before it
}

func (s *spent) within(other *spent) bool { return s.hops <= other.hops && s.km <= other.km }

// limited is [Finder.Shortest] under limits on hops and km. A node is settled again when a dearer
// path reaches it with more left of either, and a path is dropped once the rest of the way cannot fit.
func (f *Finder) limited(d *problem.Demand, length Length, scale, limit float64) ([]int32, float64) {
	ahead := f.distancesTo(d.To)
	var hopsAhead, kmAhead []float64
	if d.Hops > 0 {
		hopsAhead = f.hopsTo(d.To)
	}
	if d.Reach > 0 {
		kmAhead = f.KmTo(d.To)
	}
	f.begin(d.From)
	f.spent = append(f.spent[:0], spent{})
	for f.heap.Len() > 0 {
		index, _ := f.heap.Pop()
		here, state := f.labels[index], &f.nodes[f.labels[index].node]
		if f.outdone(state, &f.spent[index]) {
			continue
		}
		f.spent[index].earlier, state.settled = state.settled, index
		if here.node == d.To {
			return f.trace(index), here.dist
		}
		arcs := f.problem.Out[here.node]
		f.steps += work.Node + work.Price*len(arcs)
		for _, a := range arcs {
			used := f.spent[index]
			if hopsAhead != nil {
				if used.hops++; float64(used.hops)+hopsAhead[a.To] > float64(d.Hops) {
					continue
				}
			}
			if kmAhead != nil {
				if used.km += f.problem.Km[a.Link]; used.km+kmAhead[a.To] > d.Reach {
					continue
				}
			}
			next := f.node(a.To)
			if f.outdone(next, &used) || f.deadEnd[a.To] && a.To != d.To {
				continue
			}
			dist := here.dist + length(a.Link)
			key := dist + scale*ahead[a.To]
			if !(key < limit) || dist >= next.dist && f.spent[next.shortest].within(&used) {
				continue
			}
			if dist <= next.dist {
				next.dist, next.shortest = dist, int32(len(f.labels))
			}
			f.push(key, label{dist: dist, node: a.To, parent: index, arcUsed: a.Link})
			f.spent = append(f.spent, used)
		}
	}
	return nil, math.Inf(1)
}

// outdone reports whether a label that is settled at a node has used no more.
func (f *Finder) outdone(node *nodeState, used *spent) bool {
	for at := node.settled; at != unsettled; at = f.spent[at].earlier {
		if f.spent[at].within(used) {
			return true
		}
	}
	return false
}
