// Package relax is the quick lower bound of the planning model, for networks of
// any size: that of continuous capacity and split routing.
//
// Let g_e be link e's usage price plus its least price per unit of new capacity,
// so that g_e(y) is at most the cost of any load y. For any lengths l ≥ 0 on the
// lanes, with L_e the sum of those of link e, no design costs less than
//
//	Σ_k V_k · dist_l(k) + Σ_e min_y (g_e(y) − L_e · y)
//
// because each lane carries at most its link's load y. This is the Lagrangian
// relaxation of those constraints (Geoffrion, 1974). Under dedicated protection,
// dist may be the length of the shortest pair. Hop limits are left out.
package relax

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
)

const (
	// The subgradient method stops when so many iterations together have gained
	// less than a share of the gap, or when it has used a share of the work.
	patience  = 25
	leastGain = 0.005
	workShare = 0.5
	// rounding is a generous share of the bound's terms for the errors in their sum.
	rounding = 1e-12
	// reach is how far above the bound the method aims, as a share of the gap.
	reach = 0.3
	// scarcity is how many times the dearest link's price a full link's length may reach.
	scarcity = 10
	// owedSteps, a tenth of a second, are spent even if the meter has stopped.
	owedSteps = 1e7
)

type relaxation struct {
	model    *model.Model
	meter    *builtin.Meter
	rate     []float64 // by link
	bySource [][]int
	steps    int

	tree           *graph.Tree
	length, flow   []float64 // by arc
	wanted, chosen []float64 // the traffic to each node, and each link's y
}

// Bound raises the board's bound. It gives some bound even if the meter has stopped.
func Bound(m *model.Model, b *board.Board, meter *builtin.Meter) {
	r := newRelaxation(m, meter)
	start, high := r.box()
	scale := r.firstCost()
	end, mark, idle := meter.Used()+workShare*meter.Left(), 0.0, 0
	best := bound.Maximise(start, high, func(point, gradient []float64) (value, target float64, more bool) {
		value = safely(r.byTrees(point), r.byLinks(point))
		r.slopes(gradient)
		b.Raise(value)
		gap := b.Cost() - b.Bound()
		if math.IsInf(gap, 1) {
			gap = scale
		}
		idle++
		if value > mark+leastGain*gap {
			mark, idle = value, 0
		}
		more = idle < patience && !meter.Done() && meter.Used() < end && !b.Proven()
		return value, b.Bound() + reach*gap, more
	})
	if m.Instance.Protection == network.Dedicated {
		b.Raise(safely(r.byPairs(best), r.byLinks(best)))
	}
}

func newRelaxation(m *model.Model, meter *builtin.Meter) *relaxation {
	r := &relaxation{
		model:    m,
		meter:    meter,
		rate:     make([]float64, len(m.Links)),
		bySource: graph.BySource(m.Instance),
		tree:     graph.NewTree(len(m.Out)),
		length:   make([]float64, 2*len(m.Links)),
		flow:     make([]float64, 2*len(m.Links)),
		wanted:   make([]float64, len(m.Out)),
		chosen:   make([]float64, len(m.Links)),
	}
	for i := range m.Links {
		r.rate[i] = m.Links[i].Rate(m.Traffic)
	}
	return r
}

// firstCost is the scale of the bound while no design gives one: all traffic on the dearest link.
func (r *relaxation) firstCost() float64 { return r.model.Traffic * slices.Max(r.model.UnitPrices()) }

func safely(distances, links float64) float64 {
	return distances + links - rounding*(distances+math.Abs(links))
}

// box returns the first lengths, which charge nothing for capacity that exists, and the greatest.
func (r *relaxation) box() (start, high []float64) {
	m := r.model
	start, high = make([]float64, m.Lanes()), make([]float64, m.Lanes())
	dearest := slices.Max(m.UnitPrices())
	for i := range m.Links {
		t := &m.Links[i]
		first, most := t.LeastSlope(), slices.Max(t.Usage.Slopes)+r.rate[i]
		if t.Steps[0].Load == 0 {
			first += r.rate[i]
		}
		if t.Limit < m.Traffic {
			most += scarcity * dearest
		}
		forward, backward := m.LanesOf(int32(i))
		start[forward] += first / 2
		start[backward] += first / 2
		high[forward], high[backward] = most, most
	}
	return start, high
}

func (r *relaxation) setLengths(lanes []float64) {
	for arc := range r.length {
		r.length[arc] = lanes[r.model.Lane(int32(arc))]
	}
}

// byTrees returns Σ V·dist, and leaves the traffic of the shortest paths in flow.
func (r *relaxation) byTrees(lanes []float64) (total float64) {
	const stepsPerNode = 6 // of the heap
	m := r.model
	r.setLengths(lanes)
	clear(r.flow)
	for source, demands := range r.bySource {
		if len(demands) == 0 {
			continue
		}
		r.tree.Grow(m.Out, r.length, source)
		for _, k := range demands {
			d := m.Instance.Demands[k]
			r.wanted[d.To] += d.Bandwidth
			total += d.Bandwidth * r.tree.Dist[d.To]
		}
		r.tree.Spread(r.wanted, r.flow)
		steps := len(m.Links) + stepsPerNode*len(m.Out)
		r.steps += steps
		if !r.meter.Spend(steps) && r.steps > owedSteps {
			break // part of the demands gives a bound too
		}
	}
	return total
}

// byPairs is byTrees for the shortest pairs, in which a link that both paths must use counts once.
func (r *relaxation) byPairs(lanes []float64) (total float64) {
	m := r.model
	r.setLengths(lanes)
	floor := make([]float64, len(m.Links))
	for i := range floor {
		floor[i] = min(r.length[2*i], r.length[2*i+1])
	}
	finder := paths.NewFinder(m, floor)
	for _, d := range m.Demands {
		d.Hops = 0
		pair, _ := finder.Pair(&d, func(arc int32) float64 { return r.length[arc] }, 1)
		for _, arc := range pair.Route {
			total += d.Bandwidth * r.length[arc]
		}
		for _, arc := range pair.Backup {
			if !d.CannotAvoid(model.Link(arc)) {
				total += d.Bandwidth * r.length[arc]
			}
		}
		if !r.meter.Spend(finder.Work()) {
			break
		}
	}
	return total
}

// byLinks returns Σ min (g(y) − L·y). Each minimum lies at an end, or where g bends.
func (r *relaxation) byLinks(lanes []float64) (total float64) {
	m := r.model
	for i := range m.Links {
		t := &m.Links[i]
		forward, backward := m.LanesOf(int32(i))
		length := lanes[forward]
		if backward != forward {
			length += lanes[backward]
		}
		least, free, most := 0.0, t.Steps[0].Load, min(t.Limit, m.Traffic)
		r.chosen[i] = 0
		for _, load := range append([]float64{free, most}, t.Usage.Breakpoints...) {
			load = min(load, most)
			if value := t.Usage.Cost(load) + r.rate[i]*max(0, load-free) - length*load; value < least {
				least, r.chosen[i] = value, load
			}
		}
		total += least
	}
	return total
}

// slopes fills in the subgradient: each lane's traffic, less its link's y.
func (r *relaxation) slopes(gradient []float64) {
	for i, load := range r.chosen {
		forward, backward := r.model.LanesOf(int32(i))
		gradient[forward], gradient[backward] = -load, -load
		gradient[forward] += r.flow[2*i]
		gradient[backward] += r.flow[2*i+1]
	}
}
