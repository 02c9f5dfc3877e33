package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// walker follows paths, and adds up their traffic. A lane is what a load is
// reckoned on: a link, or under duplex one direction of it.
type walker struct {
	in     *Instance
	lanes  int       // of each link
	load   []float64 // by lane
	seenIn []int     // for each link, the last walk that used it
	walks  int
	path   []int32 // the lanes of the last walk
}

// linkLoads checks every path, and returns the link loads: Eq. 4.5 in the report's model.
func linkLoads(in *Instance, s *Solution) ([]float64, error) {
	w := &walker{in: in, lanes: 1, seenIn: make([]int, len(in.Links))}
	if in.Direction == Duplex {
		w.lanes = 2
	}
	w.load = make([]float64, w.lanes*len(in.Links))
	var err error
	switch {
	case in.Routing == IGP:
		err = w.carryByMetrics(s)
	case len(s.Metrics) > 0:
		err = errors.New("metrics are given, but the instance does not ask for IGP routing")
	case in.Protection == Unprotected && slices.ContainsFunc(s.Backups, func(b []int) bool { return len(b) > 0 }):
		err = errors.New("backups are given, but the instance asks for no protection")
	case len(s.Flows) > 0:
		err = w.carryFlows(s)
	case len(s.Routes) != len(in.Demands):
		err = fmt.Errorf("%d routes for %d demands", len(s.Routes), len(in.Demands))
	case in.Protection == Unprotected:
		err = w.carryRoutes(s)
	default:
		err = w.carryProtected(s)
	}
	if err != nil || w.lanes == 1 {
		return w.load, err
	}
	loads := make([]float64, len(in.Links))
	for i := range loads {
		loads[i] = max(w.load[2*i], w.load[2*i+1])
	}
	return loads, nil
}

// walk is follow for a path that the hop limit binds.
func (w *walker) walk(k int, role string, links []int) error {
	err := w.follow(k, role, links)
	if limit := w.in.HopLimit(k); err == nil && limit > 0 && len(links) > limit {
		return fmt.Errorf("%s: its %s has %d links, but max_hops is %d", w.in.describeDemand(k), role, len(links), limit)
	}
	return err
}

// follow checks that the links are a path for demand k, and leaves its lanes in w.path.
func (w *walker) follow(k int, role string, links []int) error {
	in, d := w.in, w.in.Demands[k]
	w.walks++
	w.path = w.path[:0]
	at := d.From
	for _, i := range links {
		lane := w.lanes * i
		switch {
		case i < 0 || i >= len(in.Links):
			return fmt.Errorf("%s: its %s has link index %d, but there are %d links", in.describeDemand(k), role, i, len(in.Links))
		case w.seenIn[i] == w.walks:
			return fmt.Errorf("%s: its %s uses %s twice", in.describeDemand(k), role, in.describeLink(i))
		case in.Links[i].From == at:
			at = in.Links[i].To
		case in.Links[i].To != at:
			return fmt.Errorf("%s: its %s is at %q, where %s does not end", in.describeDemand(k), role, in.Nodes[at].Name, in.describeLink(i))
		case in.Direction == Directed:
			return fmt.Errorf("%s: its %s takes %s against its direction", in.describeDemand(k), role, in.describeLink(i))
		default:
			at = in.Links[i].From
			lane += w.lanes - 1
		}
		w.seenIn[i] = w.walks
		w.path = append(w.path, int32(lane))
	}
	// A demand of zero needs no route, and may have none to take.
	if at != d.To && (d.Bandwidth > 0 || len(links) > 0) {
		return fmt.Errorf("%s: its %s ends at %q", in.describeDemand(k), role, in.Nodes[at].Name)
	}
	return nil
}

// walkRoute is walk for a path that the limit on length binds.
func (w *walker) walkRoute(k int, links []int) error {
	limit, km := w.in.LengthLimit(k), 0.0
	if err := w.walk(k, "route", links); err != nil || math.IsInf(limit, 1) {
		return err
	}
	for _, i := range links {
		km += *w.in.Links[i].Operations.Length
	}
	if !fits(km, limit) {
		return fmt.Errorf("%s: its route is %.12g km long, but max_length is %.12g", w.in.describeDemand(k), km, limit)
	}
	return nil
}

func carry(load []float64, lanes []int32, traffic float64) {
	for _, lane := range lanes {
		load[lane] += traffic
	}
}

func (w *walker) carryRoutes(s *Solution) error {
	for k, route := range s.Routes {
		if err := w.walkRoute(k, route); err != nil {
			return err
		}
		carry(w.load, w.path, w.in.Demands[k].Bandwidth)
	}
	return nil
}

func (w *walker) carryFlows(s *Solution) error {
	in := w.in
	switch {
	case in.Routing != Split:
		return errors.New("flows are given, but the instance routes each demand on a single path")
	case len(s.Routes) > 0:
		return errors.New("both routes and flows are given")
	case len(s.Flows) != len(in.Demands):
		return fmt.Errorf("%d lists of flows for %d demands", len(s.Flows), len(in.Demands))
	}
	for k, flows := range s.Flows {
		total := 0.0
		for _, f := range flows {
			if !(f.Bandwidth >= 0) || math.IsInf(f.Bandwidth, 0) {
				return fmt.Errorf("%s: a flow's bandwidth %g is negative or not finite", in.describeDemand(k), f.Bandwidth)
			}
			if err := w.walkRoute(k, f.Route); err != nil {
				return err
			}
			carry(w.load, w.path, f.Bandwidth)
			total += f.Bandwidth
		}
		d := in.Demands[k]
		if !agree(total, d.Bandwidth) && (d.From != d.To || len(flows) > 0) {
			return fmt.Errorf("%s: its flows add up to %.12g, not to its bandwidth %.12g", in.describeDemand(k), total, d.Bandwidth)
		}
	}
	return nil
}
