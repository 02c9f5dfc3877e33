package vpr

import (
	"math"
	"slices"
)

// pool holds the candidate paths of the largest demands, which annealing moves between.
type pool struct {
	demands []int
	paths   [][][]int32
	steps   int // the work of one sweep
}

func (w *worker) pool() *pool {
	const pathsEach = 24
	if w.candidates != nil {
		return w.candidates
	}
	p := &pool{steps: 1}
	if w.candidates = p; len(w.graph) > maxTableNodes {
		return p
	}
	lister := w.newPathLister()
	for _, k := range w.demands[:min(len(w.demands), manyDemands)] {
		if w.meter.Done() {
			break
		}
		var paths [][]int32
		for _, candidate := range lister.shortest(k, pathsEach) {
			paths = append(paths, candidate.links)
			p.steps += len(candidate.links)
		}
		p.demands, p.paths, p.steps = append(p.demands, k), append(p.paths, paths), p.steps+20
	}
	return p
}

// anneal is simulated annealing from the best routing, for convex and mixed
// costs. In a sweep each demand draws a path from its pool, with the Boltzmann
// weights of what each would add to the cost. It ends in a descent over all paths.
func (w *worker) anneal(sweeps int) {
	p := w.pool()
	start, _, _ := w.best.get()
	paths, load := slices.Clone(start), loadsOf(w.in, start)
	unit := 0.0 // the cost of a typical pooled demand on a typical link of its path
	for _, k := range p.demands {
		for _, e := range paths[k] {
			unit += w.in.Demands[k].Bandwidth * w.lengths[e] / float64(len(paths[k])*len(p.demands))
		}
	}
	const hot, cold = 0.25, 0.01 // temperatures, in that unit
	temperature, cooling := hot*unit, math.Pow(cold/hot, 1/float64(sweeps))
	cost, best := costOf(w.in, load), slices.Clone(paths)
	bestCost := math.Inf(1)
	for ; sweeps > 0 && w.going(p.steps); sweeps-- {
		for i, k := range p.demands {
			cost += w.redraw(&paths[k], p.paths[i], load, w.in.Demands[k].Bandwidth, temperature)
		}
		if temperature *= cooling; cost < bestCost {
			bestCost = cost
			for _, k := range p.demands {
				best[k] = paths[k]
			}
		}
	}
	w.descend(best)
}

// redraw moves one demand and returns the change in cost.
func (w *worker) redraw(current *[]int32, candidates [][]int32, load []float64, bandwidth, temperature float64) float64 {
	shift(load, *current, -bandwidth)
	before := w.added(*current, load, bandwidth, math.Inf(1))
	// Adding Gumbel noise to each cost and taking the least draws by the Boltzmann weights.
	noise := w.random.Uint64()
	chosen, after, least := *current, before, before+temperature*gumbel[noise%uint64(len(gumbel))]
	for _, candidate := range candidates {
		noise = noise*6364136223846793005 + 1442695040888963407
		offset := temperature * gumbel[noise>>54]
		if cost := w.added(candidate, load, bandwidth, least-offset); cost+offset < least && cost != before {
			chosen, after, least = candidate, cost, cost+offset
		}
	}
	shift(load, chosen, bandwidth)
	*current = chosen
	return after - before
}

// added returns what a path would add to the cost, or something above limit.
func (w *worker) added(path []int32, load []float64, bandwidth, limit float64) (cost float64) {
	for _, e := range path {
		if cost += w.links[e].added(load[e], bandwidth); cost > limit {
			break
		}
	}
	return cost
}

var gumbel = func() (quantiles [1 << 10]float64) {
	for i := range quantiles {
		quantiles[i] = math.Log(-math.Log((float64(i) + 0.5) / float64(len(quantiles))))
	}
	return quantiles
}()

// maxPasses ends a descent that rounding errors would keep going.
const maxPasses = 50

// descend gives one demand after another its cheapest path of all, until none
// gains, and offers the result.
func (w *worker) descend(paths routing) {
	const maxDemands = 20_000 // the largest; each takes a search of its own
	load, length := loadsOf(w.in, paths), make([]float64, len(w.links))
	for pass, improved := 0, true; pass < maxPasses && improved; pass++ {
		improved = false
		for _, k := range w.demands[:min(len(w.demands), maxDemands)] {
			if !w.going(w.treeSteps()) {
				break
			}
			d := w.in.Demands[k]
			shift(load, paths[k], -d.Bandwidth)
			for e := range length {
				length[e] = positive(w.links[e].added(load[e], d.Bandwidth))
			}
			if w.tree.GrowTo(w.graph, length, d.From, d.To); w.tree.Dist[d.To] < w.added(paths[k], load, d.Bandwidth, math.Inf(1))*(1-1e-7) {
				paths[k], improved = w.tree.Path(nil, d.To), true
			}
			shift(load, paths[k], d.Bandwidth)
		}
	}
	w.offer(paths)
}
