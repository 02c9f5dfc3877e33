package vpr

import (
	"cmp"
	"slices"
	"sync"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
)

// slack is the relative gap at which a search stops, well within network.Tolerance.
const slack = 5e-10

// problem is an instance prepared for this project's own solvers. It never changes.
type problem struct {
	links   []link
	demands []int // those that need a path, largest first
	concave bool  // every link is concave or linear
}

func newProblem(in *network.Instance) *problem {
	p := &problem{links: make([]link, len(in.Links)), concave: in.Shape()&network.Convex == 0}
	for i := range p.links {
		p.links[i] = newLink(in.Links[i].Curve)
	}
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			p.demands = append(p.demands, k)
		}
	}
	slices.SortFunc(p.demands, func(a, b int) int {
		return cmp.Or(cmp.Compare(in.Demands[b].Bandwidth, in.Demands[a].Bandwidth), a-b)
	})
	return p
}

// each returns one number per link.
func (p *problem) each(of func(l *link) float64) []float64 {
	list := make([]float64, len(p.links))
	for i := range list {
		list[i] = of(&p.links[i])
	}
	return list
}

// worker is one goroutine's view of a problem.
type worker struct {
	*problem
	*router
	meter  *builtin.Meter
	random *rng.Rand
	best   *incumbent

	lengths    []float64 // the best multipliers of the link-length bound
	candidates *pool
}

// offer prices a routing and keeps it if it is the best. Its paths must never change.
func (w *worker) offer(paths routing) {
	w.best.offer(costOf(w.in, loadsOf(w.in, paths)), paths)
}

// going reports whether there is work left, and leave to do it.
func (w *worker) going(steps int) bool { return w.meter.Spend(steps) && !w.best.proven() }

// incumbent is the best design and bound so far. Workers may share one.
type incumbent struct {
	lock        sync.Mutex
	paths       routing
	cost, bound float64
	grain       float64 // every cost is a multiple of it, or it is zero
	report      func(cost, bound float64)
}

func (b *incumbent) offer(cost float64, paths routing) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.paths == nil || cost < b.cost {
		b.cost, b.paths = cost, append(routing{}, paths...)
		b.report(b.cost, min(b.bound, b.cost))
	}
}

func (b *incumbent) raise(bound float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if bound > b.bound {
		b.bound = bound
		b.report(b.cost, min(b.bound, b.cost))
	}
}

// get returns the best routing, which the caller must not change, its cost and the bound.
func (b *incumbent) get() (paths routing, cost, bound float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.paths, b.cost, b.bound
}

// cutoff returns the bound from which nothing is worth exploring.
func (b *incumbent) cutoff() float64 {
	_, cost, _ := b.get()
	return b.cutoffFor(cost)
}

// cutoffFor uses that a better design is cheaper by at least the grain.
func (b *incumbent) cutoffFor(cost float64) float64 {
	return min(cost*(1-slack), cost*(1+slack)-0.999*b.grain)
}

func (b *incumbent) proven() bool {
	_, cost, bound := b.get()
	return bound >= b.cutoffFor(cost)
}
