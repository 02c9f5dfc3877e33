package runner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/runner/internal/journal"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/memory"
	"example.com/brownfield/results"
)

// Merge joins the records of the shards in s.Out, and renders the whole.
func Merge(ctx context.Context, dirs []string, s Settings, render Renderer) (err error) {
	p, err := commonPlan(dirs)
	if err != nil {
		return err
	}
	shards := p.Shards
	p.Shard, p.Shards = 1, 1
	defer memory.Hold(p.bytes())()
	if err := p.prepare(); err != nil {
		return err
	}
	if err := p.collect(dirs, nil); err != nil {
		return err
	}
	if err := p.checkComplete(shards); err != nil {
		return err
	}
	for _, e := range p.Experiments { // start again, now that writing is worth it
		e.forget()
	}
	store, err := openStore(s.Out, p, nil)
	if err != nil {
		return err
	}
	defer func() { err = store.finish(err) }()
	if err := p.collect(dirs, store.append); err != nil {
		return err
	}
	for _, dir := range dirs {
		if err := errors.Join(store.copyProgress(dir), store.designs.copyFrom(dir, p)); err != nil {
			return err
		}
	}
	return render(ctx, p, s)
}

func (e *Experiment) forget() {
	for i := range e.Grid.Cases {
		e.Grid.Cases[i].Reference = tally.Run{}
		clear(e.Grid.Cases[i].Runs)
	}
}

func commonPlan(dirs []string) (first *Plan, err error) {
	if len(dirs) == 0 {
		return nil, Usage("no folders to merge")
	}
	var machines []string
	for _, dir := range dirs {
		p, err := readPlan(dir)
		if err != nil {
			return nil, err
		}
		if first == nil {
			first = p
		}
		if difference := p.difference(first); difference != "" {
			return nil, fmt.Errorf("%s is a foreign shard: it differs from %s in the %s", dir, dirs[0], difference)
		}
		if !slices.Contains(machines, p.Machine) {
			machines = append(machines, p.Machine)
		}
	}
	first.Machine = strings.Join(machines, "; ")
	return first, nil
}

// collect fills the plan's open slots from the folders, and passes each record that it takes to taken, if that is not nil.
func (p *Plan) collect(dirs []string, taken func(*Experiment, slot, *results.Record) error) error {
	for _, dir := range dirs {
		for _, name := range recordFiles {
			_, err := journal.Scan(filepath.Join(dir, name), func(r *results.Record, _ []byte) error {
				e, at, current := p.place(r, name)
				if !current || !pending(e.outcome(at)) || e.outcome(at).Failed && r.Status == results.Failed {
					return nil
				}
				if taken != nil {
					if err := taken(e, at, r); err != nil {
						return err
					}
				}
				*e.outcome(at) = tally.Of(r)
				return nil
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) checkComplete(shards int) error {
	lacking := map[int]int{}
	for _, e := range p.Experiments {
		spared := p.spared(e)
		for i, c := range e.Grid.Cases {
			lacks := e.Reference != nil && !c.Reference.Done
			for j, run := range c.Runs {
				lacks = lacks || !run.Done && !spared[j/e.Repeats]
			}
			if lacks {
				lacking[e.shard(i, shards)]++
			}
		}
	}
	var problems []error
	for _, shard := range slices.Sorted(maps.Keys(lacking)) {
		problems = append(problems, fmt.Errorf("shard %d/%d is missing or unfinished: %d of its instances lack runs", shard, shards, lacking[shard]))
	}
	return errors.Join(problems...)
}
