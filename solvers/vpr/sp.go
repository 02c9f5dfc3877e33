package vpr

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// shortestPath is ALGORITHM VPR_SP (§4.5) in one of the cases of §4.6.1: from
// method A, and then from method B so many times. Each iteration runs
// Dijkstra's algorithm from every source.
//
// Deviation: where step 6 stops, the design kept is the best one, not the last.
func shortestPath(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	d := newDescent(newRouter(in), rng.New(opt.Seed), opt.Float("theta"))
	length := filled(len(in.Links), 1) // method A
	d.run(ctx, length)
	for starts := builtin.Restarts(opt); starts > 0 && ctx.Err() == nil; starts-- {
		d.drawLengths(length, opt.Text("draw") == "interval")
		d.run(ctx, length)
	}
	return d.solution(d.routes(d.best)), nil
}

// descent runs VPR_SP, and remembers the lengths of the best routing of all its runs.
type descent struct {
	*router
	random *rng.Rand
	theta  float64
	load   []float64

	best     []float64
	bestCost float64
}

func newDescent(r *router, random *rng.Rand, theta float64) *descent {
	return &descent{router: r, random: random, theta: theta, load: make([]float64, len(r.in.Links)), bestCost: math.Inf(1)}
}

// run starts from the given lengths (step 1), which it overwrites.
func (d *descent) run(ctx context.Context, length []float64) {
	for last := math.Inf(1); ; {
		cost := d.try(length)
		if cost >= last || ctx.Err() != nil { // step 6
			return
		}
		last = cost
		for j, y := range d.load {
			length[j] = d.slope(&d.in.Links[j], y) // step 7
		}
	}
}

// try is steps 2 to 5.
func (d *descent) try(length []float64) float64 {
	d.loads(length, d.load)
	cost := costOf(d.in, d.load)
	if cost < d.bestCost {
		d.bestCost, d.best = cost, append(d.best[:0], length...)
	}
	return cost
}

// slope is Eq. 4.27, and Eq. 4.30 on a breakpoint.
func (d *descent) slope(l *network.Link, load float64) float64 {
	k := l.Piece(load)
	if k == 0 || load != l.Breakpoints[k-1] || load == 0 {
		return l.Slopes[k]
	}
	theta := d.theta
	if theta < 0 {
		theta = d.random.Float()
	}
	return (1-theta)*l.Slopes[k-1] + theta*l.Slopes[k]
}

func (d *descent) drawLengths(length []float64, interval bool) {
	for j := range length {
		length[j] = builtin.MethodB(&d.in.Links[j], interval, d.random)
	}
}
