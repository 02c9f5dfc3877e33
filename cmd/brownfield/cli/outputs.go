package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
	"example.com/brownfield/plots"
)

// How much a terminal shows without --all.
const (
	linksShown    = 20
	failuresShown = 5
)

// outputs are the flags that say what becomes of a plan.
type outputs struct {
	json, csv, all, failures  bool
	html, title, plot, sndlib string
	routes                    string
	bills                     []string
}

func (o *outputs) define(f *pflag.FlagSet) {
	f.BoolVar(&o.json, "json", false, "print the solution or the plan as JSON, and with --failures every failure in it")
	f.BoolVar(&o.csv, "csv", false, "print every link as CSV, or with --failures every failure")
	f.BoolVar(&o.all, "all", false, "list every link and failure, not only the first few")
	f.BoolVar(&o.failures, "failures", false, "show what the worst failures of a link, a risk group or a node do, today and in the design")
	f.StringVar(&o.routes, "routes", "", "write every route and backup, with km and delay, to this CSV `FILE`, or print them for -; --current reads it back")
	f.StringVar(&o.html, "html", "", "write a page to explore, with a map, to this `FILE`")
	f.StringVar(&o.title, "title", "", "the `TEXT` at the top of that page")
	f.StringArrayVar(&o.bills, "bom", nil, "write the bill of materials to this .csv or .xlsx `FILE`, or print it for -; may be repeated")
	f.StringVar(&o.plot, "plot", "", "draw the design in this .svg, .pdf or .png `FILE`")
	f.StringVar(&o.sndlib, "sndlib-solution", "", "write the design in SNDlib's format to this `FILE`, or print it for -")
}

// printed lists the flags that take standard output for data.
func (o *outputs) printed() (flags []string) {
	add := func(flag string, given bool) {
		if given {
			flags = append(flags, flag)
		}
	}
	add("--json", o.json)
	add("--csv", o.csv)
	add("--routes -", o.routes == "-")
	add("--html -", o.html == "-")
	add("--sndlib-solution -", o.sndlib == "-")
	return flags
}

func (o *outputs) forPeople() bool { return len(o.printed()) == 0 }

func (o *outputs) showSaving() bool { return o.forPeople() || o.html != "" || len(o.bills) > 0 }

// billFormat returns "" for a name that asks for no known format.
func billFormat(path string) string {
	if path == "-" {
		return "text"
	}
	return map[string]string{".csv": "csv", ".xlsx": "xlsx"}[strings.ToLower(filepath.Ext(path))]
}

func (o *outputs) check() error {
	printed := o.printed()
	if len(printed) > 0 && slices.Contains(o.bills, "-") {
		printed = append(printed, "--bom -")
	}
	if len(printed) > 0 && o.failures && !o.csv && !o.json {
		printed = append(printed, "--failures")
	}
	if len(printed) > 1 {
		return usage("give %s or %s, not both", printed[0], printed[1])
	}
	for _, path := range o.bills {
		if billFormat(path) == "" {
			return usage("--bom %s: the name must end in .csv or .xlsx, or be - for the terminal", path)
		}
	}
	if _, err := plots.Format(o.plot); o.plot != "" && err != nil {
		return usageError{err}
	}
	return nil
}

// spare refuses to write over any of the given inputs.
func (o *outputs) spare(inputs ...string) error {
	for _, path := range append([]string{o.html, o.plot, o.sndlib, o.routes}, o.bills...) {
		written, err := os.Stat(path)
		if err != nil || !written.Mode().IsRegular() {
			continue
		}
		for _, input := range inputs {
			if read, err := os.Stat(input); err == nil && os.SameFile(read, written) {
				return usage("%s is an input, so the output needs another name", path)
			}
		}
	}
	return nil
}

// prepare refuses what the flags alone rule out. The first input names the page.
func (o *outputs) prepare(inputs ...string) error {
	if o.title == "" && inputs[0] != "-" {
		o.title = "Network plan for " + filepath.Base(inputs[0])
	}
	return cmp.Or(o.check(), o.spare(inputs...))
}

