package experiments

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/gen"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"  // the references and the report's solvers
	_ "example.com/brownfield/solvers/cd"  // likewise
	_ "example.com/brownfield/solvers/vpr" // likewise
)

// Comparison asks for some solvers to be run on the same instances.
type Comparison struct {
	Problem   network.Problem // that of the files, if empty
	Generator gen.Options     // apart from the nodes and the seed
	Nodes     []int
	Patterns  int // for each number of nodes
	Files     []string
	Read      formats.Options
	// BestKnown is a file of published costs of Files to measure against, as
	// docs/comparing.md describes. A design that beats one is saved.
	BestKnown string

	// Solvers are specs, as for [solvers.Parse]. One with lists of values, as in
	// tabu:tenure=5/10,moves=100/1000, stands for every combination.
	Solvers []string
	Exec    []string // NAME=COMMAND, as for [solvers.Exec]
	Repeats int      // 1 if zero

	// Redo runs everything again, whatever is stored. RedoSolvers does so for the solvers with these names.
	Redo        bool
	RedoSolvers []string

	// The time for each run, and for each search for an optimum. Both are
	// [solvers.DefaultTimeLimit] if zero.
	TimeLimit, OptimumTimeLimit time.Duration
	// Allowance is how long after the time limit an answer still counts. If
	// zero, it is 50 ms and 5% of the limit.
	Allowance time.Duration
}

// The default allowance is time to start an interpreter, and a share of the limit to stop in.
const (
	startAllowance = 50 * time.Millisecond
	allowanceShare = 20
)

// Compare runs what s.Out does not hold yet, and writes the tables, plots and
// page there. A solver that fails does not stop it, and is no error.
func Compare(ctx context.Context, c Comparison, s Settings) error {
	e, err := c.experiment(runner.Settings(s))
	if err != nil {
		return err
	}
	p, err := runner.NewPlan(runner.Settings(s), []*experiment{e})
	if err != nil {
		return err
	}
	p.Read = c.Read
	return runner.Execute(ctx, p, runner.Settings(s), s.Out, render)
}

func (c Comparison) experiment(s runner.Settings) (*experiment, error) {
	switch {
	case s.Out == "":
		return nil, runner.Usage("give a folder for the results with --out")
	case len(c.Solvers)+len(c.Exec) == 0:
		return nil, runner.Usage("give at least one --solver or --exec")
	case len(c.Nodes)+len(c.Files) == 0:
		return nil, runner.Usage("give --nodes, or files to solve")
	case len(c.Files) == 0 && (c.BestKnown != "" || c.Read.Model != ""):
		return nil, runner.Usage("--best-known and --model are for instances in files, and none is named")
	case len(c.Nodes) > 0 && c.Patterns < 1, c.Repeats < 0, c.TimeLimit < 0, c.OptimumTimeLimit < 0, c.Allowance < 0:
		return nil, runner.Usage("--patterns, --repeats, --allowance and the time limits must be above zero")
	}
	e := &experiment{
		Problem:        c.Problem,
		Generator:      c.Generator,
		Nodes:          slices.Compact(slices.Sorted(slices.Values(c.Nodes))),
		Patterns:       c.Patterns,
		Repeats:        c.Repeats,
		TimeLimit:      cmp.Or(c.TimeLimit, solvers.DefaultTimeLimit),
		Reference:      &entry{Label: "reference", Spec: "auto", Redo: c.Redo},
		ReferenceLimit: cmp.Or(c.OptimumTimeLimit, solvers.DefaultTimeLimit),
	}
	e.Allowance = cmp.Or(c.Allowance, startAllowance+e.TimeLimit/allowanceShare)
	if err := c.addFiles(e, s); err != nil {
		return nil, err
	}
	// The defaults are spelled out, so that giving one changes no record's key.
	e.Generator.Cost = cmp.Or(e.Generator.Cost, "concave")
	e.Generator.Pieces = cmp.Or(e.Generator.Pieces, 2)
	for _, nodes := range e.Nodes {
		o := e.Generator
		o.Nodes = nodes
		if err := o.Validate(e.Problem); err != nil {
			return nil, runner.Usage("%w", err)
		}
	}
	e.Name = string(e.Problem)
	if err := c.addSolvers(e); err != nil {
		return nil, err
	}
	return e, c.markRedone(e)
}

