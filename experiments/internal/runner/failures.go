package runner

import (
	"path/filepath"

	"example.com/brownfield/results"
)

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
	_, err := scanRecords(filepath.Join(dir, runsFile), func(r *results.Record, _ []byte) error {
		_, at, current := p.place(r, runsFile)
		if i, wanted := first[at]; wanted && current {
			failures[i] = *r
		}
		return nil
	})
	return failures, err
}
