package experiments

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/version"
)

// Reproduction asks for tables of the report: by default, those of chapters 3 and 4.
type Reproduction struct {
	Appendices bool     // the parts "appendices" and "routing-gaps"
	Full       bool     // the papers' own numbers of patterns, where a quick run takes fewer
	Only       []string // the IDs of some tables of any part; REPORT.md is then left alone
	Patterns   int      // if not zero, for every experiment
	Figures    []string // formats beside svg: pdf, png
	// Records is a folder for the run records, from which the same request
	// resumes. If it is empty, only a shard keeps its records, in Out.
	Records string

	// Parts names parts of REPORT.md, such as "chapters", "escape" or "published".
	Parts []string
	// Networks is the folder of SNDlib and .dow files that the part "published" needs.
	Networks string
	// TimeLimit is for each of its runs. If it is zero, they have a budget of work.
	TimeLimit time.Duration
}

// sectionOfFigure lets the figures that have no table of their number be asked for.
var sectionOfFigure = map[string]string{
	"2.7":  "figures",
	"3.7":  "jumps",
	"4.9":  "4.5",
	"4.10": "4.6",
	"4.11": "4.6",
	"A.9":  "A.8",
	"A.10": "A.8",
}

// Tables recomputes the report below s.Out: results/tables, plots/figures,
// REPORT.md and the pages in results that it links to.
func Tables(ctx context.Context, r Reproduction, s Settings) error {
	p, err := r.plan(s)
	if err != nil {
		return err
	}
	if p.Shards > 1 {
		r.Records = cmp.Or(r.Records, s.Out, ".")
	}
	return runner.Execute(ctx, p, runner.Settings(s), r.Records, render)
}

func (r Reproduction) plan(s Settings) (*runner.Plan, error) {
	t, err := r.request()
	if err != nil {
		return nil, err
	}
	chosen, err := choose(t)
	if err != nil {
		return nil, err
	}
	if (r.Networks != "" || r.TimeLimit != 0) && !slices.ContainsFunc(chosen, func(p chosenPart) bool { return p.Name == publishedOptima().Name }) {
		return nil, runner.Usage("--networks and --time-limit are for --part published")
	}
	var needed []*experiment
	for _, p := range chosen {
		experiments, err := p.experiments(r, s)
		if err != nil {
			return nil, err
		}
		for _, e := range experiments {
			if !slices.ContainsFunc(p.chosen, func(s report.Section) bool { return slices.Contains(s.Body.Experiments(), e.Name) }) {
				continue
			}
			if !r.Full {
				e.Patterns = cmp.Or(e.Quick, e.Patterns)
			}
			e.Patterns = cmp.Or(r.Patterns, e.Patterns)
			needed = append(needed, e)
		}
	}
	p, err := runner.NewPlan(runner.Settings(s), needed)
	if err != nil {
		return nil, err
	}
	p.Tables = t
	return p, nil
}

// request returns what rendering needs to know, which is stored with the records.
func (r Reproduction) request() (*runner.TablesPlan, error) {
	t := &runner.TablesPlan{
		Appendices: r.Appendices || r.Full && len(r.Parts) == 0,
		Parts:      r.Parts,
		Figures:    []string{"svg"},
		Command:    "brownfield tables",
		Patterns:   r.Patterns,
	}
	for _, id := range r.Only {
		t.Only = append(t.Only, cmp.Or(sectionOfFigure[id], id))
	}
	for _, format := range r.Figures {
		if format != "svg" && format != "pdf" && format != "png" {
			return nil, runner.Usage("figures can be svg, pdf or png, not %q", format)
		}
		if !slices.Contains(t.Figures, format) {
			t.Figures = append(t.Figures, format)
		}
	}
	if t.Appendices {
		t.Command += " --appendices"
	}
	if len(r.Parts) > 0 {
		t.Command += " --part " + strings.Join(r.Parts, ",")
	}
	if r.Full {
		t.Command += " --full"
	}
	if r.Patterns != 0 {
		t.Command += fmt.Sprint(" --patterns ", r.Patterns)
	}
	if r.Networks != "" {
		t.Command += " --networks FOLDER"
	}
	if r.TimeLimit != 0 {
		t.Command += fmt.Sprint(" --time-limit ", r.TimeLimit)
	}
	return t, nil
}

