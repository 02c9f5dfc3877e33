package tree

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// climbs says when a node of the search over lines gives up on its bound and branches.
type climbs struct {
	gapLeft  float64 // a climb that leaves more of the gap has stalled
	patience int     // the stalled climbs in a row that end the node
}

var (
	rootClimbs  = climbs{gapLeft: 0.97, patience: 3} // what the root gains, every node gains
	innerClimbs = climbs{gapLeft: 0.9, patience: 1}
)

const (
	livelyFactor  = 0.1     // with longer steps than this, the root has not stalled but is still overshooting
	sureUsage     = 0.98    // a line that was the best so often is not worth flipping
	fullDoubt     = 1.01    // above any usage, so that the stake decides among links that were never in doubt
	maxTriedBytes = 1 << 24 // of roundings that are remembered
)

// lineTree is branch and bound for concave costs. Once each link has one of its
// lines, shortest paths are optimal, so it branches on links, with the bound of potentials.
type lineTree struct {
	problem    *problem.Problem
	worker     *team.Worker
	potentials *bound.Potentials
	flipper    *local.Flipper
	tried      map[string]bool
}

// SearchLines reports whether it searched the whole of a concave problem.
// Without branch it stops after the root.
func SearchLines(p *problem.Problem, worker *team.Worker, branch bool) bool {
	potentials, point := bound.NewPotentials(p, worker, averageCosts(p, worker.Best.Paths()))
	if potentials == nil || worker.Done() {
		return false
	}
	allowed := make([]bound.LineRange, len(p.Curves))
	for e := range allowed {
		if potentials.Useful(e) {
			allowed[e].To = uint8(len(p.Curves[e].Parts) - 1)
		}
	}
	t := &lineTree{
		problem:    p,
		worker:     worker,
		potentials: potentials,
		flipper:    local.NewFlipper(p, worker),
		tried:      map[string]bool{},
	}
	return t.explore(allowed, point, true, branch)
}

// averageCosts returns what a unit of load costs on each link of a routing.
func averageCosts(p *problem.Problem, paths []problem.Paths) []float64 {
	costs := make([]float64, len(p.Curves))
	for e, y := range p.LoadsOf(paths) {
		costs[e] = p.Curves[e].Slope
		if y > 0 {
			costs[e] = p.Curves[e].Cost(y) / y
		}
	}
	return costs
}

func (t *lineTree) explore(allowed []bound.LineRange, point []float64, root, branch bool) bool {
	t.worker.Count("nodes", 1)
	t.potentials.Start(point, allowed)
	link := t.tighten(allowed, root)
	if link < 0 || !branch || t.worker.Done() {
		return link < 0
	}
	point = t.potentials.Point()
	middle := (allowed[link].From + allowed[link].To) / 2
	sides := []bound.LineRange{{From: allowed[link].From, To: middle}, {From: middle + 1, To: allowed[link].To}}
	if t.likeliest(link, allowed[link]) > middle {
		slices.Reverse(sides)
	}
	for _, side := range sides {
		child := slices.Clone(allowed)
		child[link] = side
		if !t.explore(child, slices.Clone(point), false, true) {
			return false
		}
	}
	return true
}

// tighten raises the bound and removes lines while that pays. It returns the
// link to branch on, or −1 if nothing better is left.
func (t *lineTree) tighten(allowed []bound.LineRange, root bool) (link int) {
	best, effort := t.worker.Best, innerClimbs
	if root {
		effort = rootClimbs
	}
	for lastGap, stalled := math.Inf(1), 0; stalled < effort.patience; {
		value := t.potentials.Climb()
		if t.worker.Done() {
			return link
		}
		if root {
			t.worker.Raise(min(value, best.Cutoff()))
		}
		if value >= best.Cutoff() {
			return -1
		}
		link = t.fix(allowed, best.Cutoff()-value)
		t.round(allowed, root)
		if link < 0 { // round has tried the only choice left
			return -1
		}
		stalled++
		if gap := best.Cutoff() - value; gap < effort.gapLeft*lastGap || root && t.potentials.Factor() > livelyFactor {
			lastGap, stalled = gap, 0
		}
	}
	return link
}

// fix removes the lines whose excess closes the gap. It returns the most doubtful link, or −1.
func (t *lineTree) fix(allowed []bound.LineRange, gap float64) (doubtful int) {
	doubtful, most := -1, -1.0
	for e := range allowed {
		r, excess, parts := &allowed[e], t.potentials.Excess[e], t.problem.Curves[e].Parts
		for r.From < r.To && excess[r.From] >= gap {
			r.From++
		}
		for r.From < r.To && excess[r.To] >= gap {
			r.To--
		}
		stake := parts[r.To].Offset - parts[r.From].Offset
		if doubt := (fullDoubt - t.potentials.Usage[e][t.likeliest(e, *r)]) * stake; r.From < r.To && doubt > most {
			doubtful, most = e, doubt
		}
	}
	return doubtful
}

func (t *lineTree) likeliest(e int, allowed bound.LineRange) uint8 {
	best, usage := allowed.From, t.potentials.Usage[e]
	for j := best + 1; j <= allowed.To; j++ {
		if usage[j] > usage[best] {
			best = j
		}
	}
	return best
}

// round routes on each link's likeliest line, and at the root improves on that.
func (t *lineTree) round(allowed []bound.LineRange, root bool) {
	lines := make(problem.Lines, len(allowed))
	for e := range lines {
		lines[e] = t.likeliest(e, allowed[e])
	}
	if t.tried[string(lines)] {
		return
	}
	if len(t.tried)*len(lines) > maxTriedBytes {
		clear(t.tried)
	}
	t.tried[string(lines)] = true
	t.flipper.Offer(lines)
	if root {
		t.flipper.Descend(lines, func(e int) bool {
			return allowed[e].From < allowed[e].To && t.potentials.Usage[e][lines[e]] < sureUsage
		})
	}
}
