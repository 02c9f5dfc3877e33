// Package paper assembles REPORT.md. Its fixed text is paper.md. The rest comes
// in parts, which separate commands generate and which outlast each other's runs.
package paper

import (
	_ "embed" // for the fixed text
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"text/template"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/table"
)

//go:embed paper.md
var fixedText string

// Part is a stretch of the paper that one command generates.
type Part struct {
	Name    string
	Title   string
	Command string // that generates it
	// Findings sum up its claims. A part that tests no claim of the report has none.
	Findings []Finding
}

// Judged reports whether the part has a place in the summary and among the verdicts.
func (p Part) Judged() bool { return len(p.Findings) > 0 }

// Result is what one run gave for a part.
type Result struct {
	Outputs    []report.Output
	Provenance *table.Table
}

// Write replaces the parts that have a result in the file, and keeps the others as they are.
func Write(path string, parts []Part, results map[string]Result) error {
	old, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	block := func(p Part, kind string) string {
		begin, end := fmt.Sprintf("<!-- %s %s -->\n", p.Name, kind), fmt.Sprintf("<!-- end of %s %s -->\n", p.Name, kind)
		if result, fresh := results[p.Name]; fresh {
			return begin + "\n" + p.render(kind, result) + "\n" + end
		}
		_, rest, _ := strings.Cut(strings.ReplaceAll(string(old), "\r\n", "\n"), begin)
		kept, _, whole := strings.Cut(rest, end)
		if !whole || kept == "" {
			kept = p.absent(kind)
		}
		return begin + kept + end
	}
	layout, err := template.New("paper").Funcs(template.FuncMap{"part": block}).Parse(fixedText)
	if err != nil {
		return err
	}
	var document strings.Builder
	if err := layout.Execute(&document, map[string]any{"Parts": parts, "Method": report.Method}); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, []byte(document.String()))
}

func (p Part) render(kind string, r Result) string {
	switch kind {
	case "summary":
		return summary(p.Findings, r.Outputs)
	case "claims":
		return claims(r.Outputs)
	case "conclusions":
		return conclusions(r.Outputs)
	}
	return sections(r.Outputs) + "### How this part was run\n\n" + r.Provenance.Markdown()
}

func (p Part) absent(kind string) string {
	if kind == "conclusions" {
		return ""
	}
	return "\nNot run in this folder: `" + p.Command + "` computes this.\n\n"
}
