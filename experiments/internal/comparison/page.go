// Package comparison presents a user's comparison: tables, plots and a page that holds them all.
package comparison

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/plots"
	"example.com/brownfield/results"
)

// PageFile is the name of the page.
const PageFile = "index.html"

// Page is a finished comparison.
type Page struct {
	Grid     *tally.Grid
	Size     string // what the size counts
	Facts    [][2]string
	Failures []results.Record // the first of each solver that has any
}

//go:embed page.html
var pageSource string

type image struct {
	Title  string
	Source template.URL
}

// Save writes everything into dir, and returns the tables for a terminal and any warnings.
func (p Page) Save(dir string) (terminal string, warnings []string, err error) {
	all := summarise(p.Grid)
	summary, open := p.summaryTable(all)
	pairs, warnings := p.pairsTable()
	var tables []*table.Table
	for i, t := range []*table.Table{summary, open, pairs} {
		if err := saveOrRemove(t, filepath.Join(dir, []string{"summary", "unproven", "pairs"}[i])); err != nil {
			return "", nil, err
		}
		if t != nil {
			tables, terminal = append(tables, t), terminal+t.Terminal()+"\n"
		}
	}
	var images []image
	for _, chart := range p.charts(all) {
		var svg bytes.Buffer
		base := filepath.Join(dir, chart.name)
		if err := errors.Join(plots.Write(&svg, "svg", chart.Chart), plots.Save(base+".pdf", chart.Chart)); err != nil {
			return "", nil, err
		}
		if err := atomicfile.WriteBytes(base+".svg", svg.Bytes()); err != nil {
			return "", nil, err
		}
		images = append(images, image{chart.Title, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))})
	}
	err = atomicfile.Write(filepath.Join(dir, PageFile), func(w io.Writer) error {
		return template.Must(template.New("").Parse(pageSource)).Execute(w, map[string]any{"Page": p, "Tables": tables, "Images": images, "Warnings": warnings})
	})
	for _, r := range p.Failures {
		warnings = append(warnings, fmt.Sprintf("%s failed, first with: %s\n  to see it again: brownfield replay %s %s", r.Solver, text.Printable(r.Error), shellWord(dir), r.Run))
	}
	return terminal, warnings, err
}

// saveOrRemove leaves no table of an earlier comparison behind.
func saveOrRemove(t *table.Table, base string) error {
	if t != nil {
		return t.Save(base)
	}
	for _, extension := range []string{".csv", ".md", ".tex"} {
		if err := os.Remove(base + extension); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// shellWord quotes a path so that a POSIX shell takes it literally, and no command takes it for a flag.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if strings.Trim(strings.ToLower(path), "abcdefghijklmnopqrstuvwxyz0123456789_./-") == "" {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
