package vpr

import (
	"math"
	"slices"
)

// descend flips the links that keep accepts, one at a time, while that gains, and offers the result.
func (f *lineFlipper) descend(keep func(link int) bool) {
	for improved := true; improved; {
		improved = false
		for _, e := range f.movable {
			for j := range f.links[e].parts {
				if uint8(j) != f.lines[e] && keep(e) && !f.meter.Done() && f.try(-1e-10*f.cost-1e-300, flip{e, uint8(j)}) {
					improved = true
				}
			}
		}
	}
	f.offerLines(f.lines)
}

// anneal is simulated annealing from the best routing, for about that much
// work. A move flips a link, or flips one down and a neighbouring one back up.
func (f *lineFlipper) anneal(work float64) {
	paths, _, _ := f.best.get()
	f.reset(f.linesOf(loadsOf(f.in, paths)))
	unit := 0.0
	for _, e := range f.movable {
		unit += f.links[e].parts[1].offset / float64(len(f.movable))
	}
	best, bestCost, start := slices.Clone(f.lines), f.cost, f.meter.Used()
	const hot, cold = 0.3, 0.02 // temperatures, in mean intercepts
	for done := 0.0; done < 1 && len(f.movable) > 0 && f.going(40); done = (f.meter.Used() - start) / work {
		e := f.movable[f.random.Intn(len(f.movable))]
		count := len(f.links[e].parts)
		flips := []flip{{e, uint8((int(f.lines[e]) + 1 + f.random.Intn(count-1)) % count)}}
		if f.lines[e] == 0 && f.random.Intn(2) == 0 {
			flips = append(flips, f.neighbourFlip(e)...)
		}
		limit := -unit * hot * math.Pow(cold/hot, done) * math.Log(f.random.Float())
		if f.try(limit, flips...) && f.cost < bestCost {
			bestCost = f.cost
			copy(best, f.lines)
		}
	}
	if f.offerLines(best); !f.meter.Done() {
		f.reset(best)
		f.descend(func(int) bool { return true })
	}
}

// neighbourFlip returns a random link at one end of e to its first line, if there is one that has left it.
func (f *lineFlipper) neighbourFlip(e int) []flip {
	ends := [2]int{f.in.Links[e].From, f.in.Links[e].To}
	f.fresh = f.fresh[:0]
	for _, arc := range f.useful[ends[f.random.Intn(2)]] {
		if f.lines[arc.Link] > 0 {
			f.fresh = append(f.fresh, arc.Link)
		}
	}
	if len(f.fresh) == 0 {
		return nil
	}
	return []flip{{int(f.fresh[f.random.Intn(len(f.fresh))]), 0}}
}
