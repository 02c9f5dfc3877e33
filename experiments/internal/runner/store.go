package runner

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/gofrs/flock"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/results"
)

// The files of records: of the solvers' runs and of the searches for optima,
// and of those that newer runs have taken the place of.
var recordFiles = [2]string{"runs.jsonl", "optima.jsonl"}

const replacedFile = "replaced.jsonl"

// store is a folder of records that one process holds.
type store struct {
	dir   string
	plan  *Plan
	guard *flock.Flock

	lock     sync.Mutex
	journals [2]*journal
	failed   error // of a write, after which no line may follow the torn one
	reused   int
	outdated int  // records that were made with other settings
	untidy   bool // some slot has more than one record
}

// openStore loads the records that the plan can use into its grids.
func openStore(dir string, p *Plan) (s *store, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	s = &store{dir: dir, plan: p, guard: flock.New(filepath.Join(dir, ".lock"))}
	if locked, err := s.guard.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("another brownfield is using %s: wait for it, or give each process its own --out", dir)
	}
	atomicfile.Sweep(dir)
	if err := s.load(); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *store) load() error {
	if _, err := readPlan(s.dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for kind, name := range recordFiles {
		path := filepath.Join(s.dir, name)
		whole, err := scanRecords(path, func(r *results.Record, _ []byte) error {
			e, at, current := s.plan.place(r, kind)
			if current {
				s.untidy = s.untidy || e.outcome(at).Done
				if pending(e.outcome(at)) && r.Status != results.Failed {
					s.reused++
				}
				*e.outcome(at) = tally.Of(r)
			} else if e != nil {
				s.outdated, s.untidy = s.outdated+1, true
			}
			return nil
		})
		if err != nil {
			return err
		}
		if s.journals[kind], err = openJournal(path, whole); err != nil {
			return err
		}
	}
	text, err := json.MarshalIndent(s.plan, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(s.dir, planFile), append(text, '\n'))
}

// place finds a record's slot, if the plan has one, and tells whether the record is what the plan would run there.
func (p *Plan) place(r *results.Record, kind int) (e *Experiment, at slot, current bool) {
	i := slices.IndexFunc(p.Experiments, func(e *Experiment) bool { return e.Name == r.Experiment })
	if i < 0 {
		return nil, at, false
	}
	e, at = p.Experiments[i], slot{-1, -1}
	if size := slices.Index(e.Nodes, r.Nodes); size >= 0 && r.Pattern >= 1 && r.Pattern <= e.Patterns {
		at.instance = size*e.Patterns + r.Pattern - 1
	} else if f := slices.IndexFunc(e.Files, func(f File) bool { return f.Instance == r.Instance }); f >= 0 && r.File != "" {
		at.instance = e.generated() + f
	} else if f := slices.IndexFunc(e.Files, func(f File) bool { return f.Path == r.File }); f >= 0 {
		at.instance = e.generated() + f // the file has changed
	}
	if solver := slices.Index(e.Grid.Solvers, r.Solver); kind == 0 && solver >= 0 && r.Repeat >= 1 && r.Repeat <= e.Repeats {
		at.run = solver*e.Repeats + r.Repeat - 1
	} else if kind == 0 || e.Reference == nil {
		return nil, at, false
	}
	if at.instance < 0 {
		return nil, at, false
	}
	_, key := e.identify(at)
	lasting := at.run >= 0 || r.Status == "optimal" || r.TimeLimit == e.ReferenceLimit.Seconds() && r.Revision == e.Reference.Revision
	return e, at, key == r.Run && lasting && (r.File == "" || r.Instance == e.Files[at.instance-e.generated()].Instance)
}

func (s *store) append(e *Experiment, at slot, r *results.Record) error {
	line, err := json.Marshal(r)
	if err != nil {
		return err
	}
	kind := 0
	if at.run < 0 {
		kind = 1
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.untidy = s.untidy || e.outcome(at).Done; s.failed == nil {
		s.failed = s.journals[kind].write(line)
	}
	return s.failed
}

// finish closes the store. After a whole run, it first leaves one record per run in each file.
func (s *store) finish(runErr error) error {
	if runErr != nil || !s.untidy {
		if closeErr := s.close(); runErr == nil {
			return closeErr
		}
		return runErr
	}
	err := s.closeJournals()
	for kind := 0; kind < len(recordFiles) && err == nil; kind++ {
		err = s.tidy(kind)
	}
	return errors.Join(err, s.close())
}

// tidy moves the records that others have replaced to a file of their own.
func (s *store) tidy(kind int) error {
	path, replacedPath := filepath.Join(s.dir, recordFiles[kind]), filepath.Join(s.dir, replacedFile)
	last, number := map[string]int{}, 0 // the last line of each run that ever failed
	_, err := scanRecords(path, func(r *results.Record, _ []byte) error {
		if number++; r.Status == results.Failed || last[r.Run] > 0 {
			last[r.Run] = number
		}
		return nil
	})
	whole, scanErr := scanRecords(replacedPath, func(*results.Record, []byte) error { return nil })
	if err = errors.Join(err, scanErr); err != nil {
		return err
	}
	replaced, err := openJournal(replacedPath, whole)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		number = 0
		_, err := scanRecords(path, func(r *results.Record, line []byte) error {
			number++
			if e, _, current := s.plan.place(r, kind); e != nil && !current || number < last[r.Run] {
				return replaced.write(line)
			}
			_, err := w.Write(append(line, '\n'))
			return err
		})
		return errors.Join(err, replaced.close())
	})
}

func (s *store) closeJournals() error {
	err := errors.Join(s.journals[0].close(), s.journals[1].close())
	s.journals = [2]*journal{}
	return err
}

func (s *store) close() error { return errors.Join(s.closeJournals(), s.guard.Unlock()) }
