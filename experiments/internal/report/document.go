package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Part is one of the two halves of REPORT.md, which are generated separately.
type Part string

// The parts.
const (
	Chapters   Part = "chapters"
	Appendices Part = "appendices"
)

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
	}
	return text + "\n"
}

// WriteDocument replaces one part of dir/REPORT.md, and keeps the other as it is.
func WriteDocument(dir string, part Part, outputs []Output, provenance *table.Table) error {
	path := filepath.Join(dir, "REPORT.md")
	old, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	block := func(of Part, kind, fresh, absent string) string {
		begin, end := fmt.Sprintf("<!-- %s %s -->\n", of, kind), fmt.Sprintf("<!-- end of %s %s -->\n", of, kind)
		if of != part {
			_, rest, _ := strings.Cut(strings.ReplaceAll(string(old), "\r\n", "\n"), begin)
			if fresh, _, _ = strings.Cut(rest, end); fresh == "" {
				fresh = absent
			}
		}
		return begin + fresh + end
	}
	claims, body := "\n"+claimsTable(outputs)+"\n", sections(outputs)+"\n### How the "+string(part)+" were run\n\n"+provenance.Markdown()+"\n"
	document := strings.Join([]string{
		"# Which results reproduce\n",
		"S. Runggeratigul, *Communication Network Design with the Consideration of Existing Network* (2001), recomputed.\n" +
			"This file is generated. Every verdict comes from [a stated test](#how-verdicts-are-reached).\n",
		"## Claims of chapters 3 and 4\n", block(Chapters, "claims", claims, "\nNot run in this folder: `brownfield tables` computes them.\n\n"),
		"## Claims of the appendix papers\n", block(Appendices, "claims", claims, "\nNot run in this folder: `brownfield tables --appendices` computes them.\n\n"),
		"## How verdicts are reached\n", method + "\n",
		"## Chapters 3 and 4\n", block(Chapters, "tables", body, "\nNot run in this folder.\n\n"),
		"## The appendix papers, and beyond\n", block(Appendices, "tables", body, "\nNot run in this folder.\n\n"),
	}, "\n")
	return atomicfile.WriteBytes(path, []byte(document))
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

func claimsTable(outputs []Output) string {
	text := "| where | claim | verdict | evidence |\n|---|---|---|---|\n"
	for _, o := range outputs {
		anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(o.Heading()), ""), " ", "-")
		for _, c := range o.Claims {
			text += fmt.Sprintf("| [%s](#%s) | %s |\n", o.ID, anchor, c.Markdown())
		}
	}
	return text
}

// Markdown returns the claim's cells in the table of claims.
func (c Claim) Markdown() string {
	return fmt.Sprintf("%s | **%s** | %s", table.EscapeMarkdown(c.Text), c.Verdict, table.EscapeMarkdown(c.Evidence))
}

func sections(outputs []Output) (text string) {
	for _, o := range outputs {
		text += "\n### " + o.Heading() + "\n"
		if o.Table != nil {
			t := *o.Table
			t.Caption = strings.TrimPrefix(t.Caption, o.Heading()+". ")
			text += "\n" + t.Markdown()
		}
		for _, note := range o.Notes {
			text += "\n" + note + "\n"
		}
		for _, f := range o.Figures {
			text += fmt.Sprintf("\n![%s](plots/figures/%s.svg)\n", f.Name, f.Name)
		}
	}
	return text
}
