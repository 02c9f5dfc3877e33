// Package report turns aggregated runs into the tables, figures and verdicts of
// REPORT.md, with a file for each kind of section. The report's printed numbers
// enter here, and only to be compared with.
package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Section declares one table of the report, with its figures and claims. In
// its Note and Conclusion, ${name} stands for a fact that the body computes,
// and ${evidence N} for the evidence on its Nth claim.
type Section struct {
	ID, Title  string
	OurLabel   bool // the ID looks like the report's, which has no such table
	Aside      bool // it goes to its part's page, even if the part is in the paper
	Body       Body
	Causes     map[Kind]string // the likely cause, should a claim of that kind not be reproduced
	Note       string          // Markdown
	Conclusion string          // for the paper's conclusions, in Markdown
	Former     *Section        // takes its place for the runs of an earlier release, which had other experiments
}

// Body is a kind of section.
type Body interface {
	// Experiments names the experiments whose runs it shows. Runs that an
	// earlier release stored lack those that were added since.
	Experiments() []string
	build(s Section, runs Runs) Output
}

// Runs holds the finished experiments by name.
type Runs map[string]*tally.Grid

// present returns those of the experiments that were run.
func (r Runs) present(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return r[name] == nil })
}

// Output is a built section.
type Output struct {
	Section
	Table   *table.Table // nil if it has only figures
	Figures []Figure
	Claims  []Claim
	Notes   []string          // paragraphs of Markdown
	Facts   map[string]string // for the section's texts
}

// Figure is a figure with the name of its file.
type Figure struct {
	Name string
	plots.Figure
}

// CanBuild is false if the section needs runs, and none of its experiments is among them.
func (s Section) CanBuild(runs Runs) bool {
	needed := s.Body.Experiments()
	return len(needed) == 0 || len(runs.present(needed)) > 0
}

// Build computes the section from the runs.
func (s Section) Build(runs Runs) Output {
	out := s.Body.build(s, runs)
	fact := func(name string) string { return cmp.Or(out.Facts[name], table.Missing) }
	if len(out.Claims) > 0 {
		out.Facts = maps.Clone(out.Facts)
		if out.Facts == nil {
			out.Facts = map[string]string{}
		}
		for i, c := range out.Claims {
			out.Facts[fmt.Sprint("evidence ", i+1)] = c.Evidence
		}
	}
	out.Section = s
	out.Conclusion = os.Expand(s.Conclusion, fact)
	if s.Note != "" {
		out.Notes = append(out.Notes, os.Expand(s.Note, fact))
	}
	if out.Table != nil {
		out.Table.Caption = s.Title + ". " + out.Table.Caption
	}
	for i := range out.Claims {
		if c := &out.Claims[i]; c.Verdict != Reproduced {
			c.Cause = cmp.Or(s.Causes[c.Kind], unknownCause)
		}
	}
	return out
}

var numbered = regexp.MustCompile(`^.\.\d+$`)

// ourLabel follows a number that the report does not have.
const ourLabel = " (our label)"

// Label returns the ID, marked if it only looks like one of the report's.
func (s Section) Label() string {
	if s.OurLabel {
		return s.ID + ourLabel
	}
	return s.ID
}

// Heading returns "Table 3.1" for a numbered table, and else the title.
func (s Section) Heading() string {
	if numbered.MatchString(s.ID) {
		return "Table " + s.Label()
	}
	return s.Title
}

// Save writes a section's table and figures below dir.
func (o Output) Save(dir string, figureFormats []string) error {
	if o.Table != nil {
		if err := o.Table.Save(filepath.Join(dir, "results", "tables", o.ID)); err != nil {
			return err
		}
	}
	for _, f := range o.Figures {
		for _, format := range figureFormats {
			if err := plots.Save(filepath.Join(dir, "plots", "figures", f.Name+"."+format), f.Figure); err != nil {
				return err
			}
		}
	}
	return nil
}

// Terminal returns the section's table and verdicts as plain text.
func (o Output) Terminal() string {
	if o.Table == nil {
		return ""
	}
	t := *o.Table
	if o.Heading() != o.Title {
		t.Caption = o.Heading() + ": " + t.Caption
	}
	text := t.Terminal()
	for _, c := range o.Claims {
		text += fmt.Sprintf("%s: %s (%s)\n", strings.ToUpper(string(c.Verdict)), c.Text, c.Evidence)
		if c.Cause != "" {
			text += table.Wrap("Likely cause: "+c.Cause) + "\n"
		}
	}
	return text + "\n"
}

// Later is a section that solves its own instances, and takes too long to do so
// unless it is asked for. Patterns is zero for its own number.
type Later func(ctx context.Context, seed uint64, patterns, workers int) (Ready, error)

// Experiments returns none.
func (Later) Experiments() []string { return nil }

func (Later) build(Section, Runs) Output { return Output{} } // its caller puts the result in its place

// Ready is a section whose content needs no runs: its maker computed it.
type Ready struct {
	Table   *table.Table
	Figures []Figure
	Claims  []Claim
	Facts   map[string]string
}

// Experiments returns none.
func (Ready) Experiments() []string { return nil }

func (r Ready) build(Section, Runs) Output {
	out := Output{Figures: r.Figures, Claims: slices.Clone(r.Claims), Facts: r.Facts}
	if r.Table != nil {
		copied := *r.Table
		out.Table = &copied
	}
	return out
}
