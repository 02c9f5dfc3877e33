package runner

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/memory"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/results"
)

const (
	planFormat = "brownfield-plan/1"
	planFile   = "plan.json"
)

// TablesPlan is what rendering needs of a request for the report's tables.
type TablesPlan struct {
	Appendices bool     `json:"appendices"`
	Parts      []string `json:"parts,omitempty"` // of REPORT.md; if empty, Appendices says which
	Only       []string `json:"only"`
	Figures    []string `json:"figures"`
	Command    string   `json:"command"`
	Patterns   int      `json:"patterns,omitempty"` // if not zero, for every experiment
}

// Plan is everything that one command runs. It is stored beside the records,
// for merging shards and replaying runs.
type Plan struct {
	Format      string          `json:"format"`
	Seed        uint64          `json:"seed"`
	Shard       int             `json:"shard"`
	Shards      int             `json:"shards"`
	Machine     string          `json:"machine"`
	Tables      *TablesPlan     `json:"tables,omitempty"` // nil for a comparison
	Read        formats.Options `json:"read"`
	Experiments []*Experiment   `json:"experiments"`
	// Outputs are, for each command that has run in the folder, the files that it names and writes itself.
	Outputs map[string][]string `json:"outputs,omitempty"`
}

// NewPlan finds the solvers of the experiments, and prepares them.
func NewPlan(s Settings, experiments []*Experiment) (*Plan, error) {
	p := &Plan{
		Format:      planFormat,
		Seed:        s.Seed,
		Shard:       max(s.Shard, 1),
		Shards:      max(s.Shards, 1),
		Machine:     machine(),
		Experiments: experiments,
	}
	if p.Shard > p.Shards || s.Workers < 0 {
		return nil, Usage("shard %d of %d on %d workers is impossible", s.Shard, s.Shards, s.Workers)
	}
	for _, e := range experiments {
		for i := range e.Solvers {
			if err := e.Solvers[i].resolve(e.Problem); err != nil {
				return nil, Usage("%w", err)
			}
		}
		if e.Reference != nil {
			e.Reference.OwnOptima = true
			if err := e.Reference.resolve(e.Problem); err != nil {
				return nil, err
			}
		}
		if err := e.checkSize(); err != nil {
			return nil, Usage("%w", err)
		}
	}
	if err := p.prepare(); err != nil {
		return nil, Usage("%w", err)
	}
	return p, nil
}

// maxRuns keeps the count of an experiment's runs far from overflowing.
const maxRuns = 1e8

func (e *Experiment) instances() float64 {
	return float64(len(e.Nodes))*float64(e.Patterns) + float64(len(e.Files))
}

func (e *Experiment) checkSize() error {
	runs := e.instances() * float64(len(e.Solvers)+1) * float64(max(e.Repeats, 1))
	if runs > maxRuns || e.Patterns < 0 {
		return fmt.Errorf("%.3g runs are not between 0 and the limit of %.3g", runs, maxRuns)
	}
	return nil
}

// bytes estimates the memory for the plan's results. Beside its runs, an
// instance has its jobs while they run, and afterwards a few numbers a solver in
// the statistics.
func (p *Plan) bytes() (total float64) {
	const number, numbersInTests = 8, 5
	for _, e := range p.Experiments {
		solvers := float64(len(e.Solvers))
		runs := solvers * float64(max(e.Repeats, 1)) * float64(unsafe.Sizeof(tally.Run{}))
		passing := max(2*float64(unsafe.Sizeof(job{})), number*(solvers+numbersInTests))
		total += e.instances() * (float64(unsafe.Sizeof(tally.Case{})) + runs + passing)
	}
	return total
}

// prepare makes room for the results of all experiments, if there is room.
func (p *Plan) prepare() error {
	if err := memory.Check(p.bytes()); err != nil {
		return fmt.Errorf("too many patterns, sizes, solvers or repeats: their results %w", err)
	}
	for _, e := range p.Experiments {
		e.Prepare(p.Seed)
	}
	return nil
}

func (p *Plan) save(dir string) error {
	text, err := json.MarshalIndent(p, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, planFile), append(text, '\n'))
}

func readPlan(dir string) (*Plan, error) {
	path := filepath.Join(dir, planFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no run of brownfield: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	p := &Plan{}
	err = json.Unmarshal(data, p)
	switch {
	case p.Format != planFormat && strings.HasPrefix(p.Format, "brownfield-plan/"):
		return nil, fmt.Errorf("%s: format %q is not one that this release reads (%q): %w", path, p.Format, planFormat, results.ErrNewer)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case p.Format != planFormat || slices.Contains(p.Experiments, nil) || p.Tables == nil && len(p.Experiments) != 1:
		return nil, fmt.Errorf("%s: not a plan that brownfield wrote", path)
	}
	for _, e := range p.Experiments {
		if err := e.checkSize(); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return p, nil
}
