// Package paper assembles REPORT.md, and the pages in results that it links to.
// Its fixed text is paper.md. The rest comes in parts, which separate commands
// generate and which outlast each other's runs.
package paper

import (
	_ "embed" // for the fixed text
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/atomicfile"
)

//go:embed paper.md
var fixedText string

// File is the paper's name.
const File = "REPORT.md"

// Part is what one command generates: a page, and some lines of the paper.
type Part struct {
	Name    string // also that of its page
	Title   string
	Command string // that generates it
	// PageTitle and Intro open its page.
	PageTitle, Intro string
	// InPaper puts its sections into the paper, all but those that are set aside.
	InPaper bool
	// Lead, if set, opens the summary. It may use facts, as a [Finding] does.
	Lead string
	// Findings sum up its claims. A part that tests no claim of the report has none.
	Findings []Finding
}

// Judged reports whether the part has a place in the summary and among the verdicts.
func (p Part) Judged() bool { return len(p.Findings) > 0 }

// Page returns the path of its page, from the paper's folder.
func (p Part) Page() string { return "results/" + p.Name + ".md" }

// Result is what one run gave for a part.
type Result struct {
	Outputs    []report.Output
	Provenance string // the command, the seed, the version and the machine, on one line
}

// Write replaces the parts that have a result in the folder, and keeps the others as they are.
func Write(dir string, parts []Part, results map[string]Result) error {
	data, err := os.ReadFile(filepath.Join(dir, File))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	old, kept := strings.ReplaceAll(string(data), "\r\n", "\n"), map[string]bool{}
	for _, p := range parts {
		path, page := filepath.Join(dir, p.Page()), "# "+p.PageTitle+"\n"+p.absent("page")
		_, missing := os.Stat(path)
		if result, fresh := results[p.Name]; fresh {
			page = written{p, result}.page()
		} else if missing == nil { // without its page, the part's lines in the paper would lead nowhere
			kept[p.Name] = true
			continue
		}
		if err := atomicfile.WriteBytes(path, []byte(page)); err != nil {
			return err
		}
	}
	block := func(p Part, kind string) string {
		begin, end := fmt.Sprintf("<!-- %s %s -->\n", p.Name, kind), fmt.Sprintf("<!-- end of %s %s -->\n", p.Name, kind)
		if result, fresh := results[p.Name]; fresh {
			return begin + "\n" + written{p, result}.block(kind) + "\n" + end
		}
		_, rest, _ := strings.Cut(old, begin)
		text, _, whole := strings.Cut(rest, end)
		if !whole || !kept[p.Name] {
			text = p.absent(kind)
		}
		return begin + text + end
	}
	layout, err := template.New("paper").Funcs(template.FuncMap{"part": block}).Parse(fixedText)
	if err != nil {
		return err
	}
	var document strings.Builder
	if err := layout.Execute(&document, map[string]any{"Parts": parts, "Method": report.Method}); err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, File), []byte(document.String()))
}

func (p Part) absent(kind string) string {
	notice := "Not run in this folder: `" + p.Command + "` computes this.\n\n"
	switch kind {
	case "conclusions", "lead":
		return ""
	case "run":
		return "\n" + p.listed() + notice
	}
	return "\n" + notice
}

// listed begins the part's line in the list of pages.
func (p Part) listed() string { return fmt.Sprintf("- [%s](%s). ", p.PageTitle, p.Page()) }
