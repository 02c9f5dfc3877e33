package runner

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"

	"example.com/brownfield/experiments/internal/runner/internal/journal"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/results"
)

// The files of records.
const (
	runsFile     = "runs.jsonl"
	optimaFile   = "optima.jsonl"   // the searches for optima
	progressFile = "progress.jsonl" // the runs that reported progress once more, with that
	replacedFile = "replaced.jsonl" // those that newer runs have taken the place of
)

// recordFiles are the files that results come from.
var recordFiles = []string{runsFile, optimaFile}

// store is a folder of records that one process holds.
type store struct {
	dir     string
	plan    *Plan
	guard   *flock.Flock
	designs designs

	lock     sync.Mutex
	journals map[string]*journal.File // opened when they are first needed
	whole    map[string]int64         // the size of each file's whole lines, as it was loaded
	failed   error                    // of a write, after which no line may follow the torn one
	reused   int
	outdated int               // records that were made with other settings, or are to be redone
	repeated map[runPlace]bool // the slots with more than one current record
}

// runPlace is a slot in a plan.
type runPlace struct {
	e  *Experiment
	at slot
}

// openStore loads the records that the plan can use into its grids. If the
// folder has a plan and inherit is not nil, that gets it first.
func openStore(dir string, p *Plan, inherit func(earlier *Plan)) (s *store, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	s = &store{
		dir:      dir,
		plan:     p,
		guard:    flock.New(filepath.Join(dir, ".lock")),
		designs:  designs{dir: dir, costs: map[string]float64{}},
		journals: map[string]*journal.File{},
		whole:    map[string]int64{},
		repeated: map[runPlace]bool{},
	}
	if locked, err := s.guard.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("another brownfield is using %s: wait for it, or give each process its own --out", dir)
	}
	atomicfile.Sweep(dir)
	earlier, err := readPlan(dir)
	if err == nil && inherit != nil {
		inherit(earlier)
	}
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		err = s.load()
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *store) load() (err error) {
	for _, name := range recordFiles {
		s.whole[name], err = journal.Scan(filepath.Join(s.dir, name), func(r *results.Record, _ []byte) error {
			s.take(r, name)
			return nil
		})
		if err != nil {
			return err
		}
	}
	if s.whole[progressFile], err = journal.WholeLines(filepath.Join(s.dir, progressFile)); err != nil {
		return err
	}
	if err := s.setAsideRedone(); err != nil {
		return err
	}
	for _, name := range recordFiles { // so that they exist, even if this run adds nothing
		if _, err := s.open(name); err != nil {
			return err
		}
	}
	return s.plan.save(s.dir)
}

func (s *store) take(r *results.Record, file string) {
	e, at, current := s.plan.place(r, file)
	if !current {
		if e != nil {
			s.outdated++
		}
		return
	}
	run := e.outcome(at)
	if run.Done {
		s.repeated[runPlace{e, at}] = true
	}
	if pending(run) && r.Status != results.Failed {
		s.reused++
	}
	*run = tally.Of(r)
}

// setAsideRedone moves the records to be redone at once: they would pass for current if this run were resumed.
func (s *store) setAsideRedone() error {
	var redone []*Entry
	for _, e := range s.plan.Experiments {
		if e.Reference != nil && e.Reference.Redo {
			redone = append(redone, e.Reference)
		}
		for i := range e.Solvers {
			if e.Solvers[i].Redo {
				redone = append(redone, &e.Solvers[i])
			}
		}
	}
	if len(redone) == 0 {
		return nil
	}
	err := s.tidy()
	for _, entry := range redone {
		entry.Redo = false
	}
	return err
}

func (s *store) open(name string) (j *journal.File, err error) {
	if s.journals[name] == nil {
		s.journals[name], err = journal.Open(filepath.Join(s.dir, name), s.whole[name])
	}
	return s.journals[name], err
}

// keep stores a run. Its record comes last, since that says that the run is done.
func (s *store) keep(e *Experiment, at slot, r *results.Record, got result) error {
	if got.design != nil && at.instance >= e.generated() {
		if err := s.designs.offer(&e.Files[at.instance-e.generated()], got.design); err != nil {
			return err
		}
	}
	if got.steps != nil {
		if err := s.write(progressFile, progressRecord{r, got.steps}); err != nil {
			return err
		}
	}
	return s.append(e, at, r)
}

func (s *store) append(e *Experiment, at slot, r *results.Record) error {
	if e.outcome(at).Done {
		s.lock.Lock()
		s.repeated[runPlace{e, at}] = true
		s.lock.Unlock()
	}
	if at.run < 0 {
		return s.write(optimaFile, r)
	}
	return s.write(runsFile, r)
}

// lines are the buffers of records on their way out, which would otherwise be much of a comparison's garbage.
var lines = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (s *store) write(name string, record any) error {
	line := lines.Get().(*bytes.Buffer)
	defer lines.Put(line)
	line.Reset()
	if err := json.NewEncoder(line).Encode(record); err != nil {
		return err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.failed != nil {
		return s.failed
	}
	j, err := s.open(name)
	if err == nil {
		err = j.Write(line.Bytes()[:line.Len()-1]) // the journal ends the line
	}
	s.failed = err
	return err
}

// finish closes the store. After a whole run, it first leaves one record per run in each file.
func (s *store) finish(runErr error) error {
	if runErr != nil {
		_ = s.close() // the first error is the cause
		return runErr
	}
	if s.outdated == 0 && len(s.repeated) == 0 {
		return s.close()
	}
	return errors.Join(s.tidy(), s.close())
}

func (s *store) closeJournals() (err error) {
	for _, j := range s.journals {
		err = errors.Join(err, j.Close())
	}
	clear(s.journals)
	return err
}

func (s *store) close() error { return errors.Join(s.closeJournals(), s.guard.Unlock()) }
