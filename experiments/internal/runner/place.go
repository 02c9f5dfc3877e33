package runner

import (
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/results"
)

// place finds the slot of a record from one of the files, if the plan has one,
// and tells whether the record is what the plan would run there.
func (p *Plan) place(r *results.Record, file string) (e *Experiment, at slot, current bool) {
	i := slices.IndexFunc(p.Experiments, func(e *Experiment) bool { return e.Name == r.Experiment })
	if i < 0 {
		return nil, at, false
	}
	e = p.Experiments[i]
	at = slot{instance: e.instanceOf(r), run: -1}
	known := e.Reference != nil
	if file != optimaFile {
		solver := slices.Index(e.Grid.Solvers, r.Solver)
		at.run = solver*e.Repeats + r.Repeat - 1
		known = solver >= 0 && r.Repeat >= 1 && r.Repeat <= e.Repeats
	}
	if !known || at.instance < 0 {
		return nil, at, false
	}
	entry, _ := e.entry(at)
	_, key := e.identify(at)
	// A proven optimum outlasts the time limit that found it, but not the code, whose proof may have been wrong.
	proven := r.Status == string(network.Optimal)
	lasting := at.run >= 0 || (proven || r.TimeLimit == e.ReferenceLimit.Seconds()) && (r.Revision == entry.Revision || proven && !entry.OwnOptima)
	sameInstance := at.instance < e.generated() || r.Instance == e.Files[at.instance-e.generated()].Instance
	// Another allowance changes nothing for a run that had ended within both.
	allowance := e.Allowance.Seconds()
	sameEnd := at.run < 0 || r.Allowance == allowance || !r.Late && max(r.Seconds, r.WallSeconds) <= r.TimeLimit+min(r.Allowance, allowance)
	return e, at, key == r.Run && lasting && sameInstance && sameEnd && !entry.Redo
}

// instanceOf returns the index of a record's instance, or of the file that has changed since, or -1.
func (e *Experiment) instanceOf(r *results.Record) int {
	if size := slices.Index(e.Nodes, r.Nodes); size >= 0 && r.Pattern >= 1 && r.Pattern <= e.Patterns {
		return size*e.Patterns + r.Pattern - 1
	}
	if r.File == "" {
		return -1
	}
	if f := slices.IndexFunc(e.Files, func(f File) bool { return f.Instance == r.Instance }); f >= 0 {
		return e.generated() + f
	}
	if f := slices.IndexFunc(e.Files, func(f File) bool { return f.Path == r.File }); f >= 0 {
		return e.generated() + f
	}
	return -1
}
