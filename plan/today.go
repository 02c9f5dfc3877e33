package plan

import (
	"cmp"
	"context"
	"fmt"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/solvers"
)

// Today's network is designed on a budget of work and not of time, so that whoever
// reads the same files again, to verify or convert, gets the same network. The
// budget is in millions of steps, and at most a fraction of a second.
const (
	todayWorkPerChoice = 0.02 // for each demand and link
	mostTodayWork      = 60
	// mostTodayChoices is the size beyond which even a first design would keep the analysis of failures waiting.
	mostTodayChoices = 2e7
)

// WithToday returns an input that has NeedsToday with a design for the traffic
// before growth as its existing capacity, and any other input as it is. The
// other functions of this package call it themselves.
func WithToday(ctx context.Context, input *formats.Input) (*formats.Input, error) {
	input, _, err := equipToday(ctx, input)
	return input, err
}

// equipToday is [WithToday], and also returns the routes of today's design, or nil.
func equipToday(ctx context.Context, input *formats.Input) (*formats.Input, *network.Solution, error) {
	if !input.NeedsToday {
		return input, nil, nil
	}
	today := horizon.BeforeGrowth(input.Instance, cmp.Or(input.Growth, 1))
	sol, err := designToday(ctx, today)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, fmt.Errorf("--existing today: %w", err)
	}
	d, err := design.Check(today, sol)
	if err != nil {
		return nil, nil, err
	}
	whole, h := *input, horizon.Horizon{First: input.Instance, ExistingCosts: input.ExistingCosts}
	whole.Instance, whole.NeedsToday = h.Owning(d.Capacities()), false
	routes := d.Paths(1)
	routes.Backups = nil
	return &whole, routes, nil
}

func choices(in *network.Instance) float64 {
	return float64(max(1, len(in.Demands))) * float64(len(in.Links))
}

func designToday(ctx context.Context, in *network.Instance) (*network.Solution, error) {
	spec, err := solvers.Parse(in.Problem, fmt.Sprint("auto:work=", min(todayWorkPerChoice*choices(in), mostTodayWork)))
	if err != nil {
		return nil, err
	}
	return spec.Run(ctx, in, solvers.Options{Seed: 1})
}

// withToday puts today's traffic on the existing network. Where paths of fewest
// links leave some out, it looks for the routes that overflow least.
func withToday(a answer.Answer) *answer.Answer {
	routed := a.Years[0].Routing()
	if routed == nil {
		return &a
	}
	in := horizon.Today(routed.Instance, a.Growth)
	a.Today = failure.Today(in, a.TodayRoutes)
	if a.Today.Unserved == 0 || !a.ExistsToday() {
		return &a
	}
	routes := cheapestPaths(in, routed.Instance)
	if routes == nil && choices(in) <= mostTodayChoices {
		routes, _ = designToday(context.Background(), in) // without a design, the first placing stands
	}
	if routes != nil {
		if other := failure.Today(in, routes); other.Unserved < a.Today.Unserved {
			a.Today = other
		}
	}
	return &a
}

// cheapestPaths returns today's paths at the prices of new capacity, if they fill every link exactly, or else nil.
// Such is the network of --existing today with continuous costs, and a search seldom finds the one routing that fits it.
func cheapestPaths(today, priced *network.Instance) *network.Solution {
	if today.Features() != 0 {
		return nil
	}
	price, room := make([]float64, len(today.Links)), make([]float64, len(today.Links))
	for i, l := range priced.Links {
		price[i], room[i] = l.Slopes[len(l.Slopes)-1], l.Owned()*(1+network.Tolerance)
	}
	sol := &network.Solution{Routes: make([][]int, len(today.Demands))}
	g, tree := graph.New(len(today.Nodes), today.Links, nil), graph.NewTree(len(today.Nodes))
	for source, demands := range graph.BySource(today) {
		tree.Grow(g, price, source)
		for _, k := range demands {
			for _, i := range tree.Path(nil, today.Demands[k].To) {
				if room[i] -= today.Demands[k].Bandwidth; room[i] < 0 {
					return nil
				}
				sol.Routes[k] = append(sol.Routes[k], int(i))
			}
		}
	}
	for i, l := range today.Links {
		if room[i] > 2*network.Tolerance*l.Owned() {
			return nil
		}
	}
	return sol
}
