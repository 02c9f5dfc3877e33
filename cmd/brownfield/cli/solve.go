package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.com/brownfield/internal/answer"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plots"
	"example.com/brownfield/solvers"
)

type solveFlags struct {
	read           *formats.Options
	options        solvers.Options
	solver, plot   string
	json, csv, all bool
}

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Design a network: where to add capacity, and what it costs",
		Example: "  brownfield solve links.csv --demands demands.csv --growth 50% --plot plan.svg\n" +
			"  brownfield solve Geant2012.gml --demands gravity:10 --existing 400 --existing-cost 0 --new-cost 2\n" +
			"  brownfield gen vpr --nodes 30 --cost convex | brownfield solve - --solver auto:work=500 --json",
		Args: cobra.ExactArgs(1),
	}
	s, f := &solveFlags{read: inputFlags(cmd)}, cmd.Flags()
	f.StringVar(&s.solver, "solver", "auto", "a `SPEC`: name or name:key=value,…")
	durationFlag(cmd, &s.options.TimeLimit, "time-limit", "`time` to solve for (default: 10s for auto and search, none for the others)")
	f.Uint64Var(&s.options.Seed, "seed", 1, "seed of the solver's random numbers")
	f.Var(count(&s.options.Workers, 0), "workers", "cores to use (default: all)")
	f.BoolVar(&s.json, "json", false, "print the solution as JSON")
	f.BoolVar(&s.csv, "csv", false, "print every link as CSV")
	f.BoolVar(&s.all, "all", false, "list every link, not only the first 20")
	f.StringVar(&s.plot, "plot", "", "draw the design in this .svg, .pdf or .png `FILE`")
	completeSolvers(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return s.run(cmd.Context(), args[0]) }
	return cmd
}

func (s *solveFlags) run(ctx context.Context, path string) error {
	if s.json && s.csv {
		return usage("give --json or --csv, not both")
	}
	if _, err := plots.Format(s.plot); s.plot != "" && err != nil {
		return usageError{err}
	}
	input, err := readInput(ctx, path, s.read)
	if err != nil {
		return err
	}
	if s.plot != "" && len(input.Instance.Nodes) == 0 {
		return fmt.Errorf("%s: its links have no from and to, so there is no network to draw", path)
	}
	a, err := s.solve(ctx, input.Instance, s.solver)
	if err != nil {
		return err
	}
	if goesOnToCapacities(input, s.read) {
		routed := a
		if input, err = assignment(input, routed.Solution.Capacities); err != nil {
			return err
		}
		if a, err = s.solve(ctx, input.Instance, "auto"); err != nil {
			return err
		}
		a.Routed = routed
	}
	if err := s.print(a); err != nil || s.plot == "" {
		return err
	}
	title := fmt.Sprintf("Cost %s (%s)", answer.Amount(a.Solution.Cost), wholeSolution(a).Status)
	return plots.Save(s.plot, plots.Network{Title: title, Instance: a.Instance, Capacities: a.Solution.Capacities})
}

func goesOnToCapacities(input *formats.Input, read *formats.Options) bool {
	return input.Instance.Problem == network.VPR && read.MaxDelay != ""
}

func assignment(routing *formats.Input, loads []float64) (*formats.Input, error) {
	input, err := routing.Assignment(loads)
	if err == nil {
		warn(input)
	}
	return input, err
}

func (s *solveFlags) solve(ctx context.Context, in *network.Instance, solver string) (*answer.Answer, error) {
	spec, err := solvers.Parse(in.Problem, solver)
	if err != nil {
		return nil, usageError{err}
	}
	a, opt := &answer.Answer{Instance: in}, s.options
	report, stop := showSearch()
	opt.Progress = report
	a.Solution, err = spec.Run(ctx, in, opt)
	if stop(); err == nil && !s.json && !s.csv {
		a.Baseline, a.Unfit = s.baseline(ctx, in)
	}
	return a, err
}

// baseline runs the report's heuristic in case 5, or in case 1 on a network so
// large that a hundred restarts would make the user wait.
func (s *solveFlags) baseline(ctx context.Context, in *network.Instance) (*network.Solution, string) {
	name, work := "sp", len(in.Links)*len(in.Nodes)
	if in.Problem == network.CA {
		name, work = "lm", 4*len(in.Links)
	}
	switch {
	case in.Problem == network.CA && in.Shape() == network.Convex:
		name = "linkset"
	case work <= 30_000:
		name += ":case=5"
	default:
		name += ":case=1"
	}
	spec, err := solvers.Parse(in.Problem, name)
	var sol *network.Solution
	if err == nil {
		sol, err = spec.Run(ctx, in, solvers.Options{Seed: s.options.Seed, TimeLimit: time.Minute})
	}
	if errors.Join(err, ctx.Err()) != nil {
		return nil, "the report's heuristic gave no design for this network"
	}
	return sol, ""
}

func (s *solveFlags) print(a *answer.Answer) (err error) {
	switch {
	case s.json:
		err = formats.WriteSolution(os.Stdout, wholeSolution(a))
	case s.csv:
		_, err = os.Stdout.Write(a.CSV())
	case s.all:
		_, err = io.WriteString(os.Stdout, a.Text(0))
	default:
		_, err = io.WriteString(os.Stdout, a.Text(20))
	}
	return err
}

// wholeSolution joins the routes to the capacities that followed them. Two
// optimal steps prove nothing about the whole, but the routing's bound holds.
func wholeSolution(a *answer.Answer) *network.Solution {
	if a.Routed == nil {
		return a.Solution
	}
	whole := *a.Routed.Solution
	whole.Status, whole.Cost, whole.Capacities = network.Feasible, a.Solution.Cost, a.Solution.Capacities
	whole.Seconds += a.Solution.Seconds
	return &whole
}
