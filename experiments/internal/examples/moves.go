package examples

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
	"example.com/brownfield/solvers"
)

const (
	moveNodes    = 10
	movePatterns = 60
	moveSolver   = "auto:work=200"
	quotedPrice  = 0.1
)

// movePrices are shares of a path's mean cost. The first is free.
var movePrices = []float64{0, 0.02, 0.05, quotedPrice, 0.2, 0.5, 1, 2}

// rerouting is a design for the new traffic.
type rerouting struct {
	cost, moved float64 // of its capacity, and the percentage of its paths
	proven      bool
}

// reroute returns one pattern's design at each price, and last the one that moves nothing.
func reroute(ctx context.Context, shape string, seed uint64) (designs []rerouting, err error) {
	solver, err := solvers.Parse(network.VPR, moveSolver)
	if err != nil {
		return nil, err
	}
	draw := func(traffic string) (*network.Instance, error) {
		return gen.New(network.VPR, gen.Options{Nodes: moveNodes, Cost: shape, NetworkSeed: seed, Seed: rng.Derive(seed, traffic)})
	}
	before, err := draw("today")
	after, other := draw("tomorrow")
	if err := cmp.Or(err, other); err != nil {
		return nil, err
	}
	options := solvers.Options{Seed: seed, Workers: 1}
	today, err := solver.Run(ctx, before, options)
	if err != nil {
		return nil, err
	}
	priced, paths := after.Clone(), float64(len(after.Demands))
	priced.CurrentRoutes = today.Routes
	for i := range len(movePrices) + 1 {
		sol := today
		if i < len(movePrices) {
			priced.MoveCosts = slices.Repeat([]float64{movePrices[i] * today.Cost / paths}, len(after.Demands))
			if sol, err = solver.Run(ctx, priced, options); err != nil {
				return nil, err
			}
		}
		design := rerouting{proven: sol.Status == network.Optimal && today.Status == network.Optimal}
		if design.cost, _, err = network.Check(after, &network.Solution{Routes: sol.Routes}); err != nil {
			return nil, err
		}
		for k, route := range sol.Routes {
			if priced.Moves(k, route) {
				design.moved += 100 / paths
			}
		}
		designs = append(designs, design)
	}
	return designs, ctx.Err()
}

// Moves shows how the cost of capacity and the number of moved paths trade off, as the price of a move rises.
func Moves(ctx context.Context, seed uint64, patterns, workers int) (report.Ready, error) {
	patterns = cmp.Or(patterns, movePatterns)
	t := &table.Table{Caption: fmt.Sprintf("Means over %d patterns of %d nodes, solved by %s. The excess is that of the cost of capacity, without the moves, "+
		"over the design with free moves. The saving is the mean excess of moving none.", patterns, moveNodes, moveSolver)}
	t.Add("cost", "price of a move (%)", "proven", "paths moved (%)", "excess (%)", "saving kept (%)")
	chart := plots.Chart{Title: "Cost against moved paths: the price of a move falls to the right", XLabel: "paths moved (%)", YLabel: "excess cost of capacity (%)"}
	facts := map[string]string{"price": table.Datum(100*quotedPrice) + "%"}
	for style, shape := range []string{"convex", "concave"} {
		designs := make([][]rerouting, patterns)
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(workers)
		for i := range designs {
			group.Go(func() (err error) {
				designs[i], err = reroute(ctx, shape, rng.Derive(seed, "moves", shape, strconv.Itoa(i)))
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return report.Ready{}, err
		}
		series := tradeOff(t, facts, shape, designs)
		series.Style = style
		chart.Series = append(chart.Series, series)
	}
	return report.Ready{Table: t, Figures: []report.Figure{{Name: "moves", Figure: chart}}, Facts: facts}, nil
}

// tradeOff adds the rows and the facts of one shape of cost, and returns its curve.
func tradeOff(t *table.Table, facts map[string]string, shape string, patterns [][]rerouting) plots.Series {
	means := func(price int) (moved, excess stats.Estimate, proven int) {
		var shares, excesses []float64
		for _, designs := range patterns {
			shares = append(shares, designs[price].moved)
			excesses = append(excesses, 100*(designs[price].cost/designs[0].cost-1))
			if designs[price].proven {
				proven++
			}
		}
		return stats.Mean(shares, 0), stats.Mean(excesses, 0), proven
	}
	series := plots.Series{Name: shape + ", with 95% interval", Line: true, Marks: true}
	_, saving, _ := means(len(movePrices))
	for i := range len(movePrices) + 1 {
		moved, excess, proven := means(i)
		price, kept := "no moves", table.Fixed(100*(1-excess.Value/saving.Value), 0)
		if saving.Value == 0 { // none is lost
			kept = "100"
		}
		if i < len(movePrices) {
			price = table.Datum(100 * movePrices[i])
		}
		t.Add(shape, price, fmt.Sprintf("%d of %d", proven, len(patterns)), stats.WithInterval(moved, table.Decimals(1)), stats.WithInterval(excess, table.Decimals(2)), kept)
		t.Record("cost", shape, "price_percent", price, "patterns", strconv.Itoa(len(patterns)), "proven", strconv.Itoa(proven),
			"moved_percent", table.Fixed(moved.Value, 2), "excess_percent", table.Fixed(excess.Value, 3))
		series.AddBand(moved.Value, excess.Value, excess.Low, excess.High)
		switch share := table.Fixed(moved.Value, 0) + "%"; i {
		case 0:
			facts[shape+" free"] = share
		case slices.Index(movePrices, quotedPrice):
			facts[shape+" moved"], facts[shape+" kept"] = share, kept+"%"
		}
	}
	facts[shape+" frozen"] = table.Fixed(saving.Value, 1) + "%"
	return series
}
