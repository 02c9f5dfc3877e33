package paths_test

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

func TestSearchesMatchEnumeration(t *testing.T) {
	random := rng.New(1)
	for range 2000 {
		q := draw(random)
		if !q.Backups {
			continue
		}
		floor, lengths := make([]float64, 2*len(q.Links)), make([]float64, 2*len(q.Links))
		for arc := range floor {
			floor[arc] = float64(random.Intn(3))
			lengths[arc] = floor[arc] + float64(random.Intn(3))
		}
		f := paths.NewFinder(q.Problem)
		f.SetFloor(floor)
		q.checkSearches(t, f, lengths)
	}
}

func TestThePairThatSurvivesNodesIsTheShortest(t *testing.T) {
	random := rng.New(3)
	for range 1000 {
		q := draw(random)
		in := q.Instance
		in.Protection, in.Failures, in.MaxHops, in.MaxLengths = network.Dedicated, network.FailNodes, nil, nil
		q.Problem = problem.Compile(in)
		q.demand = &q.Demands[0]
		lengths := make([]float64, 2*len(in.Links))
		for arc := range lengths {
			lengths[arc] = float64(random.Intn(10))
		}
		q.checkSearches(t, paths.NewFinder(q.Problem), lengths)
	}
}

func TestAFanFindsThePairsThatASingleSearchDoes(t *testing.T) {
	random := rng.New(2)
	for range 400 {
		nodes := 2 + random.Intn(25)
		in := &network.Instance{Nodes: make([]network.Node, nodes), Direction: network.Direction(random.Intn(3)), Protection: network.Dedicated}
		var lengths []float64
		for i := range nodes + random.Intn(2*nodes) {
			l := network.Link{From: random.Intn(nodes), To: random.Intn(nodes), Curve: network.Curve{Slopes: []float64{1}}}
			if i < nodes { // every node can be reached from the first
				l.From, l.To = random.Intn(max(1, i)), i
			}
			length := float64(1 + random.Intn(5))
			in.Links, lengths = append(in.Links, l), append(lengths, length, length)
		}
		for n := range nodes {
			in.Demands = append(in.Demands, network.Demand{To: n, Bandwidth: 1})
		}
		m := problem.Compile(in)
		fan, finder, design := paths.NewFan(m, lengths), paths.NewFinder(m), &problem.Routing{}
		fan.From(0)
		for _, d := range m.Demands {
			got := fan.To(d.To)
			want, _ := finder.Pair(&d, func(arc int32) float64 { return lengths[arc] }, 0)
			if pairLength(&d, got, lengths) != pairLength(&d, want, lengths) {
				t.Fatalf("%+v: got %v, want the length of %v", d, got, want)
			}
			design.Paths = append(design.Paths, got)
		}
		if _, err := network.Audit(in, m.Solution(design)); err != nil {
			t.Fatal(err)
		}
	}
}

// pairLength is +Inf for paths that are no route and backup.
func pairLength(d *problem.Demand, p problem.Paths, lengths []float64) (total float64) {
	for _, arc := range p.Route {
		total += lengths[arc]
	}
	for _, arc := range p.Backup {
		if !slices.Contains(p.Route, arc) && !slices.Contains(p.Route, arc^1) {
			total += lengths[arc]
		} else if !d.CannotAvoid(graph.Link(arc)) {
			return math.Inf(1)
		}
	}
	return total
}

func (q *question) checkSearches(t *testing.T, f *paths.Finder, lengths []float64) {
	t.Helper()
	d := q.demand
	all := q.allPaths([]int32{d.From}, nil)
	shortest, shortestPair := math.Inf(1), math.Inf(1)
	for _, route := range all {
		if q.admissible(problem.Paths{Route: route}) {
			shortest = min(shortest, pairLength(d, problem.Paths{Route: route}, lengths))
		}
		for _, backup := range all {
			if pair := (problem.Paths{Route: route, Backup: backup}); pairLength(d, pair, lengths) < shortestPair && q.admissible(pair) {
				shortestPair = pairLength(d, pair, lengths)
			}
		}
	}
	length := func(arc int32) float64 { return lengths[arc] }
	path, got := f.Shortest(d, length, 1, math.Inf(1))
	if got != shortest || path != nil && !slices.ContainsFunc(all, func(p []int32) bool { return slices.Equal(p, path) }) {
		t.Fatalf("%+v: path %v of length %g, want %g", d, path, got, shortest)
	}
	easy := !d.Limited() && q.Instance.Failures&network.FailGroups == 0
	if pair, found := f.Pair(d, length, 1); found && !q.admissible(pair) || easy && (!found || pairLength(d, pair, lengths) != shortestPair) {
		t.Fatalf("%+v: pair %v, want one of length %g", d, pair, shortestPair)
	}
	first, err := paths.Shortest(q.Problem, q.UnitPrices(), unlimited{}, 1)
	if (err != nil) != math.IsInf(shortestPair, 1) || err == nil && math.IsInf(q.Price(&problem.Routing{Paths: first}), 1) {
		t.Fatalf("%+v: the first pair is %v, %v, and the shortest has length %g", d, first, err, shortestPair)
	}
}

// Node 3 is first reached for nothing in three hops, which leaves only the dear link to the target.
func TestUnderAHopLimitALongerWayWithFewerHopsIsKept(t *testing.T) {
	in := &network.Instance{Nodes: make([]network.Node, 7), Demands: []network.Demand{{To: 6, Bandwidth: 1}}, MaxHops: []int{4}}
	for _, l := range [][3]int{{0, 1, 0}, {1, 2, 0}, {2, 3, 0}, {0, 4, 1}, {4, 3, 1}, {3, 5, 0}, {5, 6, 0}, {3, 6, 100}} {
		in.Links = append(in.Links, network.Link{From: l[0], To: l[1], Curve: network.Curve{Slopes: []float64{float64(l[2])}}})
	}
	m := problem.Compile(in)
	slope := func(arc int32) float64 { return in.Links[graph.Link(arc)].Slopes[0] }
	if path, length := paths.NewFinder(m).Shortest(&m.Demands[0], slope, 0, math.Inf(1)); length != 2 {
		t.Errorf("got %v of length %g, want length 2", path, length)
	}
}
