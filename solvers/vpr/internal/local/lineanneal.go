package local

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	leastFlipGain = 1e-10  // of the cost: less may be the drift of its running sum
	leastAnyGain  = 1e-300 // so that a design of cost zero ends a descent too
	moveSteps     = 40     // the work of drawing a move

	// The first and last temperatures, in mean intercepts.
	hotLines, coldLines = 0.3, 0.02
)

// Flipper is local search for concave costs. A move gives a link another line.
type Flipper struct {
	problem *problem.Problem
	worker  *team.Worker
	design  *lineDesign
	raised  []int32 // the links at a node that have left their first line
}

// NewFlipper returns the search for a problem of at most [problem.MaxTableNodes] nodes.
func NewFlipper(p *problem.Problem, worker *team.Worker) *Flipper {
	return &Flipper{problem: p, worker: worker, design: newLineDesign(p, worker)}
}

// Offer offers the shortest paths at the lines' slopes.
func (f *Flipper) Offer(lines problem.Lines) { offerLines(f.problem, f.worker, f.design.router, lines) }

// Descend flips the links that keep accepts, one at a time, while that gains, and offers the result.
func (f *Flipper) Descend(start problem.Lines, keep func(link int) bool) {
	d := f.design
	if !d.reset(start) {
		return
	}
	for improved := true; improved; {
		improved = false
		for _, e := range d.movable {
			for j := range f.problem.Curves[e].Parts {
				if uint8(j) == d.lines[e] || !keep(e) || f.worker.Done() {
					continue
				}
				if d.try(-leastFlipGain*d.cost-leastAnyGain, flip{e, uint8(j)}) {
					improved = true
				}
			}
		}
	}
	f.Offer(d.lines)
}

// Anneal is simulated annealing from the best routing, for about that much
// work. A move flips a link, or flips one down and a neighbouring one back up.
func (f *Flipper) Anneal(random *rng.Rand, work float64) {
	p, d := f.problem, f.design
	if !d.reset(p.LinesOf(p.LoadsOf(f.worker.Best.Paths()))) {
		return
	}
	unit := 0.0
	for _, e := range d.movable {
		unit += p.Curves[e].Parts[1].Offset / float64(len(d.movable))
	}
	best, bestCost := slices.Clone(d.lines), d.cost
	start := f.worker.Used()
	for done := 0.0; done < 1 && len(d.movable) > 0 && f.worker.Going(moveSteps); done = f.shareDone(start, work) {
		e := d.movable[random.Intn(len(d.movable))]
		count := len(p.Curves[e].Parts)
		flips := []flip{{e, uint8((int(d.lines[e]) + 1 + random.Intn(count-1)) % count)}}
		if d.lines[e] == 0 && random.Intn(2) == 0 {
			flips = append(flips, f.neighbourFlip(random, e)...)
		}
		limit := -unit * hotLines * math.Pow(coldLines/hotLines, done) * math.Log(random.Float())
		if d.try(limit, flips...) && d.cost < bestCost {
			bestCost = d.cost
			copy(best, d.lines)
		}
	}
	f.Offer(best)
	if !f.worker.Done() {
		f.Descend(best, func(int) bool { return true })
	}
}

// shareDone returns how far a run has come. Against the clock the speed is known
// only once it is under way, so it cools faster if it would not end in time.
func (f *Flipper) shareDone(start, work float64) float64 {
	const inTime = 0.85 // of the time, which leaves some for the descent
	spent := f.worker.Used() - start
	if !f.worker.Budgeted() {
		work = min(work, inTime*(spent+max(f.worker.Left(), 0)))
	}
	return spent / work
}

// neighbourFlip returns a random link at one end of e to its first line, if there is one that has left it.
func (f *Flipper) neighbourFlip(random *rng.Rand, e int) []flip {
	ends := [2]int{f.problem.Instance.Links[e].From, f.problem.Instance.Links[e].To}
	f.raised = f.raised[:0]
	for _, arc := range f.design.useful[ends[random.Intn(2)]] {
		if f.design.lines[arc.Link] > 0 {
			f.raised = append(f.raised, arc.Link)
		}
	}
	if len(f.raised) == 0 {
		return nil
	}
	return []flip{{int(f.raised[random.Intn(len(f.raised))]), 0}}
}
