// Package local improves a design of circuits by changing a link or two at a time.
package local

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/internal/builtin"
)

// Descend changes one high-usage link at a time, for as long as that helps. It
// tries the ends of the link's pieces and steps that double, since a final link
// gives up a circuit only after several on its feeders.
func Descend(d *hierarchy.Design, meter *builtin.Meter) {
	links := d.Part.HighUsage()
	for improved := true; improved; {
		improved = false
		noise := network.Tolerance * d.Score().Cost
		for _, i := range links {
			if meter.Done() {
				return
			}
			improved = improve(d, i, noise) || improved
		}
	}
}

// improve gives a link the best of its candidates, and reports whether that is a change.
func improve(d *hierarchy.Design, i int, noise float64) bool {
	now := d.Circuits(i)
	best, bestChange := now, hierarchy.Score{Cost: -noise}
	for _, circuits := range candidates(d, i) {
		if circuits == now || circuits < 0 || circuits > d.Part[i].Limit {
			continue
		}
		change := d.Set(i, circuits)
		d.Undo()
		isNoise := change.Violation != 0 && math.Abs(change.Violation) < network.Tolerance
		if change.Below(bestChange) && !isNoise {
			best, bestChange = circuits, change
		}
	}
	if best == now {
		return false
	}
	d.Set(i, best)
	d.Keep()
	return true
}

func candidates(d *hierarchy.Design, i int) []float64 {
	now, useful := d.Circuits(i), d.Useful(i)
	all := []float64{0, useful}
	for _, at := range d.Part[i].Breakpoints {
		all = append(all, math.Floor(at))
	}
	for step := 1.0; step <= reach(d, i); step *= 2 {
		all = append(all, now-step, now+step)
	}
	return all
}

// reach is the longest step that is worth a try: a few standard deviations of the traffic.
func reach(d *hierarchy.Design, i int) float64 {
	const least = 4
	return least + math.Sqrt(d.Part[i].Most)
}
