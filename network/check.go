package network

import (
	"errors"
	"fmt"
	"math"
)

// claimTolerance lets a stated cost or load be rounded to about eight digits.
const claimTolerance = 1e-7

// Check recomputes a design from its capacities or routes alone. It returns the
// cost and each link's capacity, or an error that says why it is infeasible.
// The delay limit and max_capacity may be exceeded by a relative [Tolerance].
func Check(in *Instance, s *Solution) (cost float64, capacities []float64, err error) {
	if in.Problem == CA {
		capacities, err = s.Capacities, checkDelay(in, s)
	} else {
		capacities, err = checkRoutes(in, s)
	}
	if err != nil {
		return 0, nil, err
	}
	for i := range in.Links {
		l := &in.Links[i]
		if l.MaxCapacity != nil && capacities[i] > *l.MaxCapacity*(1+Tolerance) {
			return 0, nil, fmt.Errorf("%s needs capacity %g but cannot grow beyond %g", in.describeLink(i), capacities[i], *l.MaxCapacity)
		}
		cost += l.Cost(capacities[i])
	}
	if math.IsInf(cost, 0) {
		return 0, nil, errors.New("the cost is not finite")
	}
	return cost, capacities, nil
}

// Verify is [Check], and also tests what the solution states: its cost unless
// that is NaN, and that its bound and status agree with the cost. It cannot
// tell whether a design is optimal.
func Verify(in *Instance, s *Solution) (cost float64, capacities []float64, err error) {
	cost, capacities, err = Check(in, s)
	switch {
	case err != nil:
		err = fmt.Errorf("infeasible design: %w", err)
	case !math.IsNaN(s.Cost) && !agree(s.Cost, cost):
		err = fmt.Errorf("wrong cost: the solution states %.12g, but its design costs %.12g", s.Cost, cost)
	case !(s.LowerBound <= cost*(1+claimTolerance)):
		err = fmt.Errorf("wrong lower_bound: %.12g is above the design's cost %.12g", s.LowerBound, cost)
	case s.Status == Optimal && s.LowerBound != 0 && !agree(s.LowerBound, cost):
		err = fmt.Errorf("wrong status: optimal, but lower_bound %.12g is below the cost %.12g", s.LowerBound, cost)
	}
	return cost, capacities, err
}

func agree(stated, actual float64) bool {
	return math.Abs(stated-actual) <= claimTolerance*actual
}

// checkDelay tests Eq. 3.4 and the limit on the mean delay of Eq. 3.1.
func checkDelay(in *Instance, s *Solution) error {
	if len(s.Capacities) != len(in.Links) {
		return fmt.Errorf("%d capacities for %d links", len(s.Capacities), len(in.Links))
	}
	if len(s.Routes) > 0 {
		return errors.New("routes are given, but capacity assignment has none")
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

// checkRoutes walks every route and returns the link loads of Eq. 4.5.
func checkRoutes(in *Instance, s *Solution) ([]float64, error) {
	if len(s.Routes) != len(in.Demands) {
		return nil, fmt.Errorf("%d routes for %d demands", len(s.Routes), len(in.Demands))
	}
	loads := make([]float64, len(in.Links))
	lastUser := make([]int, len(in.Links))
	for k, route := range s.Routes {
		d := in.Demands[k]
		at := d.From
		for _, i := range route {
			switch {
			case i < 0 || i >= len(in.Links):
				return nil, fmt.Errorf("%s: its route has link index %d, but there are %d links", in.describeDemand(k), i, len(in.Links))
			case lastUser[i] == k+1:
				return nil, fmt.Errorf("%s: its route uses %s twice", in.describeDemand(k), in.describeLink(i))
			case in.Links[i].From == at:
				at = in.Links[i].To
			case in.Links[i].To == at:
				at = in.Links[i].From
			default:
				return nil, fmt.Errorf("%s: its route is at %q, where %s does not end", in.describeDemand(k), in.Nodes[at].Name, in.describeLink(i))
			}
			lastUser[i] = k + 1
			loads[i] += d.Bandwidth
		}
		// A demand of zero needs no route, and may have none to take.
		if at != d.To && (d.Bandwidth > 0 || len(route) > 0) {
			return nil, fmt.Errorf("%s: its route ends at %q", in.describeDemand(k), in.Nodes[at].Name)
		}
	}
	return loads, checkLoads(in, s.Capacities, loads)
}

func checkLoads(in *Instance, stated, loads []float64) error {
	if len(stated) > 0 && len(stated) != len(loads) {
		return fmt.Errorf("%d capacities for %d links", len(stated), len(loads))
	}
	for i, capacity := range stated {
		if !agree(capacity, loads[i]) {
			return fmt.Errorf("%s: capacity %.12g is not the load %.12g that the routes put on it", in.describeLink(i), capacity, loads[i])
		}
	}
	return nil
}
