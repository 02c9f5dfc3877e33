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
	Only       []string `json:"only"`
	Figures    []string `json:"figures"`
	Command    string   `json:"command"`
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
}

// NewPlan finds the solvers of the experiments, and prepares them.
func NewPlan(s Settings, experiments []*Experiment) (*Plan, error) {
	p := &Plan{Format: planFormat, Seed: s.Seed, Shard: max(s.Shard, 1), Shards: max(s.Shards, 1), Machine: machine(), Experiments: experiments}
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
			if err := e.Reference.resolve(e.Problem); err != nil {
				return nil, err
			}
		}
		if err := e.checkSize(); err != nil {
			return nil, Usage("%w", err)
		}
		e.Prepare(s.Seed)
	}
	return p, nil
}

func (e *Experiment) checkSize() error {
	const maxRuns = 1e8
	if runs := (float64(len(e.Nodes))*float64(e.Patterns) + float64(len(e.Files))) * float64(len(e.Solvers)+1) * float64(max(e.Repeats, 1)); runs > maxRuns || e.Patterns < 0 {
		return fmt.Errorf("%.3g runs are not between 0 and the limit of %.3g", runs, maxRuns)
	}
	return nil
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

// traits lists what must be equal for two plans to be shards of one run, each under a name for people.
func (p *Plan) traits() map[string]string {
	traits := map[string]string{"seed": fmt.Sprint(p.Seed), "number of shards": fmt.Sprint(p.Shards), "command": "compare"}
	if p.Tables != nil {
		traits["command"] = fmt.Sprint("tables", p.Tables.Only, p.Tables.Appendices)
	}
	for _, e := range p.Experiments {
		instances := fmt.Sprint(e.Problem, e.Generator, e.Nodes, e.Patterns)
		for _, f := range e.Files {
			instances += " " + f.Instance
		}
		traits["instances of "+e.Name] = instances
		traits["time limits or repeats of "+e.Name] = fmt.Sprint(e.TimeLimit, e.ReferenceLimit, e.Repeats)
		for _, s := range e.Solvers {
			traits["solver "+s.Label+" of "+e.Name] = s.Settings + " " + s.Revision
		}
	}
	return traits
}
