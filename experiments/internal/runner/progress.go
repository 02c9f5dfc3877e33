package runner

import (
	"encoding/json"
	"math"
	"path/filepath"
	"sync"
	"time"

	"example.com/brownfield/experiments/internal/runner/internal/journal"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/network"
	"example.com/brownfield/results"
)

const (
	// shortestTraced is the least time of a run whose progress is kept, in
	// seconds. Below it the steps are noise, and would be as many as the runs.
	shortestTraced = 1e-3
	// stepFactor merges steps whose times differ by less, which a logarithmic axis cannot tell apart.
	stepFactor = 1.05
)

// trace collects the better costs that a solver reports.
type trace struct {
	start time.Time

	lock  sync.Mutex // a solver that has been given up may still report
	steps []tally.Step
	since float64 // when the first of the reports that the last step merges came
}

func (t *trace) report(cost, _ float64) {
	seconds := time.Since(t.start).Seconds()
	t.lock.Lock()
	defer t.lock.Unlock()
	switch last := len(t.steps) - 1; {
	case math.IsNaN(cost) || math.IsInf(cost, 0) || last >= 0 && cost >= t.steps[last].Cost:
	case last > 0 && seconds < stepFactor*t.since:
		t.steps[last] = tally.Step{Seconds: seconds, Cost: cost}
	default:
		t.steps, t.since = append(t.steps, tally.Step{Seconds: seconds, Cost: cost}), seconds
	}
}

// finish returns the steps of a run, with the untimed seconds taken from their times.
// They end at its checked cost: a solver's word for a lower one does not count.
func (t *trace) finish(sol *network.Solution, untimed float64) (steps []tally.Step) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if len(t.steps) == 0 || sol.Seconds < shortestTraced {
		return nil
	}
	end := tally.Step{Seconds: sol.Seconds, Cost: sol.Cost}
	for _, step := range t.steps {
		step.Seconds = min(max(step.Seconds-untimed, 0), sol.Seconds)
		if tally.Ratio(tally.Run{Cost: step.Cost}, sol.Cost) > 1 {
			steps = append(steps, step)
		} else if tally.Ratio(tally.Run{Cost: sol.Cost}, step.Cost) == 1 {
			end.Seconds = min(end.Seconds, step.Seconds)
		}
	}
	return append(steps, end)
}

// progressRecord is a line of the progress file.
type progressRecord struct {
	*results.Record
	Progress []tally.Step `json:"progress"`
}

// scanProgress visits the progress in dir of each run that the grids hold, once.
func (p *Plan) scanProgress(dir string, visit func(runPlace, progressRecord) error) error {
	seen := map[runPlace]bool{}
	_, err := journal.Scan(filepath.Join(dir, progressFile), func(r *results.Record, line []byte) error {
		e, at, current := p.place(r, progressFile)
		if !current || seen[runPlace{e, at}] || *e.outcome(at) != tally.Of(r) {
			return nil
		}
		seen[runPlace{e, at}] = true
		record := progressRecord{Record: r}
		if err := json.Unmarshal(line, &record); err != nil {
			return err
		}
		return visit(runPlace{e, at}, record)
	})
	return err
}

// copyProgress adds a shard's progress, unless the store has it already.
func (s *store) copyProgress(dir string) error {
	held := map[runPlace]bool{}
	err := s.plan.scanProgress(s.dir, func(where runPlace, _ progressRecord) error {
		held[where] = true
		return nil
	})
	if err != nil {
		return err
	}
	return s.plan.scanProgress(dir, func(where runPlace, r progressRecord) error {
		if held[where] {
			return nil
		}
		return s.write(progressFile, r)
	})
}

// Timeline reads from dir how the costs of the plan's first experiment fell over time.
func (p *Plan) Timeline(dir string) (tally.Timeline, error) {
	t := tally.Timeline{Grid: p.Experiments[0].Grid, Steps: map[[2]int][]tally.Step{}}
	return t, p.scanProgress(dir, func(where runPlace, r progressRecord) error {
		for i := range r.Progress {
			r.Progress[i].Cost = tally.Net(r.Progress[i].Cost, r.Constant)
		}
		t.Steps[[2]int{where.at.instance, where.at.run}] = r.Progress
		return nil
	})
}
