// Package benders designs networks with split routing by a local search on the
// purchase alone. It is Benders' decomposition with a heuristic master: the
// search finds a cheaper purchase that satisfies the inequalities known so far,
// and a flow problem then either routes the traffic on it, or returns an
// inequality that it violates.
package benders

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Suits reports whether the flow problem's prices are the true ones: whether each unit on a lane pays the same.
func Suits(p *problem.Problem) bool {
	return !slices.ContainsFunc(p.Links, func(t price.Tariff) bool {
		return t.LeastSlope() < slices.Max(t.Usage.Slopes) || t.LeastSlope() > 0 && p.Lanes.Duplex()
	})
}

// mostLinks is the size of the largest region. In a larger one the walk seldom finds its way.
const mostLinks = 85

// Search is one goroutine's search. It works in episodes, each of which starts
// from a design, the centre, and may change the links of one region. Without
// that limit it would stray to where nothing is known yet.
type Search struct {
	program *mip.Program
	random  *rng.Rand
	walk    *walk
	oracle  *oracle

	centre     []float64 // the loads of its links
	centreCost float64
	seen       float64 // the least cost of the incumbent so far
	share      float64 // of the most links, in the largest region for now
	dry        int     // episodes since the centre moved
	held       int     // the link that was kicked, or -1

	// Of the episode.
	target  float64 // the cost to stay below
	queries int     // of the flow problem
	asked   int     // the step of the last
}

// New returns a search for the program of a problem that [Suits] it.
func New(p *mip.Program, worker *team.Worker) *Search {
	random := worker.Random
	const firstShare = 0.3
	w := newWalk(p, random)
	return &Search{
		program: p,
		random:  random,
		held:    -1,
		walk:    w,
		oracle:  newOracle(p, w, worker.Best.Paths(), random),
		seen:    math.Inf(1),
		share:   firstShare,
	}
}

// Run improves on the incumbent until its worker says to stop. Without one, it ends at once.
func (s *Search) Run(w *team.Worker) {
	for !math.IsInf(w.Best.Cost(), 1) && w.Going(s.walk.takeWork()) {
		if w.Best.Cost() < s.seen {
			design, cost := w.Best.Routing()
			s.seen = cost
			s.held = -1
			s.centreOn(design, cost)
		}
		if s.walk.step(s.target) {
			s.check(w)
		}
		s.review()
	}
}

// check tests a purchase that satisfies the rows in use, by ever dearer means.
func (s *Search) check(w *team.Worker) {
	if s.walk.rows.recall(s.walk.capacity) || s.oracle.findBottlenecks(w) {
		return
	}
	s.queries++
	s.asked = s.walk.clock
	w.Count("flow problems", 1)
	design, learnt := s.oracle.route(s.target, w)
	if design != nil {
		w.Spend(s.program.Problem.AuditSteps())
		if cost := s.program.Problem.Price(design); cost < s.target {
			w.Offer(cost, design)
			s.seen = min(s.seen, cost)
			s.centreOn(design, cost)
			return
		}
	}
	if !learnt {
		s.begin()
	}
}

// review ends an episode that has run dry or takes too long, and sizes the next so that the first is twice as likely.
func (s *Search) review() {
	const (
		growth      = 1.05
		mostQueries = 20
		patience    = 300 // steps without a query, after which a region is taken to hold nothing better
	)
	switch {
	case s.walk.clock-s.asked > patience || s.walk.stuck:
		s.share = min(1, s.share*growth)
		s.begin()
	case s.queries > mostQueries:
		s.share /= growth * growth
		s.begin()
	}
}

func (s *Search) centreOn(design *problem.Routing, cost float64) {
	s.centre = s.program.Problem.LinkLoads(design)
	s.centreCost = cost
	s.dry = 0
	s.begin()
}

// begin starts an episode. When too many have found nothing, it forces a change
// on one link, and accepts a design a little dearer than the best one
// (record-to-record travel: Dueck, 1993). The link is held while the others adapt.
func (s *Search) begin() {
	const (
		leastGain  = 1e-7 // relative: a smaller one is the flow problem's noise
		leastShare = 0.4  // of the largest region: the walk is at its best in middling ones
		mostDry    = 4    // episodes, if regions are as large as they may be
		heldFor    = 2    // dry episodes
		// How much dearer, in typical modules.
		leastWorse, mostWorse = 0.5, 3
	)
	m := s.program.Problem
	s.queries = 0
	s.asked = s.walk.clock
	s.dry++
	size := s.share * s.random.Between(leastShare, 1) * float64(min(len(m.Links), mostLinks))
	links := region(m, int(math.Ceil(size)), s.random)
	s.walk.restart(s.centre, s.centreCost, links)
	s.target = s.centreCost - max(leastGain*s.centreCost, m.Grain/2)
	if s.held >= 0 && s.dry <= heldFor {
		s.walk.hold(s.held)
		return
	}
	s.held = -1
	if float64(s.dry)*s.share*s.share <= mostDry || len(links) == 0 {
		return
	}
	if i := links[s.random.Intn(len(links))]; s.walk.kick(i) {
		s.held = i
		s.target = s.seen + s.random.Between(leastWorse, mostWorse)*s.program.CostUnit
	}
}

// region returns about so many links: those among the nodes of a set that grows at random.
func region(m *problem.Problem, count int, random *rng.Rand) (links []int) {
	inside := make([]bool, len(m.Out))
	next := []int32{int32(random.Intn(len(inside)))}
	for len(next) > 0 && len(links) < count {
		at := random.Intn(len(next))
		v := next[at]
		next = slices.Delete(next, at, at+1)
		if inside[v] {
			continue
		}
		inside[v] = true
		for _, a := range slices.Concat(m.Out[v], m.In[v]) {
			if link := int(graph.Link(a.Link)); !inside[a.To] {
				next = append(next, a.To)
			} else if !slices.Contains(links, link) {
				links = append(links, link)
			}
		}
	}
	return links
}