// chosenPart is a part with those of its sections that were asked for.
type chosenPart struct {
	part
	chosen []report.Section
}

func choose(t *runner.TablesPlan) (chosen []chosenPart, err error) {
	wanted := slices.Clone(t.Parts)
	if t.Appendices {
		wanted = append(wanted, appendices().Name, routingGaps().Name)
	} else if len(wanted) == 0 {
		wanted = []string{chapters().Name}
	}
	var names, ids []string
	for _, p := range parts() {
		names = append(names, p.Name)
		if len(t.Only) == 0 && !slices.Contains(wanted, p.Name) {
			continue
		}
		sections, err := p.sections()
		if err != nil {
			return nil, err
		}
		c := chosenPart{part: p}
		for _, s := range sections {
			ids = append(ids, s.ID)
			if len(t.Only) == 0 || slices.Contains(t.Only, s.ID) {
				c.chosen = append(c.chosen, s)
			}
		}
		if len(c.chosen) > 0 {
			chosen = append(chosen, c)
		}
	}
	return chosen, cmp.Or(allAmong("part", wanted, names), allAmong("table", t.Only, ids))
}

func allAmong(what string, wanted, known []string) error {
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return runner.Usage("there is no %s %q; there are: %s", what, name, strings.Join(known, ", "))
		}
	}
	return nil
}

// builtPart is a part's sections, computed.
type builtPart struct {
	name    string
	outputs []report.Output
}

// build computes the sections from the plan's finished runs.
func build(ctx context.Context, p *runner.Plan, s runner.Settings) (built []builtPart, err error) {
	chosen, err := choose(p.Tables)
	if err != nil {
		return nil, err
	}
	runs := report.Runs{}
	for _, e := range p.Experiments {
		runs[e.Name] = e.Grid
		if len(e.Files) == 1 && e.Files[0].Published != nil {
			e.Grid.Cases[0].Constant = e.Files[0].Published.Constant
		}
	}
	for _, c := range chosen {
		b := builtPart{name: c.Name}
		for _, section := range c.chosen {
			if later, ok := section.Body.(report.Later); ok {
				if section.Body, err = later(ctx, p.Seed, p.Tables.Patterns, cmp.Or(s.Workers, runtime.GOMAXPROCS(0))); err != nil {
					return nil, err
				}
			}
			if section.Former != nil && !section.CanBuild(runs) {
				section = *section.Former
			}
			if section.CanBuild(runs) {
				b.outputs = append(b.outputs, section.Build(runs))
			} else if c.Name != publishedOptima().Name { // whose folder need not hold every benchmark
				s.Notifyf("warning: table %s is left out: another release made these runs, without its experiment", section.ID)
			}
		}
		built = append(built, b)
	}
	return built, nil
}

// renderTables is not interrupted once it has begun to write, so that the files agree with each other.
func renderTables(ctx context.Context, p *runner.Plan, s runner.Settings) error {
	built, err := build(ctx, p, s)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	text := ""
	for _, b := range built {
		for _, o := range b.outputs {
			if err := o.Save(s.Out, p.Tables.Figures); err != nil {
				return err
			}
			text += o.Terminal()
		}
	}
	if len(p.Tables.Only) == 0 {
		if err := writePaper(s.Out, p, built); err != nil {
			return err
		}
		defer s.Notifyf("wrote %s", filepath.Join(s.Out, paper.File))
	}
	return s.Print(text)
}

func writePaper(dir string, p *runner.Plan, built []builtPart) error {
	provenance := fmt.Sprintf("From `%s`, seed %d, version `%s`, on %s.", p.Tables.Command, p.Seed, version.String(), p.Machine)
	results := map[string]paper.Result{}
	for _, b := range built {
		results[b.name] = paper.Result{Outputs: b.outputs, Provenance: provenance}
	}
	var all []paper.Part
	for _, part := range parts() {
		all = append(all, part.Part)
	}
	return paper.Write(dir, all, results)
}
