package runner

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/brownfield/experiments/internal/runner/internal/journal"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/results"
)

// Replay repeats the run in s.Out whose key starts with run, or the first that failed.
func Replay(ctx context.Context, run string, s Settings) (results.Record, error) {
	var record results.Record
	p, err := readPlan(s.Out)
	if err != nil {
		return record, err
	}
	if err := p.prepare(); err != nil {
		return record, err
	}
	e, at, err := p.findRun(s.Out, run)
	if err != nil {
		return record, err
	}
	in, err := e.instance(at.instance, p.Read)
	if err != nil {
		return record, err
	}
	path := filepath.Join(s.Out, "replay", Digest(in)+".json")
	if err := atomicfile.Write(path, func(w io.Writer) error { return formats.WriteJSON(w, in) }); err != nil {
		return record, err
	}
	solver, _ := e.entry(at)
	if err := solver.resolve(e.Problem); err != nil {
		return record, err
	}
	record = e.newRecord(at, in, Digest(in))
	s.Notifyf("saved the instance as %s; running %s with seed %d", path, solver.Settings, record.Seed)
	s.attempt(ctx, e, at, in, &record)
	return record, ctx.Err()
}

func (p *Plan) findRun(dir, run string) (found *Experiment, where slot, err error) {
	if err := p.collect([]string{dir}, nil); err != nil {
		return nil, where, err
	}
	_, err = journal.Scan(filepath.Join(dir, runsFile), func(r *results.Record, _ []byte) error {
		e, at, current := p.place(r, runsFile)
		switch {
		case !current || !strings.HasPrefix(r.Run, run) || run == "" && (found != nil || !e.outcome(at).Failed):
		case found != nil && (found != e || where != at):
			return fmt.Errorf("more than one run starts with %q", run)
		default:
			found, where = e, at
		}
		return nil
	})
	switch {
	case err != nil || found != nil:
	case run == "":
		err = fmt.Errorf("no run of the latest comparison in %s failed: name one by its key in %s", dir, runsFile)
	default:
		err = fmt.Errorf("the latest comparison in %s has no run %q", dir, run)
	}
	return found, where, err
}

// FirstFailures reads back from dir the latest record of each solver's first
// failed run in the plan's first experiment.
func (p *Plan) FirstFailures(dir string) ([]results.Record, error) {
	e := p.Experiments[0]
	first := map[slot]int{} // indices into the result
	for solver := range e.Solvers {
		for i := range len(e.Grid.Cases) * e.Repeats {
			at := slot{i / e.Repeats, solver*e.Repeats + i%e.Repeats}
			if e.outcome(at).Failed {
				first[at] = len(first)
				break
			}
		}
	}
	if len(first) == 0 {
		return nil, nil
	}
	failures := make([]results.Record, len(first))
	_, err := journal.Scan(filepath.Join(dir, runsFile), func(r *results.Record, _ []byte) error {
		_, at, current := p.place(r, runsFile)
		if i, wanted := first[at]; wanted && current {
			failures[i] = *r
		}
		return nil
	})
	return failures, err
}
