package runner

import (
	"slices"
	"strings"

	"example.com/brownfield/internal/sources"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// Entry is a solver in an experiment.
type Entry struct {
	Label   string `json:"label"`
	Spec    string `json:"spec,omitempty"`
	Command string `json:"command,omitempty"`
	// Sweep is the spec with lists of values that the entry is one combination of.
	Sweep string `json:"sweep,omitempty"`
	// Stream names its random numbers. Entries that share one make the same
	// draws, which nests the report's cases. It is Label if empty.
	Stream   string `json:"stream,omitempty"`
	Settings string `json:"settings"`
	Revision string `json:"revision"`
	// Files are the hashes of the files that a command's revision covers.
	Files map[string]string `json:"files,omitempty"`
	// OwnOptima says of a search for optima that only the proofs of this
	// revision count. The folders of earlier releases hold those of any.
	OwnOptima bool `json:"own_optima,omitempty"`
	// Redo sets the stored runs of the solver aside.
	Redo bool `json:"-"`

	solver  *solvers.Spec
	sources *sources.Set // of a command, when Revision was taken
}

// resolve finds the entry's solver, and its revision.
func (s *Entry) resolve(problem network.Problem) (err error) {
	if s.Command != "" {
		s.solver, err = solvers.Exec(problem, s.Label, s.Command)
		s.Settings = s.Command
		s.revise(sources.Find(s.Command), nil)
		return err
	}
	if s.solver, err = solvers.Parse(problem, s.Spec); err != nil {
		return err
	}
	s.Settings = s.solver.Settings()
	s.Revision = s.solver.Definition().Revision
	if s.Revision == "" {
		s.Revision, err = programRevision()
	}
	return err
}

// revise takes a command's revision from its files, but for those that it writes itself.
func (s *Entry) revise(files *sources.Set, outputs []string) {
	s.sources = files
	s.Revision, s.Files = files.Revision(outputs)
}

// commands yields the entries that are shell commands.
func (p *Plan) commands(yield func(*Entry) bool) {
	for _, e := range p.Experiments {
		for i := range e.Solvers {
			if e.Solvers[i].Command != "" && !yield(&e.Solvers[i]) {
				return
			}
		}
	}
}

// inherit takes over from a folder's earlier plan what commands are known to
// write, and says which files of a command have changed since.
func (p *Plan) inherit(earlier *Plan, s Settings) {
	p.Outputs = earlier.Outputs
	for entry := range p.commands {
		if outputs := p.Outputs[entry.Command]; len(outputs) > 0 {
			entry.revise(entry.sources, outputs)
		}
		for before := range earlier.commands {
			changed := sources.Differing(before.Files, entry.Files)
			if before.Command == entry.Command && before.Revision != entry.Revision && len(before.Files) > 0 && len(changed) > 0 {
				s.Notifyf("%s has changed, in %s", entry.Label, someOf(changed))
				break
			}
		}
	}
}

// learnOutputs makes the first run of a command, and leaves the files that it
// writes, such as a counter or a compiled program, out of its revision.
func (r *runner) learnOutputs(entry *Entry, run func()) error {
	before := entry.sources.Again()
	run()
	after := before.Again()
	outputs, edited := after.Written(before)
	if edited { // then nobody knows which code ran, and warnOfEdits says so
		return nil
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.plan.Outputs == nil {
		r.plan.Outputs = map[string][]string{}
	}
	if len(outputs) > 0 {
		r.plan.Outputs[entry.Command] = outputs
		r.Notifyf("%s writes %s itself, so a change there does not make it run again", entry.Label, someOf(outputs))
	} else {
		delete(r.plan.Outputs, entry.Command)
	}
	entry.revise(after, outputs)
	return r.plan.save(r.store.dir)
}

// warnOfEdits tells of commands whose revision may not cover the code that ran.
func (p *Plan) warnOfEdits(s Settings) {
	for entry := range p.commands {
		now := entry.sources.Again()
		if now.Partial {
			s.Notifyf("warning: %s leads to too many files to watch them all: after an edit, add --redo-solver %[1]s", entry.Label)
		}
		written, _ := now.Written(entry.sources)
		written = slices.DeleteFunc(written, func(path string) bool { return slices.Contains(p.Outputs[entry.Command], path) })
		if len(written) > 0 {
			s.Notifyf("warning: %s of %s changed during the comparison, so its results may be of two versions", someOf(written), entry.Label)
		}
	}
}

// someOf lists the first few paths.
func someOf(paths []string) string {
	const shown = 3
	list := text.Printable(strings.Join(paths[:min(len(paths), shown)], ", "))
	if len(paths) > shown {
		list += " and " + text.Count(len(paths)-shown, "more file")
	}
	return list
}
