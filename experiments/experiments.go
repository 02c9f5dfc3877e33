// Package experiments declares the report's experiments as data, and runs them
// and users' comparisons through one runner that emits run records.
package experiments

import (
	"context"
	"io"

	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/results"
	"example.com/brownfield/solvers"
)

// The declarations in this package are the runner's data.
type (
	experiment = runner.Experiment
	entry      = runner.Entry
)

// Settings are what every kind of run shares. None of them changes a result, except Seed.
type Settings struct {
	Out     string // the folder to write to
	Seed    uint64
	Workers int // all cores if zero
	// With Shards above 1, only the share Shard, from 1, is run; [Merge] joins the shares.
	Shard, Shards int

	Stdout   io.Writer                           // gets the tables, if not nil
	Notify   func(message string)                // hears of warnings and of what was written, if not nil
	Progress func(stage string, done, total int) // hears of finished runs, one call at a time, if not nil
	// Isolate, if not nil, wraps each registered solver that is not built in, as with [solvers.Spec.InChild].
	Isolate func(*solvers.Spec) *solvers.Spec
}

// ErrUsage is wrapped by the errors that blame the request, before anything has run.
var ErrUsage = runner.ErrUsage

// Merge joins the folders of the shards of one [Compare] or [Tables] in s.Out,
// and writes what a single run would have. It names any shard that is missing,
// unfinished or from another run.
func Merge(ctx context.Context, dirs []string, s Settings) error {
	return runner.Merge(ctx, dirs, runner.Settings(s), render)
}

// Replay repeats one run of the comparison in s.Out, with its seed and time
// limit and the solver as it is now. The run is the one whose key starts with
// run, or the first that failed if that is empty. Replay saves the instance in
// the folder replay, changes no record, and returns the new one.
func Replay(ctx context.Context, run string, s Settings) (results.Record, error) {
	return runner.Replay(ctx, run, runner.Settings(s))
}

func render(ctx context.Context, p *runner.Plan, s runner.Settings) error {
	if p.Tables != nil {
		return renderTables(ctx, p, s)
	}
	return renderComparison(p, s)
}
