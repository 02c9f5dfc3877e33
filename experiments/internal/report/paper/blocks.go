package paper

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/brownfield/experiments/internal/report"
)

// written is a part with its result. Its texts link to sections by anchor alone, until [written.locate] says where those are.
type written struct {
	Part
	Result
}

func (w written) inPaper(o report.Output) bool { return w.InPaper && !o.Aside }

// block returns one of the part's stretches of the paper.
func (w written) block(kind string) (text string) {
	switch kind {
	case "lead":
		text = expand(w.Lead, w.Outputs) + "\n"
	case "summary":
		text = summary(w.Findings, w.Outputs)
	case "claims":
		text = claims(w.Outputs)
	case "conclusions":
		text = conclusions(w.Outputs)
	case "run":
		text = w.listed() + w.Provenance + "\n"
	default:
		text = strings.TrimSuffix(w.sections(true), "\n")
	}
	return w.locate(text, true)
}

func (w written) page() string {
	var contents []string
	for _, o := range w.Outputs {
		if !w.inPaper(o) {
			contents = append(contents, link(o.Heading(), o))
		}
	}
	return w.locate(fmt.Sprintf("# %s\n\nThis generated page belongs to [%s](../%s), which has the verdicts and defines [the terms](#terms).\n%s\n\n%s\n\n%s\n\n%s",
		w.PageTitle, File, File, w.Provenance, w.Intro, "Contents: "+strings.Join(contents, " · "), strings.TrimSuffix(w.sections(false), "\n")), false)
}

var (
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	toAnchor    = regexp.MustCompile(`\]\(#[^)]*`)
)

func anchor(o report.Output) string {
	return "#" + strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(o.Heading()), ""), " ", "-")
}

// link leads to a section.
func link(text string, o report.Output) string { return fmt.Sprintf("[%s](%s)", text, anchor(o)) }

// locate makes the links of a text work from the paper, or else from the part's
// page. An anchor that is not of this part must be in the paper's fixed text.
func (w written) locate(text string, fromPaper bool) string {
	return toAnchor.ReplaceAllStringFunc(text, func(link string) string {
		target, toPaper := strings.TrimPrefix(link, "]("), true
		for _, o := range w.Outputs {
			if anchor(o) == target {
				toPaper = w.inPaper(o)
			}
		}
		switch {
		case fromPaper == toPaper:
			return link
		case fromPaper:
			return "](" + w.Page() + target
		}
		return "](../" + File + target
	})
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

// sections returns those for the paper, or else those for the page.
func (w written) sections(paper bool) string {
	level, root := "## ", "../"
	if paper {
		level, root = "### ", ""
	}
	var text strings.Builder
	paragraph := func(s string) { text.WriteString(strings.TrimSpace(s) + "\n\n") }
	for _, o := range w.Outputs {
		if w.inPaper(o) != paper {
			continue
		}
		paragraph(level + o.Heading())
		if o.Table != nil {
			t := *o.Table
			t.Caption = strings.TrimPrefix(t.Caption, o.Heading()+". ")
			paragraph(t.Markdown())
		}
		for _, note := range o.Notes {
			paragraph(note)
		}
		for _, f := range o.Figures {
			paragraph(fmt.Sprintf("![%s](%splots/figures/%s.svg)", f.Name, root, f.Name))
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
