package paths

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/plantest"
)

func TestSearchesMatchEnumeration(t *testing.T) {
	random := rng.New(1)
	for range 2000 {
		in := plantest.Tiny(random)
		in.Protection = network.Dedicated
		m := model.New(in)
		floor, lengths := make([]float64, len(m.Links)), make([]float64, 2*len(m.Links))
		for i := range floor {
			floor[i] = float64(random.Intn(3))
			lengths[2*i], lengths[2*i+1] = floor[i]+float64(random.Intn(3)), floor[i]+float64(random.Intn(3))
		}
		f := NewFinder(m, floor)
		for k := range m.Demands {
			checkDemand(t, f, &m.Demands[k], lengths)
		}
	}
}

func TestAFanFindsThePairsThatASingleSearchDoes(t *testing.T) {
	random := rng.New(2)
	for range 400 {
		nodes := 2 + random.Intn(25)
		in := &network.Instance{Nodes: make([]network.Node, nodes), Direction: network.Direction(random.Intn(3)), Protection: network.Dedicated}
		var floor, lengths []float64
		for i := range nodes + random.Intn(2*nodes) {
			l := network.Link{From: random.Intn(nodes), To: random.Intn(nodes), Curve: network.Curve{Slopes: []float64{1}}}
			if i < nodes { // every node can be reached from the first
				l.From, l.To = random.Intn(max(1, i)), i
			}
			length := float64(random.Intn(5))
			in.Links, floor, lengths = append(in.Links, l), append(floor, length), append(lengths, length, length)
		}
		for n := range nodes {
			in.Demands = append(in.Demands, network.Demand{To: n, Bandwidth: 1})
		}
		m := model.New(in)
		fan, finder, design := NewFan(m, floor), NewFinder(m, floor), &model.Design{}
		fan.From(0)
		for _, d := range m.Demands {
			got := fan.To(d.To)
			want, _ := finder.Pair(&d, func(arc int32) float64 { return lengths[arc] }, 1)
			if pairLength(&d, got, lengths) != pairLength(&d, want, lengths) {
				t.Fatalf("%+v: got %v, want the length of %v", d, got, want)
			}
			design.Paths = append(design.Paths, got)
		}
		if _, err := m.Audit(design); err != nil {
			t.Fatal(err)
		}
	}
}

// pairLength is +Inf for paths that are no route and backup.
func pairLength(d *model.Demand, p model.Paths, lengths []float64) (total float64) {
	for _, arc := range p.Route {
		total += lengths[arc]
	}
	for _, arc := range p.Backup {
		if !slices.Contains(p.Route, arc) && !slices.Contains(p.Route, arc^1) {
			total += lengths[arc]
		} else if !d.CannotAvoid(model.Link(arc)) {
			return math.Inf(1)
		}
	}
	return total
}

func checkDemand(t *testing.T, f *Finder, d *model.Demand, lengths []float64) {
	t.Helper()
	var all [][]int32
	f.Each(d, func([]int32) bool { return true }, func(path []int32) bool {
		all = append(all, slices.Clone(path))
		return true
	})
	shortest, shortestPair := math.Inf(1), math.Inf(1)
	for _, route := range all {
		shortest = min(shortest, pairLength(d, model.Paths{Route: route}, lengths))
		for _, backup := range all {
			shortestPair = min(shortestPair, pairLength(d, model.Paths{Route: route, Backup: backup}, lengths))
		}
	}
	length := func(arc int32) float64 { return lengths[arc] }
	path, got := f.Shortest(d, length, 1, math.Inf(1))
	if got != shortest || path != nil && !slices.ContainsFunc(all, func(p []int32) bool { return slices.Equal(p, path) }) {
		t.Fatalf("%+v: path %v of length %g, want %g", d, path, got, shortest)
	}
	if pair, found := f.Pair(d, length, 1); d.Hops == 0 && (!found || pairLength(d, pair, lengths) != shortestPair) {
		t.Fatalf("%+v: pair %v, want one of length %g", d, pair, shortestPair)
	}
	pair, found := f.AnyPair(d, func() bool { return true })
	if found == math.IsInf(shortestPair, 1) || math.IsInf(pairLength(d, pair, lengths), 1) {
		t.Fatalf("%+v: any pair is %v, and the shortest has length %g", d, pair, shortestPair)
	}
}
