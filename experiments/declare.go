package experiments

import (
	"fmt"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
)

// part is a page of results, and some lines of REPORT.md, with its own command. To add one, declare it
// in a file of its own, list it in parts, and add it to the target report in the Makefile.
type part struct {
	paper.Part
	// experiments lists what its sections may need, given the request. Only those that they name are run.
	experiments func(r Reproduction, s Settings) ([]*experiment, error)
	sections    func() ([]report.Section, error)
}

// parts lists them in the order of the paper.
func parts() []part {
	return []part{chapters(), routingGaps(), appendices(), escape(), moves(), publishedOptima(), circuits()}
}

// declared is for a part whose experiments do not depend on the request.
func declared(experiments func() []*experiment) func(Reproduction, Settings) ([]*experiment, error) {
	return func(Reproduction, Settings) ([]*experiment, error) { return experiments(), nil }
}

const million = 1_000_000

// causes gives the likely cause for each kind of claim.
type causes = map[report.Kind]string

var (
	convex  = gen.Options{Cost: "convex"}
	concave = gen.Options{Cost: "concave"}
)

func steps(from, to, step int) (nodes []int) {
	for n := from; n <= to; n += step {
		nodes = append(nodes, n)
	}
	return nodes
}

// cases returns the first so many cases of a heuristic, nested: each repeats the starts of the one before.
func cases(label, spec string, count int) (entries []entry) {
	for c := 1; c <= count; c++ {
		entries = append(entries, entry{Label: fmt.Sprint(label, c), Spec: fmt.Sprint(spec, "case=", c), Stream: "restarts"})
	}
	return entries
}

func named(specs ...string) (entries []entry) {
	for _, spec := range specs {
		entries = append(entries, entry{Label: spec, Spec: spec})
	}
	return entries
}

// with adds a setting to a spec.
func with(spec, setting string) string {
	if strings.Contains(spec, ":") {
		return spec + "," + setting
	}
	return spec + ":" + setting
}

func labels(entries []entry) (names []string) {
	for _, e := range entries {
		names = append(names, e.Label)
	}
	return names
}

// proven gives an experiment a reference that must prove every optimum.
func proven(solver string, e experiment) *experiment {
	e.Reference = &entry{Label: "reference", Spec: solver}
	e.MustProve = true
	return &e
}
