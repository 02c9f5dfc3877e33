package paper

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
)

// Finding is one line of the summary: some claims, in words that need none of the paper's terms.
type Finding struct {
	Text     string
	Sections []string      // by ID
	Kinds    []report.Kind // of their claims; all that are counted, if empty
	Why      string        // what we find instead, and why; shown unless all of them are reproduced
}

// leads introduce the findings, in the order of the summary.
var leads = []struct {
	verdict report.Verdict
	words   string
}{
	{report.Reproduced, "Claims that hold"},
	{report.Partly, "Claims that hold in part"},
	{report.NotReproduced, "Claims that do not hold"},
	{report.Untestable, "Claims that cannot be tested"},
}

func summary(findings []Finding, outputs []report.Output) string {
	lines := map[report.Verdict]string{}
	for _, f := range findings {
		verdicts := f.verdicts(outputs)
		if len(verdicts) == 0 {
			continue
		}
		verdict, line := verdicts[0], f.Text
		if len(slices.Compact(verdicts)) > 1 {
			verdict = report.Partly
		}
		if verdict != report.Reproduced {
			line = "*Claim:* " + line + " *We find:* " + cmp.Or(f.Why, "not all of its tests agree. The verdicts below say which.")
		}
		lines[verdict] += "- " + line + "\n"
	}
	var groups []string
	for _, lead := range leads {
		if list := lines[lead.verdict]; list != "" {
			groups = append(groups, "**"+lead.words+"**\n\n"+list)
		}
	}
	return strings.Join(groups, "\n")
}

func (f Finding) verdicts(outputs []report.Output) (verdicts []report.Verdict) {
	for _, o := range outputs {
		for _, c := range o.Claims {
			if slices.Contains(f.Sections, o.ID) && (slices.Contains(f.Kinds, c.Kind) || f.Kinds == nil && c.Counted()) {
				verdicts = append(verdicts, c.Verdict)
			}
		}
	}
	return verdicts
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// link leads to a section.
func link(text string, o report.Output) string {
	anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(o.Heading()), ""), " ", "-")
	return fmt.Sprintf("[%s](#%s)", text, anchor)
}

func claims(outputs []report.Output) string {
	text := "| where | claim | verdict | evidence | likely cause |\n|---|---|---|---|---|\n"
	for _, o := range outputs {
		for _, c := range o.Claims {
			text += fmt.Sprintf("| %s | %s |\n", link(o.Label(), o), c.Markdown())
		}
	}
	return text
}

func sections(outputs []report.Output) string {
	var text strings.Builder
	paragraph := func(s string) { text.WriteString(strings.TrimSpace(s) + "\n\n") }
	for _, o := range outputs {
		paragraph("### " + o.Heading())
		if o.Table != nil {
			t := *o.Table
			t.Caption = strings.TrimPrefix(t.Caption, o.Heading()+". ")
			paragraph(t.Markdown())
		}
		for _, note := range o.Notes {
			paragraph(note)
		}
		for _, f := range o.Figures {
			paragraph(fmt.Sprintf("![%s](plots/figures/%s.svg)", f.Name, f.Name))
		}
	}
	return text.String()
}

func conclusions(outputs []report.Output) (text string) {
	for _, o := range outputs {
		if o.Conclusion != "" {
			text += fmt.Sprintf("- %s (%s)\n", o.Conclusion, link("evidence", o))
		}
	}
	return text
}
