package experiments

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/results"
	"example.com/brownfield/solvers"
)

// Settings are what every kind of run shares. None of them changes a result, except Seed.
type Settings struct {
	Out     string // the folder to write to
	Seed    uint64
	Workers int // all cores if zero
	// With Shards above 1, only the share Shard, from 1, is run; [Merge] joins the shares.
	Shard, Shards int

	Stdout   io.Writer                           // gets the tables, if not nil
	Notify   func(message string)                // hears of warnings and of what was written, if not nil
	Progress func(stage string, done, total int) // hears of finished runs, one call at a time, if not nil
	// Isolate, if not nil, wraps each registered solver that is not built in, as with [solvers.Spec.InChild].
	Isolate func(*solvers.Spec) *solvers.Spec
}

// ErrUsage is wrapped by the errors that blame the request, before anything has run.
var ErrUsage = errors.New("invalid request")

func usage(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrUsage, fmt.Errorf(format, args...))
}

func (s Settings) notify(format string, args ...any) {
	if s.Notify != nil {
		s.Notify(fmt.Sprintf(format, args...))
	}
}

func (s Settings) print(text string) error {
	if s.Stdout == nil {
		return nil
	}
	_, err := io.WriteString(s.Stdout, text)
	return err
}

const (
	planFormat = "brownfield-plan/1"
	planFile   = "plan.json"
)

// plan is everything that one command runs. It is stored beside the records,
// for merging shards and replaying runs.
type plan struct {
	Format      string          `json:"format"`
	Seed        uint64          `json:"seed"`
	Shard       int             `json:"shard"`
	Shards      int             `json:"shards"`
	Machine     string          `json:"machine"`
	Tables      *tablesPlan     `json:"tables,omitempty"` // nil for a comparison
	Read        formats.Options `json:"read"`
	Experiments []*experiment   `json:"experiments"`
}

func newPlan(s Settings, experiments []*experiment) (*plan, error) {
	p := &plan{Format: planFormat, Seed: s.Seed, Shard: max(s.Shard, 1), Shards: max(s.Shards, 1), Machine: machine(), Experiments: experiments}
	if p.Shard > p.Shards || s.Workers < 0 {
		return nil, usage("shard %d of %d on %d workers is impossible", s.Shard, s.Shards, s.Workers)
	}
	for _, e := range experiments {
		for i := range e.Solvers {
			if err := e.Solvers[i].resolve(e.Problem); err != nil {
				return nil, usage("%w", err)
			}
		}
		if e.Reference != nil {
			if err := e.Reference.resolve(e.Problem); err != nil {
				return nil, err
			}
		}
		if err := e.checkSize(); err != nil {
			return nil, usage("%w", err)
		}
		e.prepare(s.Seed)
	}
	return p, nil
}

func (e *experiment) checkSize() error {
	const maxRuns = 1e8
	if runs := (float64(len(e.Nodes))*float64(e.Patterns) + float64(len(e.Files))) * float64(len(e.Solvers)+1) * float64(max(e.Repeats, 1)); runs > maxRuns || e.Patterns < 0 {
		return fmt.Errorf("%.3g runs are not between 0 and the limit of %.3g", runs, maxRuns)
	}
	return nil
}

func readPlan(dir string) (*plan, error) {
	path := filepath.Join(dir, planFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no run of brownfield: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	p := &plan{}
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
func (p *plan) traits() map[string]string {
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
