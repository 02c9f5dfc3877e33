package report

import (
	"fmt"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// Breakpoints tests the theorem that no optimal capacity sits on a breakpoint of a concave cost.
type Breakpoints struct {
	Concave []string // experiments whose reference is the enumeration
	Control string   // a convex one, where the count must find some
}

// Experiments returns them all.
func (b Breakpoints) Experiments() []string { return append([]string{b.Control}, b.Concave...) }

func (b Breakpoints) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "Optima found by CA_CE, which tries every link on every breakpoint. The convex rows show that the count can find them."}
	t.Add("links", "experiment", "patterns", "optima with a link on a breakpoint")
	var found, tried int
	for _, name := range b.Experiments() {
		for _, g := range runs[name].BySize() {
			count := 0
			for _, c := range g.Cases {
				count += int(min(c.Reference.OnBreakpoints, 1))
			}
			t.Add(strconv.Itoa(g.Size()), name, strconv.Itoa(len(g.Cases)), strconv.Itoa(count))
			if name != b.Control {
				found += count
				tried += len(g.Cases)
			}
		}
	}
	claim := Claim{
		Text:     "With concave costs, no optimal capacity sits on a breakpoint",
		Verdict:  ByConditions(found == 0),
		Evidence: fmt.Sprintf("%d of %d optima have one", found, tried),
	}
	return Output{Table: t, Claims: []Claim{claim}}
}

// AlwaysOptimal tests the claim that a solver always finds the optimum.
type AlwaysOptimal struct {
	Experiment, Solver, Claim string
}

// Experiments returns the one experiment.
func (a AlwaysOptimal) Experiments() []string { return []string{a.Experiment} }

func (a AlwaysOptimal) build(_ Section, runs Runs) Output {
	g := runs[a.Experiment]
	t := &table.Table{Caption: "Against proven optima."}
	t.Add("links", "patterns", "optimal (%)", "mean ratio", "worst ratio")
	for _, part := range g.BySize() {
		s := part.Summarise(a.Solver)
		t.Add(strconv.Itoa(part.Size()), strconv.Itoa(s.Runs), stats.WithInterval(s.Optimal, table.Decimals(1)), table.Fixed(s.Ratio.Value, 6), table.Fixed(s.Worst, 6))
	}
	missed := 0
	for _, ratio := range g.Each(a.Solver, tally.Ratio) {
		if ratio > 1 {
			missed++
		}
	}
	claim := Claim{
		Text:     a.Claim,
		Verdict:  ByConditions(missed == 0),
		Evidence: fmt.Sprintf("optimal on %d of %d patterns", len(g.Cases)-missed, len(g.Cases)),
	}
	return Output{Table: t, Claims: []Claim{claim}}
}
