// Package start finds the first design of a planning model, or the reason why
// there is none.
package start

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
)

// Shortest routes every demand on its shortest path, or pair of paths, by the
// links' lengths. It ignores the links' limits. It goes on after the context
// ends, except to try every route of a demand whose hop limit makes that necessary.
func Shortest(ctx context.Context, m *model.Model, lengths []float64, workers int) (*model.Design, error) {
	const leastShare = 1000 // demands, below which a goroutine does not pay
	bySource := make([][]int, len(m.Out))
	for k, d := range m.Demands {
		bySource[d.From] = append(bySource[d.From], k)
	}
	design := &model.Design{Paths: make([]model.Paths, len(m.Demands))}
	shares := max(1, min(workers, len(m.Demands)/leastShare))
	var group sync.WaitGroup
	for share := range shares {
		group.Go(func() {
			fan := paths.NewFan(m, lengths)
			for source := share; source < len(bySource); source += shares {
				if len(bySource[source]) > 0 {
					fan.From(int32(source))
				}
				for _, k := range bySource[source] {
					design.Paths[k] = fan.To(m.Demands[k].To)
				}
			}
		})
	}
	group.Wait()
	return design, keepHopLimits(ctx, m, lengths, design)
}

func keepHopLimits(ctx context.Context, m *model.Model, lengths []float64, design *model.Design) (err error) {
	var long []int
	for k, p := range design.Paths {
		if hops := m.Demands[k].Hops; hops > 0 && max(len(p.Route), len(p.Backup)) > hops {
			long = append(long, k)
		}
	}
	// A finder needs a tree for each target, and may not have room for them all.
	slices.SortStableFunc(long, func(a, b int) int { return cmp.Compare(m.Demands[a].To, m.Demands[b].To) })
	finder := paths.NewFinder(m, lengths)
	for _, k := range long {
		if design.Paths[k], err = withinHops(ctx, m, finder, &m.Demands[k], lengths); err != nil {
			return err
		}
	}
	return nil
}

func withinHops(ctx context.Context, m *model.Model, finder *paths.Finder, d *model.Demand, lengths []float64) (model.Paths, error) {
	if finder.FewestHops(d) > d.Hops {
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
