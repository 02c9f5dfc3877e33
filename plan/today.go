package plan

import (
	"cmp"
	"context"
	"fmt"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/solvers"
)

// Today's network is designed on a budget of work and not of time, so that whoever
// reads the same files again, to verify or convert, gets the same network. The
// budget is in millions of steps, and at most a fraction of a second.
const (
	todayWorkPerChoice = 0.02 // for each demand and link
	mostTodayWork      = 60
)

// WithToday returns an input that has NeedsToday with a design for the traffic
// before growth as its existing capacity, and any other input as it is. The
// other functions of this package call it themselves.
func WithToday(ctx context.Context, input *formats.Input) (*formats.Input, error) {
	if !input.NeedsToday {
		return input, nil
	}
	choices := max(1, len(input.Instance.Demands)) * len(input.Instance.Links)
	spec, err := solvers.Parse(input.Instance.Problem, fmt.Sprint("auto:work=", min(todayWorkPerChoice*float64(choices), mostTodayWork)))
	if err != nil {
		return nil, err
	}
	today := horizon.Scaled(input.Instance, 1/cmp.Or(input.Growth, 1))
	sol, err := spec.Run(ctx, today, solvers.Options{Seed: 1})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, fmt.Errorf("--existing today: %w", err)
	}
	d, err := design.Check(today, sol)
	if err != nil {
		return nil, err
	}
	whole, h := *input, horizon.Horizon{First: input.Instance, ExistingCosts: input.ExistingCosts}
	whole.Instance, whole.NeedsToday = h.Owning(d.Capacities()), false
	return &whole, nil
}
