package experiments

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/version"
)

// Reproduction asks for tables of the report.
type Reproduction struct {
	Appendices bool     // the appendix papers and the new experiments, and not chapters 3 and 4
	Full       bool     // the papers' own numbers of patterns, where a quick run takes fewer
	Only       []string // the IDs of some tables of either part; REPORT.md is then left alone
	Patterns   int      // if not zero, for every experiment
	Figures    []string // formats beside svg: pdf, png
	// Records is a folder for the run records, from which the same request
	// resumes. If it is empty, only a shard keeps its records, in Out.
	Records string
}

// sectionOfFigure lets the figures that have no table of their number be asked for.
var sectionOfFigure = map[string]string{"3.7": "jumps", "4.9": "4.5", "4.10": "4.6", "4.11": "4.6", "A.9": "A.8", "A.10": "A.8"}

// Tables recomputes the report below s.Out: results/tables, plots/figures and REPORT.md.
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
	t := &runner.TablesPlan{Appendices: r.Appendices || r.Full, Figures: []string{"svg"}, Command: "brownfield tables"}
	for _, id := range r.Only {
		t.Only = append(t.Only, cmp.Or(sectionOfFigure[id], id))
	}
	for _, format := range r.Figures {
		if format != "svg" && format != "pdf" && format != "png" {
			return nil, runner.Usage("figures can be svg, pdf or png, not %q", format)
		} else if !slices.Contains(t.Figures, format) {
			t.Figures = append(t.Figures, format)
		}
	}
	sections, err := chosenSections(t)
	if err != nil {
		return nil, err
	}
	var needed []*experiment
	for _, e := range slices.Concat(chapterExperiments(), readingExperiments(), appendixExperiments()) {
		if !slices.ContainsFunc(sections, func(s report.Section) bool { return slices.Contains(s.Body.Experiments(), e.Name) }) {
			continue
		}
		if !r.Full {
			e.Patterns = cmp.Or(e.Quick, e.Patterns)
		}
		e.Patterns, needed = cmp.Or(r.Patterns, e.Patterns), append(needed, e)
	}
	if t.Appendices {
		t.Command += " --appendices"
	}
	if r.Full {
		t.Command += " --full"
	}
	if r.Patterns != 0 {
		t.Command += fmt.Sprint(" --patterns ", r.Patterns)
	}
	p, err := runner.NewPlan(runner.Settings(s), needed)
	if err == nil {
		p.Tables = t
	}
	return p, err
}

func chosenSections(t *runner.TablesPlan) ([]report.Section, error) {
	if t.Appendices && len(t.Only) == 0 {
		return appendixSections(), nil
	}
	chapters, err := chapterSections()
	if err != nil || len(t.Only) == 0 {
		return chapters, err
	}
	var ids []string
	var chosen []report.Section
	for _, s := range append(chapters, appendixSections()...) {
		if ids = append(ids, s.ID); slices.Contains(t.Only, s.ID) {
			chosen = append(chosen, s)
		}
	}
	for _, id := range t.Only {
		if !slices.Contains(ids, id) {
			return nil, runner.Usage("there is no table %q; there are: %s", id, strings.Join(ids, ", "))
		}
	}
	return chosen, nil
}

// build computes the sections from the plan's finished runs.
func build(p *runner.Plan) (outputs []report.Output, err error) {
	sections, err := chosenSections(p.Tables)
	runs := report.Runs{}
	for _, e := range p.Experiments {
		runs[e.Name] = e.Grid
	}
	for _, section := range sections {
		for _, name := range section.Body.Experiments() {
			if runs[name] == nil {
				return nil, fmt.Errorf("the runs lack the experiment %s: another release made them", name)
			}
		}
		outputs = append(outputs, section.Build(runs))
	}
	return outputs, err
}

// renderTables is not interrupted once it has begun to write, so that the files agree with each other.
func renderTables(ctx context.Context, p *runner.Plan, s runner.Settings) error {
	outputs, err := build(p)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	text := ""
	for _, o := range outputs {
		if err := o.Save(s.Out, p.Tables.Figures); err != nil {
			return err
		}
		text += o.Terminal()
	}
	if len(p.Tables.Only) == 0 {
		part := report.Chapters
		if p.Tables.Appendices {
			part = report.Appendices
		}
		provenance := &table.Table{Rows: [][]string{
			{"setting", "value"}, {"command", p.Tables.Command}, {"seed", fmt.Sprint(p.Seed)}, {"version", version.String()}, {"machine", p.Machine},
		}}
		if err := report.WriteDocument(s.Out, part, outputs, provenance); err != nil {
			return err
		}
		defer s.Notifyf("wrote %s", filepath.Join(s.Out, "REPORT.md"))
	}
	return s.Print(text)
}
