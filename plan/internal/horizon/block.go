package horizon

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

const (
	// nudge is how far beyond a capacity the next need is tried: clear of the checker's tolerance.
	nudge = 100 * network.Tolerance
	// stride thins a staircase out. Its next step lies at least this share of
	// the distance from the link's present need further on, so that steps are
	// exact where the search will look, and few in all.
	stride = 0.25
)

// block is a run of years that are to share one routing, while all other years
// keep theirs. A link's cost over the whole plan is then a function of one
// number, its need in the block's busiest year. So the best routing for the
// block is the solution of an ordinary instance with those functions as costs.
type block struct {
	first, last int
	busiest     int
	share       []float64 // by year: its traffic over the busiest year's
}

func (h *Horizon) block(first, last int) block {
	b := block{first: first, last: last, busiest: last, share: make([]float64, h.Years)}
	if h.Growth < 1 {
		b.busiest = first
	}
	for t := first; t <= last; t++ {
		b.share[t] = h.Traffic(t - b.busiest)
	}
	return b
}

// with returns a link's needs if the busiest year needs so much.
func (b block) with(needs []float64, need float64) []float64 {
	needs = slices.Clone(needs)
	for t := b.first; t <= b.last; t++ {
		needs[t] = need * b.share[t]
	}
	return needs
}

// link returns the link of the block's instance. No need can exceed most.
func (b block) link(a *account, needs []float64, most float64) network.Link {
	l := *a.link
	if a.ladder != nil {
		l.Curve = b.curve(a, needs, 0, l.Breakpoints)
		l.Equipment = b.staircase(a, needs, most)
		return l
	}
	owned := slices.Max(append([]float64{l.Owned()}, needs[:b.first]...))
	l.Curve = b.curve(a, needs, owned, slices.Concat(l.Breakpoints, needs[b.last+1:], []float64{owned}))
	if l.Equipment != nil { // as if it grew in every year or in none: the plan is priced exactly afterwards
		setup := 0.0
		for _, price := range a.prices[b.first : b.last+1] {
			setup += price * l.Equipment.SetupCost
		}
		l.Equipment = &network.Equipment{SetupCost: setup}
	}
	return l
}

// curve returns the account's curveCost as a function of the block's need. It
// is linear up to owned, and bends where a year of the block reaches a level.
func (b block) curve(a *account, needs []float64, owned float64, levels []float64) network.Curve {
	bends := []float64{owned}
	for _, level := range levels {
		for _, share := range b.share[b.first : b.last+1] {
			if level/share > owned {
				bends = append(bends, level/share)
			}
		}
	}
	slices.Sort(bends)
	bends = append(bends, 2*max(bends[len(bends)-1], slices.Max(needs))+1) // a point on the last piece
	var c network.Curve
	from, before := 0.0, a.curveCost(b.with(needs, 0))
	for _, to := range bends {
		if to <= from*(1+nudge) {
			continue
		}
		cost := a.curveCost(b.with(needs, to))
		if len(c.Slopes) > 0 {
			c.Breakpoints = append(c.Breakpoints, from)
		}
		c.Slopes = append(c.Slopes, max(0, (cost-before)/(to-from)))
		from, before = to, cost
	}
	if owned == 0 && len(c.Breakpoints) > 0 { // or the first bend would pass for existing capacity
		c.Slopes, c.Breakpoints = slices.Insert(c.Slopes, 0, c.Slopes[0]), slices.Insert(c.Breakpoints, 0, 0)
	}
	return c
}

// staircase returns the cost of the link's purchases as a function of the
// block's need, in the form of modules of which one may be bought.
func (b block) staircase(a *account, needs []float64, most float64) *network.Equipment {
	free := a.schedule(b.with(needs, 0))
	e := &network.Equipment{Modules: []network.Module{}, OneModule: true, Installed: b.reach(free)}
	present := needs[b.busiest]
	for reach := e.Installed; reach < most; {
		need := max(reach*(1+nudge), reach+stride*math.Abs(reach-present), most*network.Tolerance)
		if !fits(present, reach) {
			need = min(need, present)
		}
		o := a.schedule(b.with(needs, need))
		if o == nil && len(a.ladder.Modules) > 0 && need > reach*(1+nudge) { // the stride went past the largest module
			need = reach * (1 + nudge)
			o = a.schedule(b.with(needs, need))
		}
		if o == nil {
			break
		}
		reach = max(need, b.reach(o))
		if o.cost <= free.cost && len(e.Modules) == 0 {
			e.Installed = reach
		} else {
			e.Modules = append(e.Modules, network.Module{Capacity: reach - e.Installed, Cost: max(0, o.cost-free.cost)})
		}
	}
	return e
}

// reach returns the largest need of the block that a schedule meets.
func (b block) reach(o *order) float64 {
	reach := math.Inf(1)
	for t := b.first; t <= b.last; t++ {
		reach = min(reach, o.capacityIn(t)/b.share[t])
	}
	return reach
}
