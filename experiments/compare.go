package experiments

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/brownfield/experiments/internal/comparison"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/gen"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"  // the references and the report's solvers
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

	Solvers []string // specs, as for [solvers.Parse]
	Exec    []string // NAME=COMMAND, as for [solvers.Exec]
	Repeats int      // 1 if zero

	// The time for each run, and for each search for an optimum. Both are
	// [solvers.DefaultTimeLimit] if zero.
	TimeLimit, OptimumTimeLimit time.Duration
}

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
	case len(c.Nodes) > 0 && c.Patterns < 1, c.Repeats < 0, c.TimeLimit < 0, c.OptimumTimeLimit < 0:
		return nil, runner.Usage("--patterns, --repeats and the time limits must be above zero")
	}
	e := &experiment{
		Problem: c.Problem, Generator: c.Generator, Nodes: slices.Compact(slices.Sorted(slices.Values(c.Nodes))), Patterns: c.Patterns,
		Repeats: c.Repeats, TimeLimit: cmp.Or(c.TimeLimit, solvers.DefaultTimeLimit),
		Reference: &entry{Label: "reference", Spec: "auto"}, ReferenceLimit: cmp.Or(c.OptimumTimeLimit, solvers.DefaultTimeLimit),
	}
	if err := c.addFiles(e, s); err != nil {
		return nil, err
	}
	e.Generator.Cost, e.Generator.Pieces = cmp.Or(e.Generator.Cost, "concave"), cmp.Or(e.Generator.Pieces, 2)
	for _, nodes := range e.Nodes {
		o := e.Generator
		if o.Nodes = nodes; o.Validate(e.Problem) != nil {
			return nil, runner.Usage("%w", o.Validate(e.Problem))
		}
	}
	e.Name = string(e.Problem)
	return e, c.addSolvers(e)
}

func (c Comparison) addFiles(e *experiment, s runner.Settings) error {
	for _, path := range c.Files {
		input, err := formats.ReadFile(path, c.Read)
		if err != nil {
			return err
		}
		for _, warning := range input.Warnings {
			s.Notifyf("warning: %s: %s", path, warning)
		}
		in := input.Instance
		if e.Problem = cmp.Or(e.Problem, in.Problem); in.Problem != e.Problem {
			return fmt.Errorf("%s is a %s instance, but the comparison is of %s", path, in.Problem, e.Problem)
		}
		if in.Problem == network.VPR && c.Read.MaxDelay != "" {
			return runner.Usage("%s is a routing problem, so --max-delay has no effect here: convert with that flag gives its capacity assignment", path)
		}
		f := runner.File{Path: path, Instance: runner.Digest(in), Size: in.Size(), Loaded: in}
		if i := slices.IndexFunc(e.Files, func(other runner.File) bool { return other.Instance == f.Instance }); i >= 0 {
			s.Notifyf("warning: %s is the same instance as %s, and counts once", path, e.Files[i].Path)
			continue
		}
		e.Files = append(e.Files, f)
	}
	slices.SortFunc(e.Files, func(a, b runner.File) int { return cmp.Compare(a.Instance, b.Instance) }) // so that their order decides nothing
	return nil
}

func (c Comparison) addSolvers(e *experiment) error {
	for _, text := range c.Solvers {
		spec, err := solvers.Parse(e.Problem, text)
		if err != nil {
			return runner.Usage("%w", err)
		}
		e.Solvers = append(e.Solvers, entry{Label: spec.String(), Spec: spec.String()})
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

func renderComparison(p *runner.Plan, s runner.Settings) error {
	e := p.Experiments[0]
	page := comparison.Page{Grid: e.Grid, Size: "links", Facts: [][2]string{
		{"problem", string(e.Problem)}, {"time limit", e.TimeLimit.String()}, {"time limit for optima", e.ReferenceLimit.String()},
		{"seed", fmt.Sprint(p.Seed)}, {"version", version.String()}, {"machine", p.Machine},
	}}
	if e.Problem == network.VPR {
		page.Size = "demands"
	}
	if len(e.Nodes) > 0 {
		page.Facts = append(page.Facts, [2]string{"generated", fmt.Sprintf("%d patterns each of %v nodes, %s costs of %d pieces", e.Patterns, e.Nodes, e.Generator.Cost, e.Generator.Pieces)})
	}
	for _, f := range e.Files {
		page.Facts = append(page.Facts, [2]string{"file", f.Path})
	}
	for _, solver := range e.Solvers {
		page.Facts = append(page.Facts, [2]string{"solver " + solver.Label, solver.Settings})
	}
	var err error
	if page.Failures, err = p.FirstFailures(s.Out); err != nil {
		return err
	}
	text, warnings, err := page.Save(s.Out)
	if err == nil {
		err = s.Print(text)
	}
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		s.Notifyf("warning: %s", warning)
	}
	s.Notifyf("wrote %s, with the tables, plots and records beside it", filepath.Join(s.Out, comparison.PageFile))
	return nil
}
