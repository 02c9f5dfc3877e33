// Package start finds the first design of a planning model, or the reason why
// there is none.
package start

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
)

// Shortest routes every demand on its shortest path, or pair of paths, by the
// links' lengths. It ignores the links' limits. It goes on after the context
// ends, except to try every route of a demand whose hop limit makes that necessary.
func Shortest(ctx context.Context, m *model.Model, lengths []float64, workers int) (design *model.Design, steps int, err error) {
	order := make([]int, len(m.Demands))
	for k := range order {
		order[k] = k
	}
	// A finder needs a tree for each target, so a worker takes a target's demands together.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(m.Demands[a].To, m.Demands[b].To) })
	const leastShare = 1000 // demands, below which a goroutine does not pay
	shares := max(1, min(workers, len(order)/leastShare))
	design = &model.Design{Paths: make([]model.Paths, len(order))}
	work, errs := make([]int, shares), make([]error, shares)
	var group errgroup.Group
	for share := range shares {
		group.Go(func() error {
			finder := paths.NewFinder(m, lengths)
			for _, k := range order[share*len(order)/shares : (share+1)*len(order)/shares] {
				if design.Paths[k], errs[share] = route(ctx, m, finder, &m.Demands[k], lengths); errs[share] != nil {
					break
				}
			}
			work[share] = finder.Work()
			return nil
		})
	}
	_ = group.Wait() // the errors are in errs, so that the first is always the same
	for _, w := range work {
		steps += w
	}
	return design, steps, cmp.Or(errs...)
}

func route(ctx context.Context, m *model.Model, finder *paths.Finder, d *model.Demand, lengths []float64) (model.Paths, error) {
	if d.Hops > 0 && finder.FewestHops(d) > d.Hops {
		return model.Paths{}, fmt.Errorf("%w: %s has max_hops %d, but its shortest path has %d links",
			network.ErrInfeasible, describe(m, d), d.Hops, finder.FewestHops(d))
	}
	length := func(arc int32) float64 { return lengths[model.Link(arc)] }
	if !m.Protected() {
		route, _ := finder.Shortest(d, length, 1, math.Inf(1))
		return model.Paths{Route: slices.Clone(route)}, nil
	}
	if pair, found := finder.Pair(d, length, 1); found {
		return pair, nil
	}
	const patience = 100_000 // partial routes that are tried even when time is up
	tried := 0
	going := func() bool {
		tried++
		return tried < patience || ctx.Err() == nil
	}
	pair, found := finder.AnyPair(d, going)
	switch {
	case found:
		return pair, nil
	case !going():
		return pair, fmt.Errorf("%w in the time: %s may have no route and backup within max_hops %d", network.ErrNotFound, describe(m, d), d.Hops)
	}
	return pair, fmt.Errorf("%w: %s has no route and backup that are disjoint and both within max_hops %d", network.ErrInfeasible, describe(m, d), d.Hops)
}

func describe(m *model.Model, d *model.Demand) string {
	nodes := m.Instance.Nodes
	return fmt.Sprintf("the demand from %q to %q (demands[%d])", nodes[d.From].Name, nodes[d.To].Name, d.Index)
}
