package vpr

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// shortestPath is ALGORITHM VPR_SP (§4.5) in one of the cases of §4.6.1: from
// method A, and then from method B so many times. Each iteration runs
// Dijkstra's algorithm from every source.
//
// Deviation: where step 6 stops, the design kept is the best one, not the last.
func shortestPath(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	d := newDescent(in, rng.New(opt.Seed), opt.Float("theta"))
	length := d.net.UnitLengths() // method A
	d.run(ctx, length)
	methodB := builtin.NewStarts(opt, d.random)
	for starts := builtin.Restarts(opt); starts > 0 && ctx.Err() == nil; starts-- {
		methodB.Next(in.Links, length)
		d.run(ctx, length)
	}
	return d.solution(), nil
}

// descent runs VPR_SP, and remembers the lengths of the best routing of all its runs.
type descent struct {
	net    *route.Network
	router *route.Router
	random *rng.Rand
	theta  float64
	load   []float64

	best     []float64
	bestCost float64
}

func newDescent(in *network.Instance, random *rng.Rand, theta float64) *descent {
	net := route.NewNetwork(in)
	return &descent{
		net:      net,
		router:   route.NewRouter(net),
		random:   random,
		theta:    theta,
		load:     make([]float64, len(in.Links)),
		bestCost: math.Inf(1),
	}
}

// solution writes down the best routing.
func (d *descent) solution() *network.Solution { return d.net.Solution(d.router.Routes(d.best)) }

// run starts from the given lengths (step 1), which it overwrites.
func (d *descent) run(ctx context.Context, length []float64) {
	for last := math.Inf(1); ; {
		cost := d.try(length)
		if cost >= last || ctx.Err() != nil { // step 6
			return
		}
		last = cost
		for j, y := range d.load {
			length[j] = d.slope(&d.net.In.Links[j], y) // step 7
		}
	}
}

// try is steps 2 to 5.
func (d *descent) try(length []float64) float64 {
	d.router.Loads(length, d.load)
	cost := d.net.Cost(d.load)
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
