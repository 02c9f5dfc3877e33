package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Sweep is link 3's optimal capacity in the 3-node example, as its flow grows.
type Sweep struct {
	Slopes            [2]float64
	Flows, Capacities []float64
	// Jump is the flow at which the capacity leaps from Below to Above the existing one.
	Jump, Below, Above float64
}

// ThreeNodes is the example of §3.7.2.
type ThreeNodes struct {
	Network *network.Instance
	Sweeps  []Sweep
}

// Experiments returns none: the example is solved, not sampled.
func (ThreeNodes) Experiments() []string { return nil }

func (e ThreeNodes) build(Section, Runs) Output {
	existing := e.Network.Links[2].Existing()
	t := &table.Table{Caption: "The flow on link 3 (kbit/s) at which its optimal capacity jumps, found by bisection, and the capacities on either side."}
	t.Add("d0", "d1", "jump", "printed", "from", "to")
	chart := plots.Chart{Title: "Figure 3.7: optimal capacity of link 3", XLabel: "flow on link 3 (kbit/s)", YLabel: "capacity of link 3 (kbit/s)"}
	var conditions []bool
	var jumps []string
	for i, s := range e.Sweeps {
		theirs, jump := printedJumps[s.Slopes], table.Fixed(s.Jump, 3)
		t.Add(table.Datum(s.Slopes[0]), table.Datum(s.Slopes[1]), jump, theirs.text, table.Fixed(s.Below, 2), table.Fixed(s.Above, 2))
		conditions, jumps = append(conditions, math.Abs(s.Jump-theirs.value) <= theirs.rounding() && s.Below < existing && existing < s.Above), append(jumps, jump)
		at, _ := slices.BinarySearch(s.Flows, s.Jump)
		chart.Series = append(chart.Series, plots.Series{
			Name: fmt.Sprintf("(d0, d1) = (%g, %g): jump at %.2f", s.Slopes[0], s.Slopes[1], s.Jump), Style: i, Line: true,
			X: slices.Insert(slices.Clone(s.Flows), at, s.Jump, s.Jump, s.Jump),
			Y: slices.Insert(slices.Clone(s.Capacities), at, s.Below, math.NaN(), s.Above),
		}, plots.Series{X: []float64{s.Jump, s.Jump}, Y: []float64{s.Below, s.Above}, Style: i, Marks: true})
	}
	flows := e.Sweeps[0].Flows
	chart.Series = append(chart.Series, plots.Series{Name: "existing capacity", X: []float64{flows[0], flows[len(flows)-1]}, Y: []float64{existing, existing}, Style: 4, Line: true})
	return Output{
		Table: t, Figures: []Figure{{"fig-3.6", plots.Network{Title: "Figure 3.6: the 3-node network", Instance: e.Network}}, {"fig-3.7", chart}},
		Claims: []Claim{{"Link 3's capacity jumps over the existing one at the printed flows", byConditions(conditions...), "jumps at " + strings.Join(jumps, ", ")}},
	}
}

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
	Shape   string
	Vx      float64
	Optimal []int
}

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
			if same = append(same, want != nil && want[row] == ours); !same[len(same)-1] {
				ours += "†"
			}
			t.Rows[row+1] = append(t.Rows[row+1], ours)
		}
	}
	return Output{Table: t, Claims: []Claim{{s.Title, byConditions(append(same, len(r.Patterns) == len(theirs))...), countEqual(same, "entries")}}}
}

func countEqual(same []bool, what string) string {
	return fmt.Sprintf("%d of %d %s are equal", len(slices.DeleteFunc(slices.Clone(same), func(b bool) bool { return !b })), len(same), what)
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
	t := &table.Table{Caption: "Vx is the bandwidth from A to B, in Mbit/s."}
	t.Add("cost", "Vx", "optimal patterns", "printed")
	var same []bool
	for _, trial := range r.Trials {
		var names []string
		for _, p := range trial.Optimal {
			names = append(names, r.name(p))
		}
		ours, theirs := strings.Join(names, " "), printedOptima[trial.Shape][1+cmp.Compare(trial.Vx, 2)]
		t.Add(trial.Shape, strconv.FormatFloat(trial.Vx, 'g', -1, 64), ours, theirs)
		same = append(same, ours == theirs)
	}
	return Output{Table: t, Claims: []Claim{{s.Title, byConditions(same...), countEqual(same, "sets")}}}
}
