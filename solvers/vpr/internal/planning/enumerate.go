package planning

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// What enumeration gets through in a few seconds.
const (
	mostDesigns   = 2e6
	mostPathSteps = 1e6
)

var errTooMany = errors.New("enumerate would try too many routings and not finish: use exact")

// Enumerate has the checker price every combination of loop-free routes and
// backups. It shares no pricing with the other solvers, and is the tests' oracle.
func Enumerate(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	r, err := Begin(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	if err := tryAll(ctx, r.Model, r.Board); err != nil {
		return nil, err
	}
	return r.Solution()
}

func tryAll(ctx context.Context, m *model.Model, b *board.Board) error {
	choices, err := allChoices(m)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(choices, func(c []model.Paths) bool { return len(c) == 0 }) {
		b.Raise(math.Inf(1))
		return nil
	}
	chosen, design := make([]int, len(choices)), &model.Design{Paths: make([]model.Paths, len(choices))}
	for ctx.Err() == nil {
		for k, c := range chosen {
			design.Paths[k] = choices[k][c]
		}
		if cost, err := m.Audit(design); err == nil && cost < b.Cost() {
			b.Offer(cost, &model.Design{Paths: slices.Clone(design.Paths)})
		}
		if !route.NextChoice(choices, chosen) {
			b.Raise(math.Inf(1))
			break
		}
	}
	return nil
}

func allChoices(m *model.Model) ([][]model.Paths, error) {
	finder := paths.NewFinder(m, make([]float64, len(m.Links)))
	choices, designs, steps := make([][]model.Paths, len(m.Demands)), 1.0, 0
	within := func([]int32) bool {
		steps++
		return steps <= mostPathSteps
	}
	for k := range m.Demands {
		d := &m.Demands[k]
		var routes [][]int32
		finder.Each(d, within, func(path []int32) bool {
			routes = append(routes, slices.Clone(path))
			return true
		})
		for i, path := range routes {
			if !m.Protected() {
				choices[k] = append(choices[k], model.Paths{Route: path})
				continue
			}
			backups := routes
			if m.Instance.Protection == network.Dedicated { // which is the path makes no difference
				backups = routes[i:]
			}
			for j := 0; j < len(backups) && within(nil); j++ {
				if disjoint(d, path, backups[j]) {
					choices[k] = append(choices[k], model.Paths{Route: path, Backup: backups[j]})
				}
			}
		}
		designs *= float64(len(choices[k]))
		if designs > mostDesigns || steps > mostPathSteps {
			return nil, errTooMany
		}
	}
	return choices, nil
}

func disjoint(d *model.Demand, path, backup []int32) bool {
	return !slices.ContainsFunc(path, func(arc int32) bool {
		return (slices.Contains(backup, arc) || slices.Contains(backup, arc^1)) && !d.CannotAvoid(model.Link(arc))
	})
}
