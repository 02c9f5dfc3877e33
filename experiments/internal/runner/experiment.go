package runner

import (
	"encoding/json"
	"fmt"
	"time"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// Experiment runs some solvers on some instances: so many patterns for each
// number of nodes, and then the files.
type Experiment struct {
	Name      string          `json:"name"`
	Problem   network.Problem `json:"problem"`
	Generator gen.Options     `json:"generator"`
	Nodes     []int           `json:"nodes"`
	Patterns  int             `json:"patterns"`
	Files     []File          `json:"files,omitempty"`
	// Stream names the random instances, so that experiments can share them. It is Name if empty.
	Stream string `json:"stream,omitempty"`
	// OneNetwork makes the patterns of a size differ in their traffic alone.
	OneNetwork bool `json:"one_network,omitempty"`

	Solvers   []Entry       `json:"solvers"`
	Repeats   int           `json:"repeats"`
	TimeLimit time.Duration `json:"time_limit_ns"`
	// Allowance is how long after the time limit an answer still counts. It is
	// zero for the report's tables and in the plans of earlier releases, which allow [solvers.Grace].
	Allowance time.Duration `json:"allowance_ns,omitempty"`
	// Reference looks for each instance's optimum.
	Reference      *Entry        `json:"reference,omitempty"`
	ReferenceLimit time.Duration `json:"reference_limit_ns"`
	// Timed measures processor time, with care for the maxima: see [suspects].
	Timed bool `json:"timed,omitempty"`
	// AllCores makes one run at a time, and gives it all the workers.
	AllCores bool `json:"all_cores,omitempty"`
	// TunedOn names an earlier experiment with the same solvers. Of each sweep, only the one that led there is needed here.
	TunedOn string `json:"tuned_on,omitempty"`

	// Quick is the number of patterns of a quick run, if that has fewer.
	Quick int `json:"-"`
	// MustProve makes an unproven reference an error.
	MustProve bool `json:"-"`
	// Grid holds the results, once the experiment is prepared.
	Grid *tally.Grid `json:"-"`

	seed    uint64
	source  string // the generator's options, as they enter keys
	slowest *suspects
}

// File is an instance that a user supplied.
type File struct {
	Path     string `json:"path"`
	Instance string `json:"instance"`
	Size     int    `json:"size"`
	// Read says how to read this file, if not as the plan's others.
	Read *formats.Options `json:"read,omitempty"`
	// Published is the best cost known from elsewhere, if one was given.
	Published *Published `json:"published,omitempty"`

	Loaded *network.Instance `json:"-"` // nil in a plan that was read back
}

// Published is a cost to measure against.
type Published struct {
	Cost     float64 `json:"cost"`
	Rounding float64 `json:"rounding"` // how far it may be from the true value
	Constant float64 `json:"constant"` // the part of it that every design pays
	// Caveat says how our costs differ from those of the SNDlib model that the file was read with.
	Caveat string `json:"caveat,omitempty"`
}

// slot is one run's place in an experiment. The reference's run is −1.
type slot struct{ instance, run int }

func (e *Experiment) generated() int { return len(e.Nodes) * e.Patterns }

// Prepare derives what the declaration implies, and makes room for the results.
func (e *Experiment) Prepare(seed uint64) {
	options, _ := json.Marshal(e.Generator) // plain fields cannot fail
	e.seed = seed
	e.Repeats = max(e.Repeats, 1)
	e.source = fmt.Sprint(e.Problem, string(options), e.OneNetwork)
	e.slowest = &suspects{}
	e.Grid = &tally.Grid{Repeats: e.Repeats, Cases: make([]tally.Case, e.generated()+len(e.Files))}
	for _, s := range e.Solvers {
		e.Grid.Solvers = append(e.Grid.Solvers, s.Label)
	}
	width := len(e.Solvers) * e.Repeats
	runs := make([]tally.Run, width*len(e.Grid.Cases))
	for i := range e.Grid.Cases {
		c := &e.Grid.Cases[i]
		c.Runs = runs[i*width : (i+1)*width]
		if i < e.generated() {
			c.Nodes = e.Nodes[i/e.Patterns]
			c.Size = c.Nodes * (c.Nodes - 1) / 2
		} else {
			c.Size = e.Files[i-e.generated()].Size
		}
	}
}

func (e *Experiment) outcome(at slot) *tally.Run {
	if at.run < 0 {
		return &e.Grid.Cases[at.instance].Reference
	}
	return &e.Grid.Cases[at.instance].Runs[at.run]
}

func (e *Experiment) entry(at slot) (*Entry, time.Duration) {
	if at.run < 0 {
		return e.Reference, e.ReferenceLimit
	}
	return &e.Solvers[at.run/e.Repeats], e.TimeLimit
}

// shard returns which of so many shards, from 1, runs an instance. More patterns move none.
func (e *Experiment) shard(i, shards int) int {
	if i < e.generated() {
		i = e.Nodes[i/e.Patterns] + i%e.Patterns
	}
	return i%max(shards, 1) + 1
}

func (e *Experiment) instance(i int, read formats.Options) (*network.Instance, error) {
	if i < e.generated() {
		o := e.Generator
		o.Nodes = e.Nodes[i/e.Patterns]
		o.Seed = e.instanceSeed(o.Nodes, i%e.Patterns+1)
		if e.OneNetwork {
			o.NetworkSeed = e.instanceSeed(o.Nodes, 0)
		}
		return gen.New(e.Problem, o)
	}
	f := &e.Files[i-e.generated()]
	if f.Loaded != nil {
		return f.Loaded, nil
	}
	if f.Read != nil {
		read = *f.Read
	}
	input, err := formats.ReadFile(f.Path, read)
	if err != nil {
		return nil, err
	}
	if Digest(input.Instance) != f.Instance {
		return nil, fmt.Errorf("%s has changed since it was compared", f.Path)
	}
	return input.Instance, nil
}
