package runner

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/cespare/xxhash/v2"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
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
	// Reference looks for each instance's optimum.
	Reference      *Entry        `json:"reference,omitempty"`
	ReferenceLimit time.Duration `json:"reference_limit_ns"`
	// Timed measures processor time, with care for the maxima: see [stopwatch].
	Timed bool `json:"timed,omitempty"`

	// Quick is the number of patterns of a quick run, if that has fewer.
	Quick int `json:"-"`
	// MustProve makes an unproven reference an error.
	MustProve bool `json:"-"`
	// Grid holds the results, once the experiment is prepared.
	Grid *tally.Grid `json:"-"`

	seed   uint64
	source string // the generator's options, as they enter keys
	watch  *stopwatch
}

// Entry is a solver in an experiment.
type Entry struct {
	Label   string `json:"label"`
	Spec    string `json:"spec,omitempty"`
	Command string `json:"command,omitempty"`
	// Stream names its random numbers. Entries that share one make the same
	// draws, which nests the report's cases. It is Label if empty.
	Stream   string `json:"stream,omitempty"`
	Settings string `json:"settings"`
	Revision string `json:"revision"`

	solver *solvers.Spec
}

// File is an instance that a user supplied.
type File struct {
	Path     string `json:"path"`
	Instance string `json:"instance"`
	Size     int    `json:"size"`
	// Read says how to read this file, if not as the plan's others.
	Read *formats.Options `json:"read,omitempty"`

	Loaded *network.Instance `json:"-"` // nil in a plan that was read back
}

// slot is one run's place in an experiment. The reference's run is −1.
type slot struct{ instance, run int }

func (e *Experiment) generated() int { return len(e.Nodes) * e.Patterns }

// Prepare derives what the declaration implies, and makes room for the results.
func (e *Experiment) Prepare(seed uint64) {
	options, _ := json.Marshal(e.Generator) // plain fields cannot fail
	e.seed, e.Repeats, e.source = seed, max(e.Repeats, 1), fmt.Sprint(e.Problem, string(options), e.OneNetwork)
	e.watch = &stopwatch{}
	e.Grid = &tally.Grid{Repeats: e.Repeats, Cases: make([]tally.Case, e.generated()+len(e.Files))}
	for _, s := range e.Solvers {
		e.Grid.Solvers = append(e.Grid.Solvers, s.Label)
	}
	width := len(e.Solvers) * e.Repeats
	runs := make([]tally.Run, width*len(e.Grid.Cases))
	for i := range e.Grid.Cases {
		c := &e.Grid.Cases[i]
		if c.Runs = runs[i*width : (i+1)*width]; i < e.generated() {
			c.Nodes = e.Nodes[i/e.Patterns]
			c.Size = c.Nodes * (c.Nodes - 1) / 2
		} else {
			c.Size = e.Files[i-e.generated()].Size
		}
	}
}

// resolve finds the entry's solver.
func (s *Entry) resolve(problem network.Problem) (err error) {
	if s.Command != "" {
		s.solver, err = solvers.Exec(problem, s.Label, s.Command)
	} else {
		s.solver, err = solvers.Parse(problem, s.Spec)
	}
	if err != nil {
		return err
	}
	if s.Settings, s.Revision = s.solver.Settings(), s.solver.Definition().Revision; s.Command != "" {
		s.Settings = s.Command
	}
	if s.Revision == "" {
		s.Revision, err = programRevision()
	}
	return err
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

func (e *Experiment) instanceSeed(nodes, pattern int) uint64 {
	return rng.Derive(e.seed, cmp.Or(e.Stream, e.Name), strconv.Itoa(nodes), strconv.Itoa(pattern))
}

// origin identifies an instance without generating it.
func (e *Experiment) origin(i int) uint64 {
	if i >= e.generated() {
		return rng.Derive(0, e.Files[i-e.generated()].Instance)
	}
	return rng.Derive(e.instanceSeed(e.Nodes[i/e.Patterns], i%e.Patterns+1), e.source)
}

// identify returns a run's seed, small enough for any language's generator, and
// its key: a hash of all that decides its result. An optimum depends on the instance alone.
func (e *Experiment) identify(at slot) (seed uint64, key string) {
	s, limit := e.entry(at)
	origin := e.origin(at.instance)
	seed = rng.Derive(origin^e.seed, cmp.Or(s.Stream, s.Label), strconv.Itoa(max(at.run, 0)%e.Repeats)) >> 33
	if at.run < 0 {
		return seed, hex(rng.Derive(origin, s.Settings))
	}
	return seed, hex(rng.Derive(origin, s.Label, s.Settings, s.Revision, strconv.FormatUint(seed, 10), limit.String()))
}

func hex(v uint64) string { return fmt.Sprintf("%016x", v) }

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
		if o.Seed = e.instanceSeed(o.Nodes, i%e.Patterns+1); e.OneNetwork {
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

// Digest hashes the numbers of an instance. Names and positions do not count.
func Digest(in *network.Instance) string {
	h, buffer := xxhash.New(), make([]byte, 0, 1024)
	add := func(numbers ...float64) {
		for _, v := range numbers {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(v))
		}
		if len(buffer) > 512 {
			_, _ = h.Write(buffer) // hashing cannot fail
			buffer = buffer[:0]
		}
	}
	add(in.MaxDelay, in.PacketRate, float64(len(in.Nodes)), float64(len(in.Links)))
	for i := range in.Links {
		l := &in.Links[i]
		add(float64(l.From), float64(l.To), l.Flow, float64(len(l.Slopes)))
		add(l.Slopes...)
		if add(l.Breakpoints...); l.MaxCapacity != nil {
			add(-1, *l.MaxCapacity)
		}
	}
	for _, d := range in.Demands {
		add(float64(d.From), float64(d.To), d.Bandwidth)
	}
	_, _ = h.Write(buffer)
	return hex(h.Sum64())
}
