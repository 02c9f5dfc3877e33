package experiments

import (
	"fmt"
	"path/filepath"

	"example.com/brownfield/experiments/internal/comparison"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
)

func renderComparison(p *runner.Plan, s runner.Settings) (err error) {
	e := p.Experiments[0]
	page := comparison.Page{Grid: e.Grid, Size: "links", Facts: facts(p), TimeLimit: e.TimeLimit, Allowance: e.Allowance}
	if e.Problem == network.VPR {
		page.Size = "demands"
	}
	for _, solver := range e.Solvers {
		page.Sweeps = append(page.Sweeps, solver.Sweep)
	}
	if page.Failures, err = p.FirstFailures(s.Out); err != nil {
		return err
	}
	if page.Published, err = measureAgainstPublished(e, s.Out); err != nil {
		return err
	}
	if page.Timeline, err = p.Timeline(s.Out); err != nil {
		return err
	}
	text, warnings, err := page.Save(s.Out)
	if err != nil {
		return err
	}
	if err := s.Print(text); err != nil {
		return err
	}
	for _, warning := range warnings {
		s.Notifyf("warning: %s", warning)
	}
	s.Notifyf("wrote %s, with the tables, plots and records beside it", filepath.Join(s.Out, comparison.PageFile))
	return nil
}

// facts lists the setup of a comparison.
func facts(p *runner.Plan) (list [][2]string) {
	e := p.Experiments[0]
	add := func(name, value string) { list = append(list, [2]string{name, value}) }
	add("problem", string(e.Problem))
	add("time limit", e.TimeLimit.String())
	if e.Allowance > 0 {
		add("allowance", e.Allowance.String())
	}
	add("time limit for optima", e.ReferenceLimit.String())
	add("seed", fmt.Sprint(p.Seed))
	add("version", version.String())
	add("machine", p.Machine)
	if len(e.Nodes) > 0 {
		add("generated", fmt.Sprintf("%d patterns each of %v nodes, with %s", e.Patterns, e.Nodes, runner.Flags(e.Generator)))
	}
	for _, f := range e.Files {
		add("file", f.Path)
	}
	if flags := runner.Flags(p.Read); flags != "" && len(e.Files) > 0 {
		add("read with", flags)
	}
	for _, solver := range e.Solvers {
		add("solver "+solver.Label, solver.Settings)
	}
	return list
}
