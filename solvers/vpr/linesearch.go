package vpr

import (
	"math"
	"slices"
)

// lineSearch is branch and bound for concave costs. Once each link has one of
// its lines, shortest paths are optimal, so it branches on links, with the
// bound of potentials.
type lineSearch struct {
	*potentials
	flipper *lineFlipper
	tried   map[string]bool
}

// searchLines reports whether it searched the whole problem.
func (w *worker) searchLines(branch bool) bool {
	paths, _, _ := w.best.get()
	lengths := loadsOf(w.in, paths)
	for e, y := range lengths { // start from average costs
		if lengths[e] = w.links[e].slope; y > 0 {
			lengths[e] = w.links[e].cost(y) / y
		}
	}
	p, point := w.newPotentials(lengths)
	if p == nil || w.meter.Done() {
		return false
	}
	allowed := make([]lineRange, len(w.links))
	for e := range allowed {
		if len(p.eligible[e]) > 0 {
			allowed[e].to = uint8(len(w.links[e].parts) - 1)
		}
	}
	s := &lineSearch{potentials: p, flipper: w.newLineFlipper(), tried: map[string]bool{}}
	return s.explore(allowed, point, true, branch)
}

func (s *lineSearch) explore(allowed []lineRange, point []float64, root, branch bool) bool {
	s.allowed = allowed
	a := newAscent(point, s.scale, nil, nil, pace{factor: 1, momentum: 0.9, patience: 15})
	progress, patience := 0.9, 1
	if root {
		progress, patience = 0.97, 3
	}
	link := 0
	for lastGap, stalled := math.Inf(1), 0; stalled < patience; {
		bound := s.climb(a, 30)
		if s.meter.Done() {
			return false
		}
		if root {
			s.best.raise(min(bound, s.best.cutoff()))
		}
		if bound >= s.best.cutoff() {
			return true
		}
		link = s.fix(s.best.cutoff() - bound)
		if s.round(root); link < 0 { // round has tried the only choice left
			return true
		}
		gap := s.best.cutoff() - bound
		if stalled++; gap < progress*lastGap || root && a.factor > 0.1 {
			lastGap, stalled = gap, 0
		}
	}
	if !branch {
		return false
	}
	middle := (allowed[link].from + allowed[link].to) / 2
	sides := []lineRange{{allowed[link].from, middle}, {middle + 1, allowed[link].to}}
	if s.likeliest(link) > middle {
		slices.Reverse(sides)
	}
	for _, side := range sides {
		child := slices.Clone(allowed)
		if child[link] = side; !s.explore(child, slices.Clone(a.best), false, true) {
			return false
		}
	}
	return true
}

// fix removes the lines whose excess closes the gap. It returns the most doubtful link, or −1.
func (s *lineSearch) fix(gap float64) (doubtful int) {
	doubtful, most := -1, -1.0
	for e := range s.allowed {
		r := &s.allowed[e]
		for r.from < r.to && s.excess[e][r.from] >= gap {
			r.from++
		}
		for r.from < r.to && s.excess[e][r.to] >= gap {
			r.to--
		}
		stake := s.links[e].parts[r.to].offset - s.links[e].parts[r.from].offset
		if doubt := (1.01 - s.usage[e][s.likeliest(e)]) * stake; r.from < r.to && doubt > most {
			doubtful, most = e, doubt
		}
	}
	return doubtful
}

func (s *lineSearch) likeliest(e int) uint8 {
	best := s.allowed[e].from
	for j := best + 1; j <= s.allowed[e].to; j++ {
		if s.usage[e][j] > s.usage[e][best] {
			best = j
		}
	}
	return best
}

// round routes on each link's likeliest line, and at the root improves on that.
func (s *lineSearch) round(root bool) {
	lines := make([]uint8, len(s.links))
	for e := range lines {
		lines[e] = s.likeliest(e)
	}
	if s.tried[string(lines)] {
		return
	}
	if len(s.tried)*len(lines) > 1<<24 {
		clear(s.tried)
	}
	s.tried[string(lines)] = true
	if s.flipper.offerLines(lines); root {
		s.flipper.reset(lines)
		s.flipper.descend(func(e int) bool { return s.allowed[e].from < s.allowed[e].to && s.usage[e][lines[e]] < 0.98 })
	}
}
