package vpr

import (
	"context"
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// shortestPath is ALGORITHM VPR_SP (§4.5) in one of the cases of §4.6.1: from
// method A, and then from method B so many times. Each iteration runs
// Dijkstra's algorithm from every source.
//
// Deviation: where step 6 stops, the design kept is the best one, not the last.
func shortestPath(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	d := newDescent(ctx, in, rng.New(opt.Seed), opt.Float("theta"))
	d.runStarts(builtin.NewStarts(opt, d.random), builtin.Restarts(opt))
	return d.router.Solution(d.best)
}

// descent runs VPR_SP, and remembers the lengths of the best routing of all its runs.
type descent struct {
	links  []network.Link
	router router
	random *rng.Rand
	theta  float64
	load   []float64

	ctx       context.Context
	steps     int     // the work of one iteration
	stepsLeft float64 // of a budget

	best     []float64
	bestCost float64
}

// newDescent takes a normalized instance.
func newDescent(ctx context.Context, in *network.Instance, random *rng.Rand, theta float64) *descent {
	net := problem.NewNetwork(in)
	d := &descent{
		ctx:       ctx,
		random:    random,
		theta:     theta,
		load:      make([]float64, len(in.Links)),
		steps:     net.Steps,
		stepsLeft: math.Inf(1),
		bestCost:  math.Inf(1),
	}
	if in.Features() == 0 {
		d.links, d.router = in.Links, newTreeRouter(ctx, net)
	} else {
		r := newContinuousRouter(ctx, in)
		d.links, d.router = r.continuous.Links, r
	}
	return d
}

func (d *descent) stopped() bool { return d.stepsLeft <= 0 || d.ctx.Err() != nil }

// runStarts runs from method A, and then from so many starts of method B.
func (d *descent) runStarts(methodB *builtin.Starts, starts int) {
	length := slices.Repeat([]float64{1}, len(d.links)) // method A
	d.run(length)
	for ; starts > 0 && !d.stopped(); starts-- {
		methodB.Next(d.links, length)
		d.run(length)
	}
}

// run starts from the given lengths (step 1), which it overwrites.
func (d *descent) run(length []float64) {
	for last := math.Inf(1); ; {
		cost := d.try(length)
		if cost >= last || d.stopped() { // step 6
			return
		}
		last = cost
		d.follow(length)
	}
}

// follow is step 7: each length becomes the slope at the link's load.
func (d *descent) follow(length []float64) {
	for j, y := range d.load {
		length[j] = d.slope(&d.links[j], y)
	}
}

// try is steps 2 to 5.
func (d *descent) try(length []float64) float64 {
	d.router.Loads(length, d.load)
	d.stepsLeft -= float64(d.steps)
	cost := price.Total(d.links, d.load)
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
