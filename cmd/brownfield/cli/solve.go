package cli

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

type solveFlags struct {
	read    *formats.Options
	options plan.Options
	outputs outputs
	stats   bool
}

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Design a network: what to buy, where and when, and what it costs",
		Example: "  brownfield solve links.csv --demands demands.csv --growth 50% --plot plan.svg\n" +
			"  brownfield solve links.csv --demands demands.csv --modules 100G=21000,400G=52000 --direction duplex \\\n" +
			"    --protect shared --growth 40% --years 5 --html plan.html --bom plan.xlsx\n" +
			"  brownfield solve Geant2012.gml --demands gravity:10 --existing 400 --existing-cost 0 --new-cost 2\n" +
			"  brownfield gen vpr --nodes 30 --cost convex | brownfield solve - --solver auto:work=500 --json",
		Args: cobra.ExactArgs(1),
	}
	s := &solveFlags{read: inputFlags(cmd)}
	flagGroup(cmd, "Years", func(f *pflag.FlagSet) {
		f.Var(count(&s.options.Years, 0), "years", "plan `N` years, with --growth in each; what one year buys, the next one has")
		shareFlag(f, &s.options.Discount, "discount", "yearly `RATE` at which later spending is discounted, such as 8%")
		shareFlag(f, &s.options.PriceFall, "price-fall", "yearly `RATE` at which the prices of purchases fall, such as 10%")
	})
	flagGroup(cmd, "Solving", func(f *pflag.FlagSet) {
		f.StringVar(&s.options.Solver, "solver", "auto", "a `SPEC`: name or name:key=value,…")
		durationFlag(cmd, &s.options.TimeLimit, "time-limit", "`TIME` for the whole plan (default: 10s with --years and for a solver that takes work=N, such as auto, and otherwise none)")
		f.Uint64Var(&s.options.Seed, "seed", 1, "`N`, the seed of the solver's random numbers")
		f.Var(count(&s.options.Workers, 0), "workers", "use `N` cores (default: all)")
		f.BoolVar(&s.stats, "stats", false, "list each of the solver's tasks with its time, its steps and what it gave")
	})
	flagGroup(cmd, "Output", s.outputs.define)
	completeSolvers(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return s.run(cmd.Context(), args[0]) }
	return cmd
}

func (s *solveFlags) run(ctx context.Context, path string) error {
	if s.outputs.sndlib != "" && s.options.Years > 0 {
		return usage("an SNDlib solution is a single design: give --sndlib-solution or --years, not both")
	}
	input, err := s.outputs.readFor(ctx, path, s.read)
	if err != nil {
		return err
	}
	if input.Summary != "" {
		note(input.Summary)
	}
	progress := showSearch()
	opt := s.options
	opt.Progress, opt.NoSaving = progress.update, !s.outputs.showSaving()
	var tasks taskList
	if s.stats {
		opt.Stats = tasks.add
	}
	p, err := plan.Solve(ctx, input, opt)
	progress.stop()
	if s.stats {
		defer tasks.print(opt.Years == 0, err == nil && s.outputs.forPeople())
	}
	if err != nil {
		return err
	}
	warnOf(p.Warnings)
	if !s.outputs.forPeople() {
		warnOf(p.Remarks)
	}
	return s.outputs.write(ctx, p, func() error { return s.outputs.summarize(p) })
}
