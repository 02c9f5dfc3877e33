// Package shorten is the last step of a solve. At no higher cost, it returns demands to
// their current routes, and gives the others shorter routes and backups.
//
// A change is kept only if that one demand prefers it: first its current route, then a
// shorter route, and then a shorter backup. So the passes come to an end.
package shorten

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// rounding is the relative error of a sum of costs.
const rounding = 1e-13

// reach says how much a pass tries. Each includes those before it, which matter more if time runs out.
type reach int

const (
	home     reach = iota // the current route
	straight              // a shortest path, and the backup as the route
	free                  // the shortest route, and the shortest backup, on which nothing more is bought
)

type shortener struct {
	*problem.Problem
	state  *loads.State
	finder *paths.Finder
	today  [][]int32 // by demand
	cost   float64   // the least so far
	frozen []frozen
	turn
}

// frozen is a link whose purchase the checker may find cheaper than the state does. It gets no more load, and saves nothing.
type frozen struct {
	link       int32
	load, cost float64
}

// Result is a design that is no dearer than the one that it came from.
type Result struct {
	*problem.Routing
	Changes int
	Cheaper bool
	Cost    float64
}

// Routing makes changes for as long as going, which is told of the steps, allows.
func Routing(p *problem.Problem, r *problem.Routing, going func(steps int) bool) Result {
	if r.Shares != nil {
		return shares(p, r, going)
	}
	if !loads.Fits(p) {
		return Result{Routing: r}
	}
	s := newShortener(p, r.Paths)
	before := s.cost
	changes, order := s.returnAll(), make([]int, len(p.Demands))
	for k := range order {
		order[k] = k
	}
	// A finder needs a tree for each target, and may not have room for them all.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Demands[a].To, p.Demands[b].To) })
	s.state.Work() // the limit is on what follows, or a design might be loaded for nothing
	for pass := home; pass <= free; pass++ {
		for at, idle := 0, 0; idle < len(order) && going(work.Price+s.state.Work()+s.finder.Work()); at = (at + 1) % len(order) {
			if idle++; s.improve(order[at], pass) {
				changes++
				if pass != straight { // one round of that is enough, as the last pass repeats it
					idle = 0
				}
			}
		}
	}
	return Result{&problem.Routing{Paths: s.state.Routing()}, changes, s.cost < before*(1-rounding), s.cost}
}

func newShortener(p *problem.Problem, start []problem.Paths) *shortener {
	s := &shortener{Problem: p, state: loads.New(p, make([]float64, len(p.Links))), finder: paths.NewFinder(p), today: make([][]int32, len(p.Demands))}
	s.finder.SetFloor(p.Km)
	s.own = make([]bool, p.Lanes.Count())
	for k := range p.Demands {
		s.today[k] = p.Today(&p.Demands[k])
	}
	s.state.Load(start)
	for i := range int32(len(p.Links)) {
		s.state.SetPrices(i, math.Inf(1), 0)
		below, step, _ := s.state.Steps(i)
		if load := s.state.LinkLoad(i); p.Links[i].Coarse || load <= below.Load*(1+network.Tolerance) {
			s.frozen = append(s.frozen, frozen{i, load, step.Cost})
		}
	}
	s.cost = s.state.Cost()
	return s
}

// affordable reports whether the routing, with every demand placed, is no dearer than any before it.
func (s *shortener) affordable() bool {
	cost := s.state.Cost()
	for _, f := range s.frozen {
		if s.state.LinkLoad(f.link) > f.load {
			return false
		}
		_, step, _ := s.state.Steps(f.link)
		cost += f.cost - step.Cost
	}
	if !(cost <= s.cost*(1+rounding)) {
		return false
	}
	s.cost = min(s.cost, cost)
	return true
}

// returnAll tries all current routes at once, since demands that have changed places cannot go back one by one.
func (s *shortener) returnAll() (changes int) {
	before := s.state.Routing()
	var away []int
	for k, route := range s.today {
		if route != nil && !slices.Equal(route, before[k].Route) {
			away = append(away, k)
			s.state.Lift(k)
		}
	}
	for _, k := range away {
		back := problem.Paths{Route: s.today[k]}
		if s.Backups {
			backup, _ := s.finder.Avoiding(s.Demands[k].Backup(), back.Route, s.state.Backing(k, back.Route), 0, math.Inf(1))
			if back.Backup = slices.Clone(backup); backup == nil {
				back = before[k]
			}
		}
		s.state.Place(k, back)
	}
	if len(away) > 0 && !s.affordable() {
		s.state.Load(before)
		return 0
	}
	return len(away)
}

// shares treats each part of a split demand as a demand, and joins the parts that end up on one route.
func shares(p *problem.Problem, r *problem.Routing, going func(steps int) bool) Result {
	var parts []problem.Demand
	var routes [][]int32
	var owner []int
	for k, all := range r.Shares {
		for _, share := range all {
			d := p.Demands[k]
			d.Index, d.Bandwidth = len(parts), share.Bandwidth
			parts, routes, owner = append(parts, d), append(routes, share.Route), append(owner, k)
		}
	}
	apart, start := p.With(parts), &problem.Routing{}
	instance := *p.Instance
	instance.CurrentRoutes, apart.Instance = nil, &instance // none has one, and the parts have other numbers
	for _, d := range apart.Demands {
		start.Paths = append(start.Paths, problem.Paths{Route: routes[d.Index]})
	}
	short := Routing(apart, start, going)
	joined := &problem.Routing{Shares: make([][]problem.Share, len(r.Shares))}
	for i, d := range apart.Demands {
		joined.Shares[owner[d.Index]] = problem.AddShare(joined.Shares[owner[d.Index]], d.Bandwidth, short.Paths[i].Route)
	}
	short.Routing = joined
	return short
}