func (c Comparison) addFiles(e *experiment, s runner.Settings) (err error) {
	var values []published.Value
	if c.BestKnown != "" {
		if values, err = published.ReadFile(c.BestKnown); err != nil {
			return err
		}
	}
	for _, path := range c.Files {
		input, err := c.read(path, s)
		if err != nil {
			return err
		}
		in := input.Instance
		e.Problem = cmp.Or(e.Problem, in.Problem)
		if in.Problem != e.Problem {
			return fmt.Errorf("%s is a %s instance, but the comparison is of %s", path, in.Problem, e.Problem)
		}
		f := runner.File{Path: path, Instance: runner.Digest(in), Size: in.Size(), Loaded: in}
		if i := slices.IndexFunc(e.Files, func(other runner.File) bool { return other.Instance == f.Instance }); i >= 0 {
			s.Notifyf("warning: %s is the same instance as %s, and counts once", path, e.Files[i].Path)
			continue
		}
		f.Published = bestKnown(values, f, input.Model)
		if f.Published == nil && c.BestKnown != "" {
			s.Notifyf("warning: %s has no value for %s with the model %s", c.BestKnown, stem(path), cmp.Or(input.Model, "left out"))
		}
		e.Files = append(e.Files, f)
	}
	slices.SortFunc(e.Files, func(a, b runner.File) int { return cmp.Compare(a.Instance, b.Instance) }) // so that their order decides nothing
	return nil
}

func (c Comparison) read(path string, s runner.Settings) (*formats.Input, error) {
	input, err := formats.ReadFile(path, c.Read)
	if err != nil {
		return nil, err
	}
	for _, warning := range input.Warnings {
		s.Notifyf("warning: %s: %s", path, warning)
	}
	switch {
	case input.Instance.Problem == network.VPR && c.Read.MaxDelay != "":
		return nil, runner.Usage("%s is a routing problem, so --max-delay has no effect here: convert with that flag gives its capacity assignment", path)
	case input.NeedsToday:
		return nil, runner.Usage("%s: with the planning model, --existing today takes a solver of its own, "+
			"which compare does not run: give the capacities in the file", path)
	}
	return input, nil
}

func (c Comparison) markRedone(e *experiment) error {
	for _, name := range c.RedoSolvers {
		if !slices.ContainsFunc(e.Solvers, func(s entry) bool { return isCalled(s, name) }) {
			return runner.Usage("--redo-solver %q is none of the solvers of this comparison", name)
		}
	}
	for i, s := range e.Solvers {
		e.Solvers[i].Redo = c.Redo || slices.ContainsFunc(c.RedoSolvers, func(name string) bool { return isCalled(s, name) })
	}
	return nil
}

// isCalled tells whether a solver has the name, with or without its parameters.
func isCalled(s entry, name string) bool {
	return s.Label == name || strings.HasPrefix(s.Label, name+":")
}

func (c Comparison) addSolvers(e *experiment) error {
	for _, text := range c.Solvers {
		entries, err := combinations(e.Problem, text)
		if err != nil {
			return runner.Usage("%w", err)
		}
		e.Solvers = append(e.Solvers, entries...)
	}
	for _, text := range c.Exec {
		name, command, _ := strings.Cut(text, "=")
		if command == "" {
			return runner.Usage("--exec %q: want NAME=COMMAND", text)
		}
		e.Solvers = append(e.Solvers, entry{Label: name, Command: command})
	}
	for i, s := range e.Solvers {
		if slices.ContainsFunc(e.Solvers[:i], func(other entry) bool { return other.Label == s.Label }) {
			return runner.Usage("the solver %s is given twice", s.Label)
		}
	}
	return nil
}

// mostCombinations keeps the table of pairs, which grows with their square, within bounds.
const mostCombinations = 200

// combinations returns a solver for each choice from the lists of values in a spec.
func combinations(problem network.Problem, text string) (entries []entry, err error) {
	texts, sweep := []string{text}, ""
	if _, err := solvers.Parse(problem, text); err != nil && strings.Contains(text, "/") { // a user's solver may have a choice with a slash
		name, settings, _ := strings.Cut(text, ":")
		texts, sweep = []string{name + ":"}, text
		for setting := range strings.FieldsFuncSeq(settings, func(r rune) bool { return r == ',' }) {
			key, values, _ := strings.Cut(setting, "=")
			var longer []string
			for _, start := range texts {
				for value := range strings.SplitSeq(values, "/") {
					longer = append(longer, start+key+"="+value+",")
				}
			}
			if texts = longer; len(texts) > mostCombinations {
				return nil, fmt.Errorf("%s stands for more than %d solvers: give fewer values", text, mostCombinations)
			}
		}
	}
	for _, text := range texts {
		spec, err := solvers.Parse(problem, text)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{Label: spec.String(), Spec: spec.String(), Sweep: sweep})
	}
	return entries, nil
}
