package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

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
	d, err := designToday(ctx, today)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, fmt.Errorf("--existing today: %w", err)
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

// brieflyFor returns a solver whose budget of work suits an instance.
func brieflyFor(in *network.Instance) *solvers.Spec {
	spec, _ := solvers.Parse(network.VPR, fmt.Sprint("auto:work=", min(todayWorkPerChoice*choices(in), mostTodayWork))) // it takes any amount
	return spec
}

// designToday keeps the current routes, whatever they cost and however long they are.
func designToday(ctx context.Context, in *network.Instance) (*design.Checked, error) {
	solve := func(in *network.Instance) (*network.Solution, error) {
		return brieflyFor(in).Run(ctx, in, solvers.Options{Seed: 1})
	}
	free := *in
	free.MoveCosts, free.MaxLengths = nil, slices.Clone(in.MaxLengths)
	for k := range free.MaxLengths {
		if len(in.CurrentRoute(k)) > 0 {
			free.MaxLengths[k] = math.Inf(1)
		}
	}
	sol, err := solve(&free)
	if err == nil && horizon.HasCurrentRoutes(in) {
		const prohibitive = 1000 // times the cost of a whole design
		pinned := free
		pinned.MoveCosts = slices.Repeat([]float64{prohibitive * cmp.Or(sol.Cost, 1)}, len(in.Demands))
		sol, err = solve(&pinned)
	}
	if err != nil {
		return nil, err
	}
	sol.Cost, sol.LowerBound, sol.Status = math.NaN(), 0, network.Feasible
	return design.Check(&free, sol)
}

// today puts today's traffic on the existing network. Where its routes are not known, and paths of
// fewest links leave some out, it tries the routes that overflow least, and then those that the network may have been built for.
func today(a *answer.Answer) *failure.State {
	priced := a.Years[0].Routing().Instance
	in := horizon.Today(priced, a.Growth)
	best := failure.Today(in, a.TodayRoutes, &a.Memory)
	open := func() bool { return best.Unserved > 0 && a.ExistsToday() && !a.ByMetrics() }
	try := func(routes *network.Solution) {
		if other := failure.Today(in, routes, &a.Memory); other.Unserved < best.Unserved {
			best = other
		}
	}
	if open() && choices(in) <= mostTodayChoices {
		if d, err := designToday(context.Background(), in); err == nil { // without a design, the first placing stands
			try(d.Solution)
		}
	}
	if open() {
		var prices []float64
		for _, l := range priced.Links {
			prices = append(prices, l.Slopes[len(l.Slopes)-1])
		}
		cheapest := &network.Solution{Routes: make([][]int, len(in.Demands))}
		graph.EachShortest(in, prices, func(k int, t *graph.Tree) { cheapest.Routes[k] = graph.LinksOf(t.Path(nil, in.Demands[k].To)) })
		try(cheapest)
	}
	return best
}
