package route

import (
	"context"
	"math"
	"time"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
)

// largeSteps is the work of a routing that takes about a tenth of a second.
const largeSteps = 2e7

// The time that a run keeps back, to finish its routes, write them down and have them checked.
const (
	reservePerDemand = 400 * time.Nanosecond
	reservePerHop    = 30 * time.Nanosecond
	reserveDivisor   = 50   // besides, this part of the time, for a step that is under way
	reserveAtMost    = 4    // never more than this part
	fewDemands       = 1000 // so few paths take no time, however long they are
)

// Large reports whether shortest paths take so long that they are listed when
// first found, in case there is no time to find them again.
func (n *Network) Large() bool { return n.Steps > largeSteps }

// Sparing returns a context that ends early enough for a design to be handed in by the deadline.
func (n *Network) Sparing(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	left := time.Until(deadline)
	perDemand := reservePerDemand
	if len(n.In.Demands) > fewDemands {
		perDemand += time.Duration(n.typicalHops() * float64(reservePerHop))
	}
	reserve := min(left/reserveAtMost, left/reserveDivisor+time.Duration(len(n.In.Demands))*perDemand)
	return context.WithDeadline(ctx, deadline.Add(-reserve))
}

// typicalHops returns the mean number of links from the first demand's source to the nodes that it reaches.
func (n *Network) typicalHops() (mean float64) {
	tree := graph.NewTree(len(n.Graph))
	tree.Grow(n.Graph, n.UnitLengths(), n.In.Demands[0].From)
	for _, node := range tree.Order {
		mean += tree.Dist[node] / float64(len(tree.Order))
	}
	return mean
}

// Recorder is a router for a heuristic that tries many lengths, and in the end
// wants the routes of the cheapest. It has them however late it is stopped.
type Recorder struct {
	net    *Network
	router *Router
	paths  Routing // the cheapest so far, if the network is large
	cost   float64
}

// NewRecorder returns a recorder that cuts a large network's routing short when the context ends.
func NewRecorder(ctx context.Context, net *Network) *Recorder {
	if !net.Large() {
		ctx = context.Background()
	}
	return &Recorder{net: net, router: NewRouter(net, builtin.NewMeter(ctx, 0)), cost: math.Inf(1)}
}

// Loads sets the link loads of the shortest paths, or of those that [Router.Trace] makes do with.
func (r *Recorder) Loads(length, load []float64) {
	if !r.net.Large() {
		r.router.Loads(length, load)
		return
	}
	paths, _ := r.router.Trace(length, load)
	if cost := r.net.Cost(load); r.paths == nil || cost < r.cost {
		r.paths, r.cost = paths, cost
	}
}

// Solution writes down the routes of the lengths whose loads cost least. It never fails.
func (r *Recorder) Solution(cheapest []float64) (*network.Solution, error) {
	if r.paths == nil {
		return r.net.Solution(r.router.Routes(cheapest)), nil
	}
	return r.net.Solution(r.paths), nil
}
