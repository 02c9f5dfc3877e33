package network

import (
	"errors"
	"fmt"
	"math"
)

// claimTolerance lets a stated cost or load be rounded to about eight digits.
const claimTolerance = 1e-7

// Design is what the checker makes of a solution. The slices follow the order of links.
type Design struct {
	Cost     float64
	Constant float64 // the part of Cost that every design pays
	Moving   float64 // the part of Cost that is paid for leaving current routes

	Loads      []float64 // routing only: the traffic, with that of protection or of the worst failure
	Capacities []float64 // installed and bought where there are modules, and otherwise needed
	Modules    [][]int   // how many of each module are bought; nil if no link has modules

	Offered  []Traffic // circuit dimensioning only: a link's own traffic and the overflow to it
	Blocking []float64 // circuit dimensioning only: the share of that which it loses
}

// Audit recomputes a design from its capacities, or from its routes or metrics and its
// modules, or returns an error that says why it is infeasible. Where no modules
// are given it buys the cheapest that fit. Limits on delay, blocking and
// capacity may be exceeded by a relative [Tolerance].
func Audit(in *Instance, s *Solution) (*Design, error) {
	d := &Design{Capacities: s.Capacities}
	var err error
	switch in.Problem {
	case CA:
		err = checkDelay(in, s)
	case CD:
		err = d.checkBlocking(in, s)
	default:
		err = d.equip(in, s)
	}
	if err != nil {
		return nil, err
	}
	for i := range in.Links {
		l, needed := &in.Links[i], d.Needed(in, i)
		if l.MaxCapacity != nil && !fits(needed, *l.MaxCapacity) {
			return nil, fmt.Errorf("%s needs capacity %g but cannot grow beyond %g", in.describeLink(i), needed, *l.MaxCapacity)
		}
		d.Cost += l.Cost(needed)
		if l.Equipment != nil {
			d.Cost += d.equipmentCost(in, i)
			d.Constant += l.Equipment.InstalledCost
		}
	}
	for k, route := range s.Routes {
		if in.Moves(k, route) {
			d.Moving += in.MoveCost(k)
		}
	}
	if d.Cost += d.Moving; math.IsInf(d.Cost, 0) {
		return nil, errors.New("the cost is not finite")
	}
	return d, nil
}

// Needed returns the capacity that link i needs.
func (d *Design) Needed(in *Instance, i int) float64 {
	if d.Loads == nil {
		return d.Capacities[i]
	}
	return d.Loads[i] / in.Utilization()
}

// LinkCost returns link i's part of the cost, its constant included.
func (d *Design) LinkCost(in *Instance, i int) float64 {
	return in.Links[i].Cost(d.Needed(in, i)) + d.equipmentCost(in, i)
}

// Confirm tests what a solution states against its design: its cost unless that
// is NaN, and that its bound and status agree with the cost. It cannot tell
// whether a design is optimal.
func (d *Design) Confirm(s *Solution) error {
	switch {
	case !math.IsNaN(s.Cost) && !agree(s.Cost, d.Cost):
		return fmt.Errorf("wrong cost: the solution states %.12g, but its design costs %.12g", s.Cost, d.Cost)
	case !(s.LowerBound <= d.Cost*(1+claimTolerance)):
		return fmt.Errorf("wrong lower_bound: %.12g is above the design's cost %.12g", s.LowerBound, d.Cost)
	case s.Status == Optimal && s.LowerBound != 0 && !agree(s.LowerBound, d.Cost):
		return fmt.Errorf("wrong status: optimal, but lower_bound %.12g is below the cost %.12g", s.LowerBound, d.Cost)
	}
	return nil
}

// Check is [Audit], but returns only the cost and each link's capacity.
func Check(in *Instance, s *Solution) (cost float64, capacities []float64, err error) {
	d, err := Audit(in, s)
	if err != nil {
		return 0, nil, err
	}
	return d.Cost, d.Capacities, nil
}

// Verify is [Check], and then [Design.Confirm].
func Verify(in *Instance, s *Solution) (cost float64, capacities []float64, err error) {
	d, err := Audit(in, s)
	if err != nil {
		return 0, nil, fmt.Errorf("infeasible design: %w", err)
	}
	return d.Cost, d.Capacities, d.Confirm(s)
}

func fits(needed, capacity float64) bool { return needed <= capacity*(1+Tolerance) }

func agree(stated, actual float64) bool {
	return math.Abs(stated-actual) <= claimTolerance*actual
}

// checkDelay tests Eq. 3.4 and the limit on the mean delay of Eq. 3.1.
func checkDelay(in *Instance, s *Solution) error {
	if len(s.Capacities) != len(in.Links) {
		return fmt.Errorf("%d capacities for %d links", len(s.Capacities), len(in.Links))
	}
	if len(s.Routes)+len(s.Backups)+len(s.Flows) > 0 {
		return errors.New("routes are given, but capacity assignment has none")
	}
	if len(s.Modules) > 0 {
		return errors.New("modules are given, but capacity assignment has none")
	}
	queued := 0.0
	for i, capacity := range s.Capacities {
		switch flow := in.Links[i].Flow; {
		case !(capacity >= 0) || math.IsInf(capacity, 0):
			return fmt.Errorf("%s: capacity %g is negative or not finite", in.describeLink(i), capacity)
		case flow == 0:
		case capacity <= flow:
			return fmt.Errorf("%s: capacity %g does not exceed the flow %g", in.describeLink(i), capacity, flow)
		default:
			queued += flow / (capacity - flow)
		}
	}
	if delay := queued / in.PacketRate; delay > in.MaxDelay*(1+Tolerance) {
		return fmt.Errorf("the mean delay %.12g s exceeds max_delay %g s", delay, in.MaxDelay)
	}
	return nil
}

// checkBlocking follows the overflow from link to link, and tests the blocking
// of every final link (§2.5.1).
func (d *Design) checkBlocking(in *Instance, s *Solution) error {
	if len(s.Capacities) != len(in.Links) {
		return fmt.Errorf("%d capacities for %d links", len(s.Capacities), len(in.Links))
	}
	if len(s.Routes)+len(s.Backups)+len(s.Flows)+len(s.Modules) > 0 {
		return errors.New("routes or modules are given, but circuit dimensioning has none")
	}
	d.Offered, d.Blocking = make([]Traffic, len(in.Links)), make([]float64, len(in.Links))
	for i, circuits := range s.Capacities {
		if !(circuits >= 0) || math.IsInf(circuits, 0) || circuits != math.Trunc(circuits) {
			return fmt.Errorf("%s: capacity %v is not a whole number of circuits, 0 or more", in.describeLink(i), circuits)
		}
		d.Offered[i].Mean = in.Links[i].Circuits.Traffic
	}
	for _, i := range in.OverflowOrder() {
		c, circuits := in.Links[i].Circuits, s.Capacities[i]
		group := NewGroup(d.Offered[i])
		d.Blocking[i] = group.Blocking(circuits)
		if c.Final() && !c.Allows(d.Blocking[i]) {
			return fmt.Errorf("%s: the blocking %.9g exceeds max_blocking %g, with %g circuits for %.6g Erlangs",
				in.describeLink(i), d.Blocking[i], c.MaxBlocking, circuits, d.Offered[i].Mean)
		}
		lost := group.Overflow(circuits)
		for _, next := range c.Overflow {
			d.Offered[next] = d.Offered[next].Plus(lost)
		}
	}
	return nil
}
