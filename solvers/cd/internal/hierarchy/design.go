package hierarchy

import (
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
)

// Design gives each high-usage link of a part some circuits, and each final link
// the fewest that it then needs, up to its limit. More would never cost less,
// and what a final link has affects no other.
type Design struct {
	Part  Part
	meter *builtin.Meter
	links []state
	lost  []network.Traffic

	before  []saved // what has changed since the last Keep or Undo
	pending []int   // links whose feeders have changed, in rising order
}

type state struct {
	circuits  float64
	group     network.Group
	violation float64 // ln(blocking/max_blocking) of a final link whose limit is too low, and else zero
}

type saved struct {
	link  int
	state state
	lost  network.Traffic
}

// Score measures a design, or a change to one.
type Score struct {
	Violation float64 // zero for a feasible design
	Cost      float64
}

// Plus adds two changes.
func (s Score) Plus(other Score) Score {
	return Score{Violation: s.Violation + other.Violation, Cost: s.Cost + other.Cost}
}

// Below reports whether the score is the better one. Feasibility comes first.
func (s Score) Below(other Score) bool {
	if s.Violation != other.Violation {
		return s.Violation < other.Violation
	}
	return s.Cost < other.Cost
}

// NewDesign completes whole numbers of circuits. Those of final links serve as guesses.
func NewDesign(part Part, circuits []float64, meter *builtin.Meter) *Design {
	d := &Design{Part: part, meter: meter, links: make([]state, len(part)), lost: make([]network.Traffic, len(part))}
	for i := range part {
		d.links[i].circuits = min(circuits[i], part[i].Limit)
		d.settle(i)
	}
	return d
}

// settle recomputes a link from its feeders.
func (d *Design) settle(i int) {
	l, s := &d.Part[i], &d.links[i]
	d.meter.Spend(GroupUses * l.Steps())
	s.group = network.NewGroup(l.Offered(d.lost))
	if !l.Final() {
		d.lost[i] = s.group.Overflow(s.circuits)
		return
	}
	s.circuits, s.violation = l.Needed(s.group, s.circuits), 0
	if s.circuits > l.Limit {
		s.circuits, s.violation = l.Limit, math.Log(s.group.Blocking(l.Limit)/l.MaxBlocking)
	}
}

// Set gives a high-usage link so many circuits, follows its overflow to the
// final links, and returns the change. [Design.Undo] takes it back.
func (d *Design) Set(i int, circuits float64) (change Score) {
	l, s := &d.Part[i], &d.links[i]
	d.touch(i)
	d.meter.Spend(l.Steps())
	change.Cost = l.Cost(circuits) - l.Cost(s.circuits)
	s.circuits, d.lost[i] = circuits, s.group.Overflow(circuits)
	for len(d.pending) > 0 {
		next := d.pending[0]
		d.pending = slices.Delete(d.pending, 0, 1)
		old := d.scoreOf(next)
		d.touch(next)
		d.settle(next)
		fresh := d.scoreOf(next)
		change = change.Plus(Score{Violation: fresh.Violation - old.Violation, Cost: fresh.Cost - old.Cost})
	}
	return change
}

// touch saves a link that is about to change, and marks those that it overflows to.
func (d *Design) touch(i int) {
	d.before = append(d.before, saved{i, d.links[i], d.lost[i]})
	for _, next := range d.Part[i].Next {
		if at, marked := slices.BinarySearch(d.pending, next); !marked {
			d.pending = slices.Insert(d.pending, at, next)
		}
	}
}

// Keep accepts the changes so far.
func (d *Design) Keep() { d.before = d.before[:0] }

// Undo takes back the changes since the last [Design.Keep].
func (d *Design) Undo() {
	for _, s := range slices.Backward(d.before) {
		d.links[s.link], d.lost[s.link] = s.state, s.lost
	}
	d.Keep()
}

func (d *Design) scoreOf(i int) Score {
	return Score{Violation: d.links[i].violation, Cost: d.Part[i].Cost(d.links[i].circuits)}
}

// Score adds up all links.
func (d *Design) Score() (total Score) {
	for i := range d.links {
		total = total.Plus(d.scoreOf(i))
	}
	return total
}

// Cost returns the cost of a feasible design, and +Inf for any other.
func (d *Design) Cost() float64 {
	score := d.Score()
	if score.Violation > 0 {
		return math.Inf(1)
	}
	return score.Cost
}

// Violated returns the first final link whose limit is too low, or nil.
func (d *Design) Violated() *Link {
	if i := slices.IndexFunc(d.links, func(s state) bool { return s.violation > 0 }); i >= 0 {
		return &d.Part[i]
	}
	return nil
}

// Circuits returns those of link i.
func (d *Design) Circuits(i int) float64 { return d.links[i].circuits }

// AllCircuits returns a copy of those of every link.
func (d *Design) AllCircuits() []float64 {
	all := make([]float64, len(d.links))
	for i := range all {
		all[i] = d.links[i].circuits
	}
	return all
}

// Useful returns the most circuits that link i may have and can use.
func (d *Design) Useful(i int) float64 { return min(d.links[i].group.Useful(), d.Part[i].Limit) }