// readFor reads a network, and refuses before any solving what cannot be made of it.
func (o *outputs) readFor(ctx context.Context, path string, read *formats.Options) (*formats.Input, error) {
	if err := o.prepare(append([]string{path}, read.Files()...)...); err != nil {
		return nil, err
	}
	input, err := readInput(ctx, path, read)
	if err != nil {
		return nil, err
	}
	if o.failures && input.Instance.Problem != network.VPR {
		return nil, fmt.Errorf("%s: it has no demands, so --failures has no traffic to reroute", path)
	}
	if o.routes != "" && input.Instance.Problem != network.VPR {
		return nil, fmt.Errorf("%s: it has no demands, so --routes has none to list", path)
	}
	return input, o.suit(path, input.Instance)
}

// suit refuses what cannot be made of an instance.
func (o *outputs) suit(path string, in *network.Instance) error {
	switch {
	case o.plot != "" && len(in.Nodes) == 0:
		return fmt.Errorf("%s: its links have no from and to, so there is no network to draw", path)
	case in.Routing == network.IGP && o.sndlib != "":
		return usage("an SNDlib solution has paths and no metrics, so --sndlib-solution does not apply to IGP routing: --json and --routes do")
	case in.Problem == network.CD && (o.html != "" || o.sndlib != ""):
		return usage("--html and --sndlib-solution do not apply to circuit dimensioning: --csv, --json, --bom and --plot do")
	}
	return nil
}

// limit returns how many lines to show, or zero for all.
func (o *outputs) limit(usual int) int {
	if o.all {
		return 0
	}
	return usual
}

func (o *outputs) summarize(p *plan.Plan) error { return p.WriteText(os.Stdout, o.limit(linksShown)) }

// write prints the plan, for people by the given function, and writes every file, even if one of them fails.
func (o *outputs) write(ctx context.Context, p *plan.Plan, summarize func() error) error {
	if ctx.Err() != nil { // Ctrl-C has ended the search, and its best plan is still wanted
		ctx = context.WithoutCancel(ctx)
	}
	failed := []error{o.print(ctx, p, summarize)}
	save := func(path string, write func(io.Writer) error) {
		if path != "" {
			failed = append(failed, output(path, write))
		}
	}
	for _, path := range o.bills {
		if path == "-" {
			fmt.Println()
		}
		save(path, func(w io.Writer) error {
			if billFormat(path) == "xlsx" {
				defer showTask("trying each failure, for the workbook").stop()
				return p.WriteWorkbook(ctx, w)
			}
			return p.WriteBill(w, billFormat(path))
		})
	}
	save(o.routes, p.WriteRoutes)
	save(o.sndlib, p.WriteSNDlib)
	save(o.html, func(w io.Writer) error {
		defer showTask("trying each failure, for the page").stop()
		return p.WritePage(ctx, w, o.page())
	})
	if o.plot != "" {
		figure := p.Figure()
		format, _ := plots.Format(o.plot) // it has been checked
		if drawing, ok := figure.(plots.Network); ok && drawing.Warning(format) != "" {
			warnOf([]string{o.plot + ": " + drawing.Warning(format)})
		}
		failed = append(failed, plots.Save(o.plot, figure))
	}
	return errors.Join(failed...)
}

func (o *outputs) page() plan.Page { return plan.Page{Title: o.title, Command: commandLine()} }

func (o *outputs) print(ctx context.Context, p *plan.Plan, summarize func() error) error {
	switch {
	case o.json && o.failures:
		return p.WriteFailuresJSON(ctx, os.Stdout)
	case o.json:
		return p.WriteJSON(os.Stdout)
	case o.csv && o.failures:
		return p.WriteFailuresCSV(ctx, os.Stdout)
	case o.csv:
		return p.WriteCSV(os.Stdout)
	case !o.forPeople():
		return nil
	}
	if err := summarize(); err != nil || !o.failures {
		return err
	}
	fmt.Println()
	return p.WriteFailures(ctx, os.Stdout, o.limit(failuresShown))
}

var plainWord = regexp.MustCompile(`^[\w%+,./:=@-]+$`)

// commandLine returns this command as a POSIX shell would take it.
func commandLine() string {
	words := append([]string{filepath.Base(os.Args[0])}, os.Args[1:]...)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

func warnOf(warnings []string) {
	for _, warning := range warnings {
		note("warning: " + warning)
	}
}
