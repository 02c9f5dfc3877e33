// Package metrics tunes the links' metrics so that IGP routing needs the cheapest
// purchase. It is a local search, as that of Fortz and Thorup (2000) is for load.
package metrics

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// noise is the share of the traffic that may be left of a load that has been added and taken away.
const noise = 1e-12

// Fits reports whether a search would have the memory for every tree, and under rerouting for each failure's effect on it.
func Fits(p *problem.Problem) bool {
	const (
		mostArcs, mostRerouted = 25e6, 2e6 // trees × arcs: some 400 MB for one search
		mostFailing            = 2500      // links: a table has each failure's load on each lane
	)
	targets := map[int32]bool{}
	for k := range p.Demands {
		targets[p.Demands[k].To] = true
	}
	size := float64(len(targets)) * float64(2*len(p.Links))
	return size <= mostRerouted && len(p.Links) <= mostFailing || size <= mostArcs && p.Instance.Protection != network.Reroute
}

// state is a choice of metrics with its loads.
type state struct {
	*problem.Problem
	guide
	meter    work.Meter
	today    []int
	changes  int // how many metrics are not today's
	routing  *ecmp.Routing
	outages  *ecmp.Outages // with no failures, unless traffic is rerouted
	tollRate float64       // the price of the toll
	overRate float64       // the price of a unit of load beyond what a link can carry
	blurred  bool          // some demand is so small that the rounding of the others may hide it

	links, next []priced // as they are, and in a trial
}

// guide shapes the staircase for a search. Each shape has its own local optima.
type guide struct {
	bend float64 // below 1, the first load on a step pays more than its share
	toll float64 // on every unit of load, as a share of the usual price of capacity. It keeps paths short
}

// priced is what a link costs at a load.
type priced struct {
	load     float64
	cost     float64 // with the price of any overload
	unused   float64 // the part of the cost that pays for room on the last step, less the toll
	overfull bool
}

// value is the sum over the links.
type value struct {
	cost, unused float64
	overfull     bool
}

func (v value) energy(forgiven float64) float64 { return v.cost - forgiven*v.unused }

// newState returns nil if the meter stops it.
func newState(p *problem.Problem, metrics []int, g guide, meter work.Meter) *state {
	s := &state{Problem: p, guide: g, meter: meter, today: p.Instance.Metrics(), routing: ecmp.New(p.Instance, metrics)}
	var failures []graph.Failure
	if p.Instance.Protection == network.Reroute {
		failures = graph.Failures(p.Instance, p.Instance.Failures)
	}
	if s.outages = ecmp.NewOutages(s.routing, failures, s.going); s.outages == nil {
		return nil
	}
	const faint = 1000 * noise // of the traffic: a demand may yet be divided
	for k := range p.Demands {
		s.blurred = s.blurred || p.Demands[k].Bandwidth < faint*p.Traffic
	}
	rates := 0.0 // what a unit costs on all links together
	for i := range p.Links {
		if metrics[i] != s.today[i] {
			s.changes++
		}
		rates += p.Links[i].Cost(min(p.Links[i].Limit, p.Traffic)) / p.Traffic
	}
	s.tollRate = g.toll * rates / float64(len(p.Links))
	const prohibitive = 10
	s.overRate = prohibitive * cmp.Or(rates, 1)
	s.links, s.next = slices.Repeat([]priced{{load: -1}}, len(p.Links)), make([]priced, len(p.Links))
	s.price(s.outages.Spare)
	s.links, s.next = s.next, s.links
	return s
}

// going books the routing's work, and reports whether more may be done.
func (s *state) going() bool {
	steps := s.routing.Steps
	s.routing.Steps = 0
	return s.meter.Spend(steps)
}

// price fills next, for the routing's loads with some spare room.
func (s *state) price(spare []float64) value {
	for i := range s.next {
		a, b := s.Lanes.OfLink(int32(i))
		load := max(s.routing.Load[a]+spare[a], s.routing.Load[b]+spare[b])
		if load < noise*s.Traffic {
			load = 0
		}
		if s.next[i] = s.links[i]; load != s.links[i].load {
			s.next[i] = s.priceLink(&s.Links[i], load)
			s.routing.Steps += 2 * work.Price
		}
	}
	s.routing.Steps += 3 * len(s.next)
	return sum(s.next)
}

func (s *state) priceLink(t *price.Tariff, load float64) priced {
	below, step := t.StepAt(load)
	if math.IsInf(step.Cost, 1) {
		return priced{load: load, cost: t.Usage.Cost(load) + below.Cost + s.overRate*(load-below.Load), overfull: true}
	}
	p := priced{load: load, cost: t.Usage.Cost(load) + step.Cost}
	if top := min(step.Load, s.Traffic); below.Load >= 0 && top > below.Load {
		p.unused = (step.Cost - below.Cost) * (1 - math.Pow(min(1, (load-below.Load)/(top-below.Load)), s.bend))
	}
	p.unused -= s.tollRate * load
	return p
}

func sum(links []priced) (v value) {
	for i := range links {
		v.cost, v.unused, v.overfull = v.cost+links[i].cost, v.unused+links[i].unused, v.overfull || links[i].overfull
	}
	return v
}

// try makes some changes, each to another metric than the link has, if accept likes what they cost. Under rerouting it first asks
// promising about an estimate, in which the failures add as much to each lane as before.
func (s *state) try(changes []ecmp.Change, promising, accept func(value) bool) bool {
	more, rerouted := 0, s.Instance.Protection == network.Reroute
	for _, c := range changes {
		if c.Metric == s.today[c.Link] {
			more--
		} else if s.routing.Metric(c.Link) == s.today[c.Link] {
			more++
		}
	}
	s.routing.Try(changes...)
	v := s.price(s.outages.Spare)
	ok := !rerouted || promising(v)
	if ok && rerouted {
		v = s.price(s.outages.Try())
	}
	if !ok || !accept(v) {
		s.routing.Undo()
		return false
	}
	if s.routing.Keep(); rerouted {
		s.outages.Keep()
	}
	s.links, s.next, s.changes = s.next, s.links, s.changes+more
	return true
}

func (s *state) metrics() []int {
	metrics := make([]int, len(s.today))
	for i := range metrics {
		metrics[i] = s.routing.Metric(int32(i))
	}
	return metrics
}

// confirmed returns the true cost of the routing's metrics, which these loads put at an estimate.
func (s *state) confirmed(estimate float64) float64 {
	if !s.blurred {
		return estimate
	}
	s.routing.Steps += s.AuditSteps()
	return s.Price(&problem.Routing{Metrics: s.metrics()})
}
