// Package report turns aggregated runs into the tables, figures and verdicts of
// REPORT.md. The report's printed numbers enter here, and only to be compared with.
package report

import (
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Section declares one table of the report, with its figures and claims.
type Section struct {
	ID, Title string
	Body      Body
}

// Body is a kind of section.
type Body interface {
	// Experiments names the experiments whose runs it needs.
	Experiments() []string
	build(s Section, runs Runs) Output
}

// Runs holds the finished experiments by name.
type Runs map[string]*tally.Grid

// Output is a built section.
type Output struct {
	Section
	Table   *table.Table // nil if it has only figures
	Figures []Figure
	Claims  []Claim
	Notes   []string // paragraphs of Markdown
}

// Figure is a figure with the name of its file.
type Figure struct {
	Name string
	plots.Figure
}

// Build computes the section from the runs.
func (s Section) Build(runs Runs) Output {
	out := s.Body.build(s, runs)
	if out.Section = s; out.Table != nil {
		out.Table.Caption = s.Title + ". " + out.Table.Caption
	}
	return out
}

// Heading returns "Table 3.1" for a table of the report, and else the title.
func (s Section) Heading() string {
	if len(s.ID) == 3 && s.ID[1] == '.' {
		return "Table " + s.ID
	}
	return s.Title
}

// Pictures is a section of figures that need no runs.
type Pictures struct {
	Note    string
	Figures []Figure
}

// Experiments returns none.
func (Pictures) Experiments() []string { return nil }

func (p Pictures) build(Section, Runs) Output {
	return Output{Figures: p.Figures, Notes: []string{p.Note}}
}
