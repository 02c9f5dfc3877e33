package local

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// tie is the factor within which a distance counts as equal to another.
const tie = 1 + problem.Rounding

// lineDesign is one line for each concave link. It costs the lines' intercepts
// plus the shortest paths at their slopes. It keeps all distances, and repairs
// only those that a change of line affects.
type lineDesign struct {
	problem *problem.Problem
	meter   work.Meter
	router  *paths.Router
	useful  graph.Graph // without links that are never on a shortest path
	movable []int       // the useful links with several lines
	traffic [][]float64

	lines  problem.Lines
	length []float64
	dist   [][]float64
	cost   float64

	undo      []oldDistance
	near, far []int32
	lost      []int32
	before    []float64 // by lost node: its distance before the repair
}

type oldDistance struct {
	a, b int32
	dist float64
}

// flip is one link's change of line.
type flip struct {
	link int
	line uint8
}

func newLineDesign(p *problem.Problem, meter work.Meter) *lineDesign {
	nodes := len(p.Out)
	f := &lineDesign{problem: p, meter: meter, router: paths.NewRouter(p.Network, meter), before: make([]float64, nodes)}
	ceiling := f.router.Distances(p.GreatestSlopes())
	f.useful = graph.New(nodes, p.Instance.Links, func(e int) bool {
		useful := ceiling == nil || p.Curves[e].Least <= ceiling[p.Instance.Links[e].From][p.Instance.Links[e].To]
		if useful && len(p.Curves[e].Parts) > 1 {
			f.movable = append(f.movable, e)
		}
		return useful
	})
	for range nodes {
		f.traffic = append(f.traffic, make([]float64, nodes))
	}
	for _, d := range p.Demands {
		f.traffic[d.From][d.To] += d.Bandwidth
		f.traffic[d.To][d.From] += d.Bandwidth
	}
	return f
}

// reset reports false if time is up, and the design is then of no use.
func (f *lineDesign) reset(lines problem.Lines) bool {
	p := f.problem
	f.meter.Spend(p.TableSteps())
	f.lines = slices.Clone(lines)
	f.length = p.SlopesOf(lines)
	f.dist = f.router.Distances(f.length)
	if f.dist == nil {
		return false
	}
	f.cost = 0
	for e, j := range lines {
		f.cost += p.Curves[e].Parts[j].Offset
	}
	for _, d := range p.Demands {
		f.cost += d.Bandwidth * f.dist[d.From][d.To]
	}
	return true
}

// try makes the flips, and takes them back unless they add less than limit to the cost.
func (f *lineDesign) try(limit float64, flips ...flip) bool {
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
		f.lines[x.link], f.length[x.link] = x.line, f.problem.Curves[x.link].Parts[x.line].Slope
	}
	f.cost = before
	return false
}

func (f *lineDesign) set(x flip) {
	parts, ends := f.problem.Curves[x.link].Parts, &f.problem.Instance.Links[x.link]
	old, length := f.length[x.link], parts[x.line].Slope
	f.cost += parts[x.line].Offset - parts[f.lines[x.link]].Offset
	f.lines[x.link], f.length[x.link] = x.line, length

	shorter, du, dv := min(old, length), f.dist[ends.From], f.dist[ends.To]
	if overlap := f.findSides(du, dv, shorter); overlap && length > old {
		f.refresh()
		return
	}
	near, far := f.near, f.far
	f.meter.Spend(2*len(du) + 2*len(near)*len(far) + 20)
	if len(far) > len(near) {
		near, far, du, dv = far, near, dv, du
	}
	for _, a := range near {
		f.lost = f.lost[:0]
		for _, b := range far {
			if through := du[a] + shorter + dv[b]; length < old && through < f.dist[a][b] {
				f.change(a, b, f.dist[a][b], through)
			} else if length > old && a != b && through <= f.dist[a][b]*tie {
				f.lost = append(f.lost, b)
			}
		}
		f.repair(a)
	}
}

// findSides lists the nodes that reach a link's end v through its end u, and those
// that reach u through v. Only paths between the two sides can change. It reports
// whether a node is on both.
func (f *lineDesign) findSides(du, dv []float64, length float64) (overlap bool) {
	near, far := f.near[:0], f.far[:0]
	for n := range du {
		if math.IsInf(du[n], 1) {
			continue
		}
		isNear := du[n]+length <= dv[n]*tie
		if isNear {
			near = append(near, int32(n))
		}
		if dv[n]+length <= du[n]*tie {
			far = append(far, int32(n))
			overlap = overlap || isNear
		}
	}
	f.near, f.far = near, far
	return overlap
}

// refresh finds all distances again. A link of length zero has no two sides to repair between.
func (f *lineDesign) refresh() {
	f.meter.Spend(f.problem.TableSteps())
	for a, row := range f.router.Distances(f.length) {
		for b, dist := range row[:a] {
			if dist != f.dist[a][b] {
				f.change(int32(a), int32(b), f.dist[a][b], dist)
			}
		}
	}
}

func (f *lineDesign) change(a, b int32, from, to float64) {
	f.undo = append(f.undo, oldDistance{a, b, from})
	f.cost += f.traffic[a][b] * (to - from)
	f.dist[a][b], f.dist[b][a] = to, to
}

// repair finds the distances from a to the lost nodes again, by Dijkstra's algorithm among them.
func (f *lineDesign) repair(a int32) {
	dist, steps := f.dist[a], 0
	for _, b := range f.lost {
		f.before[b], dist[b] = dist[b], math.Inf(1)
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
			if d := dist[b] + f.length[arc.Link]; d < dist[arc.To]*(1-problem.Rounding) {
				dist[arc.To] = d
			}
		}
		f.change(a, b, f.before[b], dist[b])
		steps += 2*len(f.useful[b]) + len(left)
	}
	f.meter.Spend(steps)
}
