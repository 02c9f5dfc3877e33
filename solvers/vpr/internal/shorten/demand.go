package shorten

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// noticeably is the share of a length below which another counts as shorter.
const noticeably = 1 - 1e-10

// turn is the demand in hand.
type turn struct {
	k      int
	d      *problem.Demand
	now    problem.Paths
	own    []bool  // by lane: its paths take it
	budget float64 // what they add to the cost
	tried  [][]int32
	lifted bool
}

// improve gives a demand paths that it prefers, if it finds any that cost no more.
func (s *shortener) improve(k int, pass reach) bool {
	d, now, today := &s.Demands[k], s.state.Paths(k), s.today[k]
	away := today != nil && !slices.Equal(today, now.Route)
	long := pass >= straight && (today == nil || away) && s.finder.KmTo(d.To)[d.From] < noticeably*s.Length(now.Route)
	spare := pass >= free && s.Backups
	if !away && !long && !spare {
		return false
	}
	s.k, s.d, s.now, s.tried, s.lifted = k, d, now, s.tried[:0], false
	if s.mark(true); away || long {
		s.lift()
	}
	changed := away && s.take(today) || long && s.shortenRoute(pass) || spare && s.back(now.Route, noticeably*s.Length(now.Backup))
	if s.mark(false); s.lifted && !changed {
		s.state.Place(k, now)
	}
	return changed
}

// lift is put off while it can be, since it changes nothing on the lanes that are not the demand's own.
func (s *shortener) lift() {
	if !s.lifted {
		s.state.Lift(s.k)
		s.lifted, s.budget = true, s.price(s.now)+rounding*s.cost
	}
}

func (s *shortener) mark(own bool) {
	for _, path := range [...][]int32{s.now.Route, s.now.Backup} {
		for _, arc := range path {
			s.own[s.Lanes.Of(arc)] = own
		}
	}
}

func (s *shortener) added(arc int32) float64 { return s.state.Added(arc, s.d.Bandwidth) }

// price returns what paths add to the cost.
func (s *shortener) price(choice problem.Paths) float64 {
	price := s.d.Pays(choice.Route)
	for _, arc := range choice.Route {
		price += s.added(arc)
	}
	if choice.Backup == nil {
		return price
	}
	backing := s.state.Backing(s.k, choice.Route)
	for _, arc := range choice.Backup {
		if !s.d.CannotAvoid(graph.Link(arc)) {
			price += backing(arc)
		}
	}
	return price
}

func (s *shortener) shortenRoute(pass reach) bool {
	ahead, km := s.finder.KmTo(s.d.To), s.Length(s.now.Route)
	direct := func(arc int32) float64 { // the cheapest of the shortest paths
		if noticeably*(s.Km[arc]+ahead[s.Head(arc)]) > ahead[s.Head(arc^1)] {
			return math.Inf(1)
		}
		return s.added(arc)
	}
	shorter := func(route []int32, _ float64) bool {
		return route != nil && s.Length(route) < noticeably*km && s.take(route)
	}
	search := func(length paths.Length, scale, limit float64) bool {
		return shorter(s.finder.Shortest(s.d, length, scale, limit)) || s.Backups && shorter(s.finder.Avoiding(s.d, s.now.Backup, length, scale, limit))
	}
	return search(direct, 0, above(s.budget)) ||
		s.Backups && s.Length(s.now.Backup) < noticeably*km && s.try(s.now.Swapped()) ||
		pass >= free && search(s.gratis(s.added), 1, noticeably*km)
}

// above turns the most that a path may cost into the limit of a search.
func above(most float64) float64 { return math.Nextafter(most, math.Inf(1)) }

// gratis gives their km to the arcs that add nothing or that the demand has paid for, and bars the others.
func (s *shortener) gratis(added paths.Length) paths.Length {
	return func(arc int32) float64 {
		if s.own[s.Lanes.Of(arc)] || added(arc) <= 0 {
			return s.Km[arc]
		}
		return math.Inf(1)
	}
}

// take moves the demand to another route, if that has a backup with which it costs no more.
func (s *shortener) take(route []int32) bool {
	left := s.budget - s.price(problem.Paths{Route: route})
	if !(left >= 0) || slices.ContainsFunc(s.tried, func(other []int32) bool { return slices.Equal(route, other) }) {
		return false
	}
	route = slices.Clone(route)
	if s.tried = append(s.tried, route); !s.Backups {
		return s.try(problem.Paths{Route: route})
	}
	cheapest, _ := s.finder.Avoiding(s.d.Backup(), route, s.state.Backing(s.k, route), 0, above(left))
	if cheapest == nil {
		return false
	}
	cheapest = slices.Clone(cheapest)
	return s.back(route, s.Length(cheapest)) || s.try(problem.Paths{Route: route, Backup: cheapest})
}

// back gives a route the shortest backup that is gratis, if that is below a length.
func (s *shortener) back(route []int32, km float64) bool {
	backup, _ := s.finder.Avoiding(s.d.Backup(), route, s.gratis(s.state.Backing(s.k, route)), 1, km)
	return backup != nil && s.try(problem.Paths{Route: route, Backup: slices.Clone(backup)})
}

// try places the demand on paths, and leaves it there if they cost no more.
func (s *shortener) try(choice problem.Paths) bool {
	if s.lift(); !(s.price(choice) <= s.budget) || !s.finder.Admits(s.d, choice) {
		return false
	}
	if s.state.Place(s.k, choice); s.affordable() {
		return true
	}
	s.state.Lift(s.k)
	return false
}
