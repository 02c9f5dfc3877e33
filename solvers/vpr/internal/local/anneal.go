package local

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// ManyDemands is where moving demands source by source begins to beat moving them one by one.
const ManyDemands = 6000

const (
	pooledPaths = 24 // for each demand: good designs seldom use a longer detour
	redrawSteps = 20 // the work of drawing a path, besides pricing the candidates

	// The first and last temperatures, in costs of a typical demand on a typical link of its path.
	hotPaths, coldPaths = 0.25, 0.01
)

// Annealer is simulated annealing (Kirkpatrick, Gelatt and Vecchi, Optimization
// by simulated annealing, 1983) for convex and mixed costs. In a sweep each of
// the largest demands draws a path from its pool, with the Boltzmann weights of
// what each would add to the cost.
type Annealer struct {
	// SweepSteps is the work of one sweep.
	SweepSteps int

	problem *problem.Problem
	worker  *team.Worker
	random  *rng.Rand
	pool    []problem.Choice
}

// NewAnnealer pools each demand's shortest paths at the lengths.
func NewAnnealer(p *problem.Problem, worker *team.Worker, random *rng.Rand, lengths []float64) *Annealer {
	a := &Annealer{SweepSteps: 1, problem: p, worker: worker, random: random}
	if len(p.Out) > problem.MaxTableNodes {
		return a
	}
	lister := paths.NewLister(p, worker, lengths)
	for k := range min(len(p.Demands), ManyDemands) {
		if lister == nil || worker.Done() {
			break
		}
		choice := problem.Choice{Demand: k}
		for _, candidate := range lister.Shortest(k, pooledPaths, math.Inf(1)) {
			choice.Routes = append(choice.Routes, candidate.Arcs)
			a.SweepSteps += len(candidate.Arcs)
		}
		a.pool = append(a.pool, choice)
		a.SweepSteps += redrawSteps
	}
	return a
}

// Anneal cools the best routing over so many sweeps, and ends in a descent over
// all paths. The lengths set the scale of the temperature.
func (a *Annealer) Anneal(sweeps int, lengths []float64) {
	p, paths := a.problem, slices.Clone(a.worker.Best.Paths())
	load := p.LoadsOf(paths)
	temperature := hotPaths * a.typicalCost(paths, lengths)
	cooling := math.Pow(coldPaths/hotPaths, 1/float64(sweeps))
	cost := p.Cost(load)
	best, bestCost := slices.Clone(paths), math.Inf(1)
	for ; sweeps > 0 && a.worker.Going(a.SweepSteps); sweeps-- {
		for _, c := range a.pool {
			cost += a.redraw(&paths[c.Demand].Route, c.Routes, load, p.Demands[c.Demand].Bandwidth, temperature)
		}
		temperature *= cooling
		if cost < bestCost {
			bestCost = cost
			for _, c := range a.pool {
				best[c.Demand] = paths[c.Demand]
			}
		}
	}
	Descend(p, a.worker, best)
}

// typicalCost returns the mean cost of a pooled demand on a link of its path.
func (a *Annealer) typicalCost(paths []problem.Paths, lengths []float64) (cost float64) {
	for _, c := range a.pool {
		path := paths[c.Demand].Route
		for _, arc := range path {
			cost += a.problem.Demands[c.Demand].Bandwidth * lengths[graph.Link(arc)] / float64(len(path)*len(a.pool))
		}
	}
	return cost
}

// redraw moves one demand and returns the change in cost. Adding Gumbel noise to
// each cost and taking the least draws by the Boltzmann weights.
func (a *Annealer) redraw(current *[]int32, candidates [][]int32, load []float64, bandwidth, temperature float64) float64 {
	const multiplier, increment = 6364136223846793005, 1442695040888963407 // Knuth's generator stretches one draw over all candidates
	p := a.problem
	p.Shift(load, *current, -bandwidth)
	before := p.Added(*current, load, bandwidth, math.Inf(1))
	noise := a.random.Uint64()
	chosen, after := *current, before
	least := before + temperature*gumbel[noise%uint64(len(gumbel))]
	for _, candidate := range candidates {
		noise = noise*multiplier + increment
		offset := temperature * gumbel[noise>>(64-gumbelBits)]
		if cost := p.Added(candidate, load, bandwidth, least-offset); cost+offset < least && cost != before {
			chosen, after, least = candidate, cost, cost+offset
		}
	}
	p.Shift(load, chosen, bandwidth)
	*current = chosen
	return after - before
}

// gumbelBits index a table of quantiles that stays in the fastest cache.
const gumbelBits = 10

var gumbel = func() (quantiles [1 << gumbelBits]float64) {
	for i := range quantiles {
		quantiles[i] = math.Log(-math.Log((float64(i) + 0.5) / float64(len(quantiles))))
	}
	return quantiles
}()
