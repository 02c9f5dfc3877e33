package paper

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/table"
)

// Finding is one line of the summary: some claims, in words that need few of the paper's
// terms. In its texts, ${ID/name} stands for a fact of the section with that ID.
type Finding struct {
	Text     string
	Sections []string      // by ID
	Kinds    []report.Kind // of their claims; all that are counted, if empty
	Why      string        // what we find instead, and why; shown unless all of them are reproduced
	Remark   string        // shown if they all are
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
		} else if f.Remark != "" {
			line += " " + f.Remark
		}
		lines[verdict] += "- " + expand(line, outputs) + "\n"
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

// expand fills in the facts that a text names.
func expand(text string, outputs []report.Output) string {
	return os.Expand(text, func(name string) string {
		id, fact, _ := strings.Cut(name, "/")
		for _, o := range outputs {
			if o.ID == id && o.Facts[fact] != "" {
				return o.Facts[fact]
			}
		}
		return table.Missing
	})
}
