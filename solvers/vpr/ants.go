package vpr

import (
	"math"
	"slices"

	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

var antsParams = []solvers.Param{
	{Name: "ants", Default: "10", Min: 1, Max: 1e6, Integer: true, Help: "the routings that an iteration builds"},
	{Name: "beta", Default: "2", Min: 0, Max: 100, Help: "β: the weight of a path's cost against its pheromone"},
	{Name: "greed", Default: "0.3", Min: 0, Max: 1, Help: "q0: the probability of taking the most attractive path"},
	{Name: "decay", Default: "0.1", Min: 0, Max: 1, Help: "ρ and α: the share of pheromone that an update replaces"},
	{Name: "paths", Default: "30", Min: 1, Max: 1e4, Integer: true, Help: "the random routings whose paths are the first trails"},
}

// trail is one choice of paths for a demand. Pheromone is counted in units of its first level, τ0.
type trail struct {
	paths     moves.Paths
	pheromone float64
}

// colony is the trails of each demand, and the rule by which an ant chooses one.
type colony struct {
	state              *moves.State
	trails             [][]trail
	beta, greed, decay float64
}

// ants is the ant colony system (Dorigo and Gambardella, Ant colony system: a
// cooperative learning approach to the traveling salesman problem, 1997). An ant
// gives one demand after another a trail, and then descends to a local optimum.
// Only the best routing so far lays pheromone.
//
// Deviation: there are too many paths to list, so trails are those met so far.
func ants(s *moves.State, opt solvers.Options) {
	c := &colony{
		state:  s,
		trails: make([][]trail, s.Demands()),
		beta:   opt.Float("beta"),
		greed:  opt.Float("greed"),
		decay:  opt.Float("decay"),
	}
	bestCost := s.Descend()
	best := s.Routing()
	c.lay(best, 1)
	for left := opt.Int("paths"); left > 0 && s.Going(); left-- {
		s.Scatter()
		c.lay(s.Routing(), 1)
	}
	for s.Going() {
		for left := opt.Int("ants"); left > 0 && s.Going(); left-- {
			s.Build(c.choose)
			if cost := s.Descend(); cost < bestCost {
				best, bestCost = s.Routing(), cost
			}
		}
		c.lay(best, float64(s.Demands())) // the global update, towards n·τ0 as in the source
	}
}

// choose is the pseudo-random proportional rule on τ·η^β, where η is one over
// what the paths add to the cost, followed by the local update.
func (c *colony) choose(k int) moves.Paths {
	const floor = 0.01 // of a link's cost, is added so that η stays finite on free paths
	s, unit := c.state, c.state.LinkCost()
	greedy := s.Random.Float() < c.greed
	chosen, most, total := &c.trails[k][0], 0.0, 0.0
	for i := range c.trails[k] {
		t := &c.trails[k][i]
		appeal := t.pheromone * math.Pow(floor+s.Added(k, t.paths)/unit, -c.beta)
		total += appeal
		if greedy && appeal > most || !greedy && s.Random.Float()*total < appeal {
			chosen, most = t, appeal
		}
	}
	chosen.pheromone += c.decay * (1 - chosen.pheromone)
	return chosen.paths
}

// lay moves the pheromone on a routing's trails towards a level. New trails start at τ0.
func (c *colony) lay(routing moves.Routing, level float64) {
	for k, paths := range routing {
		i := slices.IndexFunc(c.trails[k], func(t trail) bool { return t.paths.Equal(paths) })
		if i < 0 {
			i = len(c.trails[k])
			c.trails[k] = append(c.trails[k], trail{paths, 1})
		}
		t := &c.trails[k][i]
		t.pheromone += c.decay * (level - t.pheromone)
	}
}
