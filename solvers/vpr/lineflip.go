package vpr

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
)

// lineFlipper is local search for concave costs. Its state is one line per link,
// which costs the lines' intercepts plus the shortest paths at their slopes. It
// keeps all distances, and repairs only those that a change of line affects.
type lineFlipper struct {
	*worker
	useful  graph.Graph // without links that are never on a shortest path
	movable []int
	traffic [][]float64

	lines  []uint8
	length []float64
	dist   [][]float64
	cost   float64

	undo        []oldDistance
	sides       [2][]int32
	lost, fresh []int32
}

type oldDistance struct {
	a, b int32
	dist float64
}

func (w *worker) newLineFlipper() *lineFlipper {
	ceiling := w.distances(w.each(func(l *link) float64 { return l.most }))
	f := &lineFlipper{worker: w}
	f.useful = graph.New(len(w.graph), w.in.Links, func(e int) bool {
		useful := w.links[e].least <= ceiling[w.in.Links[e].From][w.in.Links[e].To]
		if useful && len(w.links[e].parts) > 1 {
			f.movable = append(f.movable, e)
		}
		return useful
	})
	for range w.graph {
		f.traffic = append(f.traffic, make([]float64, len(w.graph)))
	}
	for _, k := range w.demands {
		d := w.in.Demands[k]
		f.traffic[d.From][d.To] += d.Bandwidth
		f.traffic[d.To][d.From] += d.Bandwidth
	}
	return f
}

func (w *worker) slopesOf(lines []uint8) []float64 {
	length := make([]float64, len(lines))
	for e, j := range lines {
		length[e] = w.links[e].parts[j].slope
	}
	return length
}

// linesOf returns the line that each link's load is on.
func (w *worker) linesOf(load []float64) []uint8 {
	lines := make([]uint8, len(load))
	for e, y := range load {
		for j, part := range w.links[e].parts {
			if part.cost(y) < w.links[e].parts[lines[e]].cost(y) {
				lines[e] = uint8(j)
			}
		}
	}
	return lines
}

// offerLines offers the shortest paths at the lines' slopes.
func (w *worker) offerLines(lines []uint8) {
	length, load := w.slopesOf(lines), make([]float64, len(lines))
	w.meter.Spend(w.steps)
	if w.loads(length, load); costOf(w.in, load) < w.best.cutoff()*(1+slack) {
		w.offer(w.routes(length))
	}
}

func (f *lineFlipper) reset(lines []uint8) {
	f.meter.Spend(len(f.graph) * f.treeSteps())
	f.lines, f.length, f.cost = slices.Clone(lines), f.slopesOf(lines), 0
	f.dist = f.distances(f.length)
	for e, j := range lines {
		f.cost += f.links[e].parts[j].offset
	}
	for _, k := range f.demands {
		d := f.in.Demands[k]
		f.cost += d.Bandwidth * f.dist[d.From][d.To]
	}
}

// flip is one link's change of line.
type flip struct {
	link int
	line uint8
}

// try makes the flips, and takes them back unless they add less than limit to the cost.
func (f *lineFlipper) try(limit float64, flips ...flip) bool {
	before := f.cost
	f.undo = f.undo[:0]
	for i, x := range flips {
		flips[i].line = f.lines[x.link]
		f.set(x)
	}
	if f.cost-before < limit {
		return true
	}
	for _, old := range slices.Backward(f.undo) {
		f.dist[old.a][old.b], f.dist[old.b][old.a] = old.dist, old.dist
	}
	for _, x := range slices.Backward(flips) {
		f.lines[x.link], f.length[x.link] = x.line, f.links[x.link].parts[x.line].slope
	}
	f.cost = before
	return false
}

func (f *lineFlipper) set(x flip) {
	parts, u, v := f.links[x.link].parts, f.in.Links[x.link].From, f.in.Links[x.link].To
	old, length := f.length[x.link], parts[x.line].slope
	f.cost += parts[x.line].offset - parts[f.lines[x.link]].offset
	f.lines[x.link], f.length[x.link] = x.line, length

	// Only paths between the nodes that reach v through u and those that reach u through v can change.
	shorter, du, dv := min(old, length), f.dist[u], f.dist[v]
	near, far, overlap := f.sides[0][:0], f.sides[1][:0], false
	for n := range du {
		if math.IsInf(du[n], 1) {
			continue
		}
		if du[n]+shorter <= dv[n]*(1+1e-12) {
			near = append(near, int32(n))
		}
		if dv[n]+shorter <= du[n]*(1+1e-12) {
			far, overlap = append(far, int32(n)), overlap || du[n]+shorter <= dv[n]*(1+1e-12)
		}
	}
	if overlap && length > old {
		f.refresh()
		return
	}
	f.sides = [2][]int32{near, far}
	f.meter.Spend(2*len(du) + 2*len(near)*len(far) + 20)
	if len(far) > len(near) {
		near, far, du, dv = far, near, dv, du
	}
	for _, a := range near {
		f.lost = f.lost[:0]
		for _, b := range far {
			if through := du[a] + shorter + dv[b]; length < old && through < f.dist[a][b] {
				f.change(a, b, f.dist[a][b], through)
			} else if length > old && a != b && through <= f.dist[a][b]*(1+1e-12) {
				f.lost = append(f.lost, b)
			}
		}
		f.repair(a)
	}
}

// refresh finds all distances again. A link of length zero has no two sides to repair between.
func (f *lineFlipper) refresh() {
	f.meter.Spend(len(f.graph) * f.treeSteps())
	for a, row := range f.distances(f.length) {
		for b, dist := range row[:a] {
			if dist != f.dist[a][b] {
				f.change(int32(a), int32(b), f.dist[a][b], dist)
			}
		}
	}
}

func (f *lineFlipper) change(a, b int32, from, to float64) {
	f.undo = append(f.undo, oldDistance{a, b, from})
	f.cost += f.traffic[a][b] * (to - from)
	f.dist[a][b], f.dist[b][a] = to, to
}

// repair finds the distances from a to the lost nodes again, by Dijkstra's algorithm among them.
func (f *lineFlipper) repair(a int32) {
	dist, old, steps := f.dist[a], f.wanted, 0
	for _, b := range f.lost {
		old[b], dist[b] = dist[b], math.Inf(1)
	}
	for _, b := range f.lost {
		for _, arc := range f.useful[b] {
			if d := dist[arc.To] + f.length[arc.Link]; d < dist[b] {
				dist[b] = d
			}
		}
	}
	for left := f.lost; len(left) > 0; left = left[1:] {
		for i, b := range left {
			if dist[b] < dist[left[0]] {
				left[0], left[i] = b, left[0]
			}
		}
		b := left[0]
		for _, arc := range f.useful[b] {
			if d := dist[b] + f.length[arc.Link]; d < dist[arc.To]*(1-1e-12) {
				dist[arc.To] = d
			}
		}
		f.change(a, b, old[b], dist[b])
		old[b], steps = 0, steps+2*len(f.useful[b])+len(left)
	}
	f.meter.Spend(steps)
}
