package team

import (
	"context"
	"slices"
	"time"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// The time that a run keeps back, to finish its routes, write them down and have them checked.
const (
	reservePerDemand = 400 * time.Nanosecond
	reservePerHop    = 30 * time.Nanosecond
	reserveDivisor   = 50   // besides, this part of the time, for a step that is under way
	reserveAtMost    = 4    // never more than this part
	fewDemands       = 1000 // so few paths take no time, however long they are
)

// Sparing returns a context that ends early enough for a design of the instance to be handed in by the deadline.
func Sparing(ctx context.Context, in *network.Instance) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	left := time.Until(deadline)
	return context.WithDeadline(ctx, deadline.Add(-min(left/reserveAtMost, left/reserveDivisor+HandingIn(in))))
}

// HandingIn returns about how long it takes to write a design's routes down and have them checked.
func HandingIn(in *network.Instance) time.Duration {
	perDemand := reservePerDemand
	if len(in.Demands) > fewDemands {
		perDemand += time.Duration(typicalHops(in) * float64(reservePerHop))
	}
	return time.Duration(len(in.Demands)) * perDemand
}

// typicalHops returns the mean number of links from the first demand's source to the nodes that it reaches.
func typicalHops(in *network.Instance) (mean float64) {
	tree := graph.NewTree(len(in.Nodes))
	tree.Grow(graph.New(len(in.Nodes), in.Links, nil), slices.Repeat([]float64{1}, len(in.Links)), in.Demands[0].From)
	for _, node := range tree.Order {
		mean += tree.Dist[node] / float64(len(tree.Order))
	}
	return mean
}
