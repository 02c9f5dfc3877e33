package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Ring is the example of §4.6.2, solved by pricing every routing.
type Ring struct {
	Network  *network.Instance
	Routings int
	Patterns []Pattern // the routings that are optimal for some Vx
	Trials   []Trial
}

// Pattern is a routing of the ring, with its loads apart from the demand Vx, which is the first.
type Pattern struct {
	Routes [][]int
	Loads  []float64
}

// Trial is the patterns that are optimal for one shape of cost and one Vx.
type Trial struct {
	Shape        string
	Vx           float64
	Optimal      []int
	Case1, Case5 Found
}

// Found is a result of VPR_SP.
type Found struct {
	Pattern int     // −1 if its routing is none of the patterns
	Ratio   float64 // to the optimum
}

func (f Found) optimal() bool { return f.Ratio <= 1+network.Tolerance }

// RingRoutes is the table of a ring's routing patterns.
type RingRoutes struct{ *Ring }

// RingLoads is the table of the capacities that they need.
type RingLoads struct{ *Ring }

// RingOptima is the table of those that are optimal.
type RingOptima struct{ *Ring }

// Experiments returns none: the example is solved, not sampled.
func (*Ring) Experiments() []string { return nil }

// name letters the patterns so that the last is Z.
func (r *Ring) name(pattern int) string { return string(rune('Z' + 1 - len(r.Patterns) + pattern)) }

// byPattern makes a table with a column per pattern, and checks each against the printed one.
func (r *Ring) byPattern(s Section, header string, rows []string, theirs map[string][]string, cell func(p Pattern, row int) string) Output {
	t := &table.Table{Caption: fmt.Sprintf("Of all %d routings, those that are optimal for some Vx. † differs from the printed entry.", r.Routings)}
	for _, name := range append([]string{header}, rows...) {
		t.Add(name)
	}
	var same []bool
	for i, p := range r.Patterns {
		t.Rows[0] = append(t.Rows[0], r.name(i))
		for row := range rows {
			ours, want := cell(p, row), theirs[r.name(i)]
			equal := want != nil && want[row] == ours
			same = append(same, equal)
			if !equal {
				ours += "†"
			}
			t.Rows[row+1] = append(t.Rows[row+1], ours)
		}
	}
	return Output{Table: t, Claims: []Claim{{
		Text:     s.Title,
		Verdict:  ByConditions(append(same, len(r.Patterns) == len(theirs))...),
		Evidence: countEqual(same, "entries"),
	}}}
}

func countEqual(same []bool, what string) string {
	return fmt.Sprintf("%d of %d %s are equal", countTrue(same), len(same), what)
}

func (r RingRoutes) build(s Section, _ Runs) Output {
	var pairs []string
	for _, d := range r.Network.Demands {
		pairs = append(pairs, r.Network.Nodes[d.From].Name+"-"+r.Network.Nodes[d.To].Name)
	}
	out := r.byPattern(s, "pair", pairs, printedRoutes, func(p Pattern, k int) string {
		var links []string
		for _, e := range p.Routes[k] {
			links = append(links, r.Network.LinkName(e))
		}
		return strings.Join(links, " ")
	})
	out.Figures = []Figure{{"fig-4.12", plots.Network{Title: "Figure 4.12: the 4-node network", Instance: r.Network}}}
	return out
}

func (r RingLoads) build(s Section, _ Runs) Output {
	var links []string
	for e := range r.Network.Links {
		links = append(links, r.Network.LinkName(e))
	}
	return r.byPattern(s, "link", links, printedLoads, func(p Pattern, e int) string {
		if slices.Contains(p.Routes[0], e) {
			return strings.TrimSuffix("Vx + "+table.Datum(p.Loads[e]), " + 0")
		}
		return table.Datum(p.Loads[e])
	})
}

func (r RingOptima) build(s Section, _ Runs) Output {
	t := &table.Table{Caption: "Vx is the bandwidth from A to B, in Mbit/s. The last columns give the routing that VPR_SP finds."}
	t.Add("cost", "Vx", "optimal patterns", "printed", "case 1", "case 5")
	var same, first, last []bool
	for _, trial := range r.Trials {
		var names []string
		for _, p := range trial.Optimal {
			names = append(names, r.name(p))
		}
		ours, theirs := strings.Join(names, " "), printedOptima[trial.Shape][1+cmp.Compare(trial.Vx, 2)]
		t.Add(trial.Shape, strconv.FormatFloat(trial.Vx, 'g', -1, 64), ours, theirs, r.describe(trial.Case1), r.describe(trial.Case5))
		same = append(same, ours == theirs)
		first = append(first, trial.Case1.optimal())
		last = append(last, trial.Case5.optimal())
	}
	return Output{Table: t, Claims: []Claim{
		{
			Text:     s.Title,
			Verdict:  ByConditions(same...),
			Evidence: countEqual(same, "sets"),
		},
		{
			Kind:     Ranking,
			Text:     "VPR_SP finds an optimal routing of the 4-node example",
			Verdict:  ByConditions(last...),
			Evidence: fmt.Sprintf("case 5 does for %d of %d settings, and case 1 for %d", countTrue(last), len(last), countTrue(first)),
		},
	}}
}

func (r *Ring) describe(f Found) string {
	name := "another"
	if f.Pattern >= 0 {
		name = r.name(f.Pattern)
	}
	if !f.optimal() {
		name += ", " + percent(f.Ratio) + " dearer"
	}
	return name
}
