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
	"slices"
	"strings"
	"time"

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
	Grid *tally.Grid
	Size string // what the size counts
	// Sweeps has for each solver the spec with lists of values that it came from, if any.
	Sweeps   []string
	Facts    [][2]string
	Failures []results.Record // the first of each solver that has any
	// Allowance is zero in the folders of earlier releases.
	TimeLimit, Allowance time.Duration

	Published []Published
	Timeline  tally.Timeline
}

//go:embed page.html
var pageSource string

type image struct {
	Title  string
	Source template.URL
}

// content is what the page's template shows.
type content struct {
	Page           Page
	Tables         []*table.Table
	Images         []image
	News, Warnings []string
}

// Save writes everything into dir, and returns the tables for a terminal and any
// warnings. It leaves no table or plot of an earlier comparison behind.
func (p Page) Save(dir string) (terminal string, warnings []string, err error) {
	all := summarise(p.Grid)
	summary, open := p.summaryTable(all)
	pairs, tooFew := p.pairsTable()
	published, news, impossible := p.publishedTable()
	c := &content{Page: p, News: news, Warnings: slices.Concat(p.unfairness(), tooFew, impossible)}
	err = errors.Join(
		c.addTable(filepath.Join(dir, "summary"), summary),
		c.addTable(filepath.Join(dir, "unproven"), open),
		c.addTable(filepath.Join(dir, "parameters"), p.parametersTable()),
		c.addTable(filepath.Join(dir, "pairs"), pairs),
		c.addTable(filepath.Join(dir, "best-known"), published),
	)
	for _, chart := range p.charts(all) {
		err = errors.Join(err, c.addChart(filepath.Join(dir, chart.name), chart.Chart))
	}
	if err != nil {
		return "", nil, err
	}
	err = atomicfile.Write(filepath.Join(dir, PageFile), func(w io.Writer) error {
		return template.Must(template.New("").Parse(pageSource)).Execute(w, c)
	})
	for _, t := range c.Tables {
		terminal += t.Terminal() + "\n"
	}
	for _, line := range news {
		terminal += text.Printable(line) + "\n"
	}
	warnings = c.Warnings
	for _, r := range p.Failures {
		warnings = append(warnings, fmt.Sprintf("%s failed, first with: %s\n  to see it again: brownfield replay %s %s",
			r.Solver, text.Printable(r.Error), shellWord(dir), r.Run))
	}
	return terminal, warnings, err
}

// unfairness warns of the solvers that took more time or more cores than they were given.
func (p Page) unfairness() (warnings []string) {
	runs := text.Count(len(p.Grid.Cases)*p.Grid.Repeats, "run")
	for i, solver := range p.Grid.Solvers {
		late, parallel, cores := 0, 0, float32(0)
		for r := range p.Grid.Runs(i) {
			if r.Late {
				late++
			}
			if r.Cores > 0 {
				parallel, cores = parallel+1, max(cores, r.Cores)
			}
		}
		if late > 0 {
			warnings = append(warnings, fmt.Sprintf("in %d of %s, %s gave a design after the time limit of %v and the allowance of %v, "+
				"which did not count; --allowance gives a slow start more time", late, runs, solver, p.TimeLimit, p.Allowance))
		}
		if parallel > 0 {
			warnings = append(warnings, fmt.Sprintf("in %d of %s, %s kept several cores busy, up to %.1f on average, while a built-in solver gets one",
				parallel, runs, solver, cores))
		}
	}
	return warnings
}

func (c *content) addTable(base string, t *table.Table) error {
	if t == nil {
		return remove(base, ".csv", ".md", ".tex")
	}
	c.Tables = append(c.Tables, t)
	return t.Save(base)
}

func (c *content) addChart(base string, chart plots.Chart) error {
	if len(chart.Series) == 0 {
		return remove(base, ".svg", ".pdf")
	}
	var svg bytes.Buffer
	if err := errors.Join(plots.Write(&svg, "svg", chart), plots.Save(base+".pdf", chart)); err != nil {
		return err
	}
	source := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())
	c.Images = append(c.Images, image{Title: chart.Title, Source: template.URL(source)})
	return atomicfile.WriteBytes(base+".svg", svg.Bytes())
}

func remove(base string, extensions ...string) error {
	for _, extension := range extensions {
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
