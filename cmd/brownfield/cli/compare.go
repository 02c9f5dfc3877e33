package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/experiments"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/results"
)

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare [FILE...]",
		Short: "Compare solvers on the same instances, against proven optima",
		Long: "Compare solvers on the same instances, against proven optima.\n" +
			"The same command resumes, and runs only what is new or has failed.",
		Example: "  brownfield compare --problem vpr --cost convex --nodes 5,7,9 --patterns 30 \\\n" +
			"    --solver sp --solver sp:case=5 --exec 'mine=python3 heuristic.py' --out runs/mine\n" +
			"  brownfield compare polska.txt ta1.txt --model U-U-M-N-C-A-N-N --best-known costs.csv \\\n" +
			"    --solver search --solver milp --out runs/sndlib",
	}
	var c experiments.Comparison
	var inProcess bool
	flagGroup(cmd, "Solvers", func(f *pflag.FlagSet) {
		f.StringArrayVar(&c.Solvers, "solver", nil, "a `SPEC`, such as lm:case=5, or lm:case=1/3/5 for one solver each; may be repeated")
		f.StringArrayVar(&c.Exec, "exec", nil, "an external solver, as `NAME=COMMAND`; may be repeated")
		f.Var(count(&c.Repeats, 1), "repeats", "the `NUMBER` of runs of each solver on each instance, with different seeds")
		durationFlag(cmd, &c.TimeLimit, "time-limit", "the `TIME` for each run (default 10s)")
		durationFlag(cmd, &c.Allowance, "allowance", "the `TIME` after the limit in which an answer still counts (default 50ms and 5% of the limit)")
		durationFlag(cmd, &c.OptimumTimeLimit, "optimum-time-limit", "the `TIME` to prove each optimum (default 10s)")
		f.StringVar(&c.BestKnown, "best-known", "", "a `FILE` of published costs to measure against, as CSV with name,cost or as JSON lines")
	})
	s := runFlags(cmd, "")
	flagGroup(cmd, "Running", func(f *pflag.FlagSet) {
		f.BoolVar(&c.Redo, "redo", false, "run everything again, whatever the folder holds")
		f.StringArrayVar(&c.RedoSolvers, "redo-solver", nil, "run the solver with this `NAME` again; may be repeated")
		f.BoolVar(&inProcess, "in-process", false, "run your own Go solvers in this process: faster, but a fatal error in one ends the comparison")
	})
	flagGroup(cmd, randomInstances, func(f *pflag.FlagSet) {
		f.StringVar((*string)(&c.Problem), "problem", "", "the `PROBLEM`: ca, vpr or cd (default: that of the files)")
		f.IntSliceVar(&c.Nodes, "nodes", nil, "a `LIST` of numbers of nodes. --modules (also: random), --setup-cost, --direction, "+
			"--protect, --fail, --routing, the limits, --move-cost, --metric and --tune-metrics apply to these instances too")
		f.Var(count(&c.Patterns, 30), "patterns", "the `NUMBER` of instances for each number of nodes")
	})
	generatorFlags(cmd, &c.Generator)
	read := inputFlags(cmd)
	complete(cmd, "problem", "ca", "vpr", "cd")
	completeSolvers(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		c.Files, c.Read = files, *read
		if len(c.Nodes) > 0 {
			if err := applyPlanningFlags(&c.Generator, c.Read); err != nil {
				return err
			}
		}
		if c.Read.Modules == "random" && len(c.Nodes) > 0 { // files beside them keep their modules
			c.Read.Modules = ""
		}
		if !inProcess {
			s.Isolate = inChild
		}
		defer showProgress(s)()
		return experiments.Compare(cmd.Context(), c, *s)
	}
	return cmd
}

func mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge DIR...",
		Short:   "Join the shards of a compare or tables run",
		Example: "  brownfield merge shard1 shard2 --out whole",
		Args:    cobra.MinimumNArgs(1),
	}
	s := &experiments.Settings{}
	cmd.Flags().StringVar(&s.Out, "out", "", "the `FOLDER` to write to")
	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		if s.Out == "" {
			return usage("give a folder for the results with --out")
		}
		defer showProgress(s)()
		return experiments.Merge(cmd.Context(), dirs, *s)
	}
	return cmd
}

func replayCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "replay DIR [RUN]",
		Short: "Repeat a run of a comparison, and save its instance",
		Long: "Repeat a run of a comparison, and save its instance. RUN is the start of its key in runs.jsonl; the default\n" +
			"is the first that failed. An external solver's command is taken from DIR/plan.json, so replay only folders that you trust.",
		Example: "  brownfield replay runs/mine 3fa4c2d1",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := experiments.Replay(cmd.Context(), append(args, "")[1], experiments.Settings{Out: args[0], Notify: note, Isolate: inChild})
			if err != nil {
				return err
			}
			if r.Stderr != "" {
				note(r.Stderr)
			}
			if r.Status == results.Failed {
				return errors.New(r.Solver + " failed: " + r.Error)
			}
			_, err = fmt.Fprintf(os.Stdout, "%s: %s, cost %s\n", r.Solver, r.Status, table.Amount(*r.Cost))
			return err
		},
	}
}
