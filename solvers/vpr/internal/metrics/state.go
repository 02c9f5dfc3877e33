// Package metrics tunes the links' metrics so that IGP routing needs the cheapest
// purchase. It is a local search, as that of Fortz and Thorup (2000) is for load.
package metrics

import (
	"math"
	"slices"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Fits reports whether a search would have the memory for every tree, and under rerouting for each failure's effect on it.
func Fits(p *problem.Problem) bool {
	const mostArcs, mostRerouted = 50e6, 2e6 // trees × arcs: about 600 MB for one search
	targets := map[int32]bool{}
	for k := range p.Demands {
		targets[p.Demands[k].To] = true
	}
	size := float64(len(targets)) * float64(2*len(p.Links))
	return size <= mostRerouted && len(p.Links) <= 2500 || size <= mostArcs && p.Instance.Protection != network.Reroute
}

// state is a choice of metrics with its loads.
type state struct {
	*problem.Problem
	meter    work.Meter
	today    []int
	changes  int // how many metrics are not today's
	routing  *ecmp.Routing
	outages  *ecmp.Outages // with no failures, unless traffic is rerouted
	useRate float64
	overRate float64       // the price of a unit of load beyond what a link can carry

	links, next []priced // as they are, and in a trial
}

// priced is what a link costs at a load.
type priced struct {
	load     float64
	cost     float64 // with the price of any overload
	unused   float64 // the part of the cost that pays for room on the last step
	overfull bool
}

// value is the sum over the links.
type value struct {
	cost, unused float64
	overfull     bool
}

// newState returns nil if the meter stops it.
func newState(p *problem.Problem, metrics []int, meter work.Meter) *state {
	s := &state{Problem: p, meter: meter, today: p.Instance.Metrics(), routing: ecmp.New(p.Instance, metrics)}
	var failures []graph.Failure
	if p.Instance.Protection == network.Reroute {
		failures = graph.Failures(p.Instance, p.Instance.Failures)
	}
	if s.outages = ecmp.NewOutages(s.routing, failures, s.going); s.outages == nil {
		return nil
	}
	for i := range p.Links {
		if metrics[i] != s.today[i] {
			s.changes++
		}
		most := min(p.Links[i].Limit, p.Traffic)
		s.overRate += p.Links[i].Cost(most) / p.Traffic
	}
	s.useRate = params.use * s.overRate / float64(len(p.Links))
	s.overRate = 10*s.overRate + 1/p.Traffic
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
	const noise = 1e-12 // of the traffic: what is left of a load that has been added and taken away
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
		p.unused = (step.Cost - below.Cost) * (1 - math.Pow(min(1, (load-below.Load)/(top-below.Load)), params.pow))
	}
	p.unused -= s.useRate * load
	return p
}

func sum(links []priced) (v value) {
	for i := range links {
		v.cost, v.unused, v.overfull = v.cost+links[i].cost, v.unused+links[i].unused, v.overfull || links[i].overfull
	}
	return v
}

// moved returns how many more metrics would differ from today's after some changes.
func (s *state) moved(changes []ecmp.Change) (more int) {
	for _, c := range changes {
		if c.Metric != s.today[c.Link] {
			more++
		}
		if s.routing.Metric(c.Link) != s.today[c.Link] {
			more--
		}
	}
	return more
}

// try makes some changes if accept likes what they cost. Under rerouting it first asks
// promising about an estimate, in which the failures add as much to each lane as before.
func (s *state) try(changes []ecmp.Change, promising, accept func(value) bool) bool {
	more, rerouted := s.moved(changes), s.Instance.Protection == network.Reroute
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

// TakeBack gives links today's metrics again, one at a time, wherever that costs
// nothing, until none is left or the meter stops it.
func TakeBack(p *problem.Problem, metrics []int, meter work.Meter) []int {
	s := newState(p, metrics, meter)
	if s == nil {
		return metrics
	}
	most := sum(s.links).cost
	free := func(v value) bool { return !v.overfull && v.cost <= most*(1+problem.Rounding) }
	for link, tried := 0, 0; tried < len(metrics) && s.going(); link, tried = (link+1)%len(metrics), tried+1 {
		if s.routing.Metric(int32(link)) != s.today[link] && s.try([]ecmp.Change{{Link: int32(link), Metric: s.today[link]}}, func(value) bool { return true }, free) {
			most, tried = min(most, sum(s.links).cost), 0
		}
	}
	return s.metrics()
}
