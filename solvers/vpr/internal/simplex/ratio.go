package simplex

import "math"

// candidate is a variable whose reduced cost changes sign as the duals move.
type candidate struct {
	variable int
	size     float64 // of its entry in the tableau row
	ratio    float64 // the step at which the sign changes
	drop     float64 // what the slope loses there, when the variable flips
}

// reach is the longest step that leaves the reduced cost within its tolerance.
func (c candidate) reach() float64 { return c.ratio + dualTolerance/c.size }

// ratioTest returns the entering variable, or -1 if the dual is unbounded, and
// the variables that go to their other bounds. It passes breakpoints for as long
// as the dual objective rises, in groups that tie within the tolerance, and takes
// the largest pivot of the last group: the bound-flipping test with Harris's
// tolerance, as in Koberstein's thesis on the dual simplex method (2005).
func (p *Problem) ratioTest() (entering int, flips []candidate) {
	// A shorter step is better than a pivot this much smaller than an earlier one.
	const unstable = 1e-4
	v := &p.pivoting
	list := p.gatherCandidates()
	entering = -1
	largest := 0.0
	for passed := 0; passed < len(list); {
		group := nextGroup(list[passed:])
		best := group[0]
		for _, c := range group {
			v.slope -= c.drop
			if c.size > best.size {
				best = c
			}
		}
		if best.size >= unstable*largest {
			entering, flips = best.variable, list[:passed]
			largest = max(largest, best.size)
		}
		if v.slope <= primalTolerance {
			return entering, flips
		}
		passed += len(group)
	}
	return -1, nil
}

// gatherCandidates lists the breakpoints up to the first that ends the rise by itself.
func (p *Problem) gatherCandidates() []candidate {
	v := &p.pivoting
	list := v.candidates[:0]
	horizon := math.Inf(1)
	for _, j := range v.approaching() {
		size := v.side[j] * v.sign * v.tableauRow[j]
		room := v.side[j] * p.reduced[j]
		if room > horizon*size {
			continue
		}
		c := candidate{int(j), size, room / size, size * (p.upper[j] - p.lower[j])}
		if c.drop >= v.slope {
			horizon = min(horizon, max(c.reach(), 0))
		}
		list = append(list, c)
	}
	v.candidates = list
	return moveToFront(list, horizon)
}

// approaching lists the variables whose reduced costs move towards zero. No
// processor can predict which they are, so the loop is written to compile
// without a branch.
func (v *pivoting) approaching() []int32 {
	const leastSize = 1e-9 // a smaller entry may be only rounding
	list, side, sign := v.list, v.side[:len(v.tableauRow)], v.sign
	n := 0
	for j, entry := range v.tableauRow {
		list[n] = int32(j)
		counts := 0
		if side[j]*sign*entry > leastSize {
			counts = 1
		}
		n += counts
	}
	return list[:n]
}

// nextGroup moves the nearest breakpoints to the front of the list, and returns them.
func nextGroup(list []candidate) []candidate {
	reach := math.Inf(1)
	for _, c := range list {
		if c.ratio < reach {
			reach = min(reach, c.reach())
		}
	}
	return moveToFront(list, max(reach, 0))
}

// moveToFront moves the breakpoints within a step to the front of the list, and returns them.
func moveToFront(list []candidate, step float64) []candidate {
	n := 0
	for i, c := range list {
		if c.ratio <= step {
			list[i], list[n] = list[n], c
			n++
		}
	}
	return list[:n]
}
