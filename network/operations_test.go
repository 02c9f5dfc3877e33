package network

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/internal/rng"
)

// plant draws a ring with chords and a spur, whose links have lengths, metrics and risk groups.
func plant(r *rng.Rand) *Instance {
	const ring = 5
	in := &Instance{Problem: VPR, Direction: Direction(r.Intn(3)), Failures: FailureKinds(r.Intn(4))}
	join := func(from, to int) {
		o := &Operations{Length: new(float64(r.Intn(9))), Metric: r.Intn(3)}
		for range r.Intn(3) { // a name may come twice, and be that of a node
			o.RiskGroups = append(o.RiskGroups, fmt.Sprint(r.Intn(12)))
		}
		in.Links = append(in.Links, Link{From: from, To: to, Curve: Curve{Slopes: []float64{1}}, Operations: o})
	}
	for n := range ring + 1 {
		in.Nodes = append(in.Nodes, Node{Name: fmt.Sprint(n)})
		join(n, (n+1)%ring)
	}
	join(1, ring)
	for range 4 {
		from := r.Intn(ring)
		join(from, (from+1+r.Intn(ring-1))%ring)
		in.Demands = append(in.Demands, Demand{from, (from + 1 + r.Intn(ring)) % (ring + 1), float64(1 + r.Intn(9))})
	}
	return in
}

// everyFailure lists the links that go down together, the plain way.
func everyFailure(in *Instance) (failures [][]int) {
	where := func(is func(l *Link) bool) (links []int) {
		for i := range in.Links {
			if is(&in.Links[i]) {
				links = append(links, i)
			}
		}
		return links
	}
	for i := range in.Links {
		failures = append(failures, []int{i})
	}
	for n := range 12 {
		if in.Failures&FailGroups != 0 {
			failures = append(failures, where(func(l *Link) bool { return slices.Contains(l.RiskGroups(), fmt.Sprint(n)) }))
		}
		if in.Failures&FailNodes != 0 {
			failures = append(failures, where(func(l *Link) bool { return l.From == n || l.To == n }))
		}
	}
	return failures
}

func simplePaths(in *Instance, at, to int, visited uint) (all [][]int) {
	if at == to {
		return [][]int{{}}
	}
	for i, l := range in.Links {
		if next := l.From + l.To - at; (l.From == at || l.To == at && in.Direction != Directed) && visited&(1<<next) == 0 {
			for _, rest := range simplePaths(in, next, to, visited|1<<at) {
				all = append(all, append([]int{i}, rest...))
			}
		}
	}
	return all
}

func meets(path, down []int) bool {
	return slices.ContainsFunc(path, func(i int) bool { return slices.Contains(down, i) })
}

// twoWay is the traffic on each link, forwards and backwards.
type twoWay [][2]float64

func (load twoWay) send(in *Instance, d Demand, path, except []int) {
	at := d.From
	for _, i := range path {
		if l := &in.Links[i]; !slices.Contains(except, i) && l.From == at {
			load[i][0] += d.Bandwidth
		} else if !slices.Contains(except, i) {
			load[i][1] += d.Bandwidth
		}
		at = in.Links[i].From + in.Links[i].To - at
	}
}

func (load twoWay) raise(in *Instance, worst []float64) {
	for i, ways := range load {
		if in.Direction == Duplex {
			worst[i] = max(worst[i], ways[0], ways[1])
		} else {
			worst[i] = max(worst[i], ways[0]+ways[1])
		}
	}
}

func TestProtectionAgreesWithTryingEveryFailure(t *testing.T) {
	refused, unavoidable := 0, 0
	for seed := range 300 {
		r := rng.New(uint64(seed))
		in, sol := plant(r), &Solution{}
		in.Protection = []Protection{Dedicated, Shared}[seed%2]
		failures, drawn := everyFailure(in), in.Demands
		in.Demands = nil
		for _, d := range drawn {
			paths := simplePaths(in, d.From, d.To, 0)
			for try := 0; try < 12; try++ {
				route, backup, survives := paths[r.Intn(len(paths))], paths[r.Intn(len(paths))], true
				for _, down := range failures {
					if meets(route, down) && meets(backup, down) {
						survives = survives && !slices.ContainsFunc(paths, func(p []int) bool { return !meets(p, down) })
					}
				}
				in.Demands, sol.Routes, sol.Backups = append(in.Demands, d), append(sol.Routes, route), append(sol.Backups, backup)
				if _, err := Audit(in, sol); (err == nil) != survives {
					t.Fatalf("seed %d: %v and %v survive: %t, but the checker says %v", seed, route, backup, survives, err)
				}
				if last := len(in.Demands) - 1; !survives {
					in.Demands, sol.Routes, sol.Backups, refused = in.Demands[:last], sol.Routes[:last], sol.Backups[:last], refused+1
				} else if meets(route, backup) {
					unavoidable++
				}
			}
		}
		want := make([]float64, len(in.Links))
		for _, down := range append(failures, nil) {
			load := make(twoWay, len(in.Links))
			for k, d := range in.Demands {
				if load.send(in, d, sol.Routes[k], nil); in.Protection == Dedicated || meets(sol.Routes[k], down) && !meets(sol.Backups[k], down) {
					load.send(in, d, sol.Backups[k], sol.Routes[k])
				}
			}
			load.raise(in, want)
		}
		if d, err := Audit(in, sol); len(in.Demands) > 0 && (err != nil || !slices.Equal(d.Loads, want)) {
			t.Fatalf("seed %d: got %+v, %v, want the loads %v", seed, d, err, want)
		}
	}
	if refused < 100 || unavoidable < 100 {
		t.Errorf("only %d pairs were refused, and %d shared a link", refused, unavoidable)
	}
}

// spray divides a demand at each node among the first links of its shortest paths.
func (load twoWay) spray(in *Instance, d Demand, down []int) {
	least, first, metrics := math.MaxInt, []int{}, in.Metrics()
	for _, path := range simplePaths(in, d.From, d.To, 0) {
		length := 0
		for _, i := range path {
			length += metrics[i]
		}
		switch {
		case len(path) == 0 || meets(path, down):
		case length < least:
			least, first = length, path[:1:1]
		case length == least && !slices.Contains(first, path[0]):
			first = append(first, path[0])
		}
	}
	for _, i := range first {
		part := Demand{d.From, d.To, d.Bandwidth / float64(len(first))}
		load.send(in, part, []int{i}, nil)
		part.From = in.Links[i].From + in.Links[i].To - d.From
		load.spray(in, part, down)
	}
}

func TestIGPLoadsAgreeWithListingEveryPath(t *testing.T) {
	for seed := range 60 {
		in, failures := plant(rng.New(uint64(seed))), [][]int{nil}
		if in.Routing = IGP; seed%4 > 0 {
			in.Protection, failures = Reroute, append(everyFailure(in), nil)
		}
		want := make([]float64, len(in.Links))
		for _, down := range failures {
			load := make(twoWay, len(in.Links))
			for _, d := range in.Demands {
				load.spray(in, d, down)
			}
			load.raise(in, want)
		}
		d, err := Audit(in, &Solution{Metrics: in.Metrics()})
		if err != nil || !slices.EqualFunc(d.Loads, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Fatalf("seed %d: got %+v, %v, want the loads %v", seed, d, err, want)
		}
	}
}

// measuredKite has the lengths 10, 20, 30, 40 and 50, so that A is 70 km from D.
func measuredKite() *Instance {
	in := kite()
	for i := range in.Links {
		in.Links[i].Operations = &Operations{Length: new(10 * float64(i+1))}
	}
	return in
}

func TestOnlyTrafficThatLeavesItsRoutePaysForAMove(t *testing.T) {
	in := measuredKite()
	in.Protection, in.Demands = Dedicated, []Demand{{0, 1, 1}, {0, 1, 1}, {0, 1, 1}, {0, 1, 0}}
	sol := &Solution{Routes: [][]int{{0}, {0}, {0}, {}}, Backups: [][]int{{4}, {4}, {4}, {}}}
	still, _, _ := Check(in, sol)
	in.CurrentRoutes, in.MoveCosts = [][]int{{0}, {4}, nil, {4}}, []float64{1, 2, 4, 8}
	if d, err := Audit(in, sol); err != nil || d.Moving != 2 || d.Cost != still+2 {
		t.Errorf("got %+v, %v, want 2 more than %g", d, err, still)
	}
}

func says(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestTheCheckerNamesWhatBreaksTheOperationsModel(t *testing.T) {
	limited := func(km float64, routing Routing) func(*Instance) {
		return func(in *Instance) { in.MaxLengths, in.Routing = []float64{math.Inf(1), km}, routing }
	}
	tuned := func(changes int) func(*Instance) {
		return func(in *Instance) { in.Routing, in.MaxMetricChanges = IGP, changes }
	}
	paths := Solution{Routes: [][]int{{2, 3}, {4}}}
	pairs := Solution{Routes: [][]int{{2, 3}, {0}}, Backups: [][]int{{4, 1, 3}, {4}}}
	for _, c := range []struct {
		change func(*Instance)
		sol    Solution
		want   string
	}{
		{limited(50-1e-9, SinglePath), paths, ""},
		{limited(49.999, SinglePath), paths, "its route is 50 km long, but max_length is 49.999"},
		{limited(49, Split), Solution{Flows: [][]Flow{{{70, []int{2, 3}}}, {{39, []int{0}}, {1, []int{4}}}}}, "50 km long"},
		{func(in *Instance) { limited(10, SinglePath)(in); in.Protection = Shared }, pairs, ""},
		{func(in *Instance) {
			in.Protection, in.Failures = Shared, FailGroups
			in.Links[0].Operations.RiskGroups, in.Links[4].Operations.RiskGroups = []string{"duct"}, []string{"duct"}
		}, pairs, `(demands[1]): the failure of risk group "duct" hits both`},
		{func(in *Instance) {
			in.Protection, in.Failures, in.Links[2].To, in.Links[2].From = Shared, FailNodes, 1, 2
			in.Links = append(in.Links, Link{From: 0, To: 2, Curve: in.Links[0].Curve})
		}, Solution{Routes: [][]int{{0, 2, 3}, {0}}, Backups: pairs.Backups}, `the failure of node "B" hits both`},
		{tuned(1), Solution{Metrics: []int{1, 1, MaxMetric, 1, 1}}, ""},
		{tuned(1), Solution{Metrics: []int{2, 1, 2, 1, 1}}, "2 of the metrics differ"},
		{tuned(5), Solution{Metrics: []int{1, 0, 1, 1, 1}}, "its metric 0 is not"},
		{tuned(5), Solution{Metrics: []int{1, MaxMetric + 1, 1, 1, 1}}, "its metric 65536 is not"},
		{tuned(5), Solution{Metrics: []int{1}}, "1 metrics for 5 links"},
		{tuned(5), paths, "paths are given"},
		{func(*Instance) {}, Solution{Routes: paths.Routes, Metrics: []int{1, 1, 1, 1, 1}}, "does not ask for IGP"},
	} {
		in := measuredKite()
		c.change(in)
		says(t, in.Validate(), "")
		_, err := Audit(in, &c.sol)
		says(t, err, c.want)
	}
}

func TestValidateNamesWhatBreaksTheOperationsModel(t *testing.T) {
	current := func(route ...int) func(*Instance) {
		return func(in *Instance) { in.CurrentRoutes = [][]int{route, nil} }
	}
	for want, change := range map[string]func(*Instance){
		"":                                     func(in *Instance) { current(4, 1, 3)(in); in.MaxLengths, in.MaxHops = []float64{70, 10}, []int{2, 0} },
		"routing problems only":                func(in *Instance) { in.Problem, in.Failures = CA, FailNodes },
		"a kind is unknown":                    func(in *Instance) { in.Failures = 4 },
		"1 max_length, 0 current_route":        func(in *Instance) { in.MaxLengths = []float64{99} },
		"1 current_route and 0":                func(in *Instance) { in.CurrentRoutes = [][]int{nil} },
		"1 move_cost for 2 demands":            func(in *Instance) { in.MoveCosts = []float64{1} },
		"max_metric_changes: -1":               func(in *Instance) { in.MaxMetricChanges = -1 },
		"tuning metrics needs igp":             func(in *Instance) { in.MaxMetricChanges = 1 },
		"reroute needs igp":                    func(in *Instance) { in.Protection = Reroute },
		"combined with dedicated protection":   func(in *Instance) { in.Routing, in.Protection = IGP, Dedicated },
		"combined with shared protection":      func(in *Instance) { in.Routing, in.Protection = IGP, Shared },
		"combined with hop limits":             func(in *Instance) { in.Routing, in.MaxHops = IGP, []int{3, 0} },
		"combined with length limits":          func(in *Instance) { in.Routing, in.MaxLengths = IGP, []float64{99, 99} },
		"combined with split routing":          func(in *Instance) { current(2, 3)(in); in.Routing = Split },
		"combined with igp routing":            func(in *Instance) { current(2, 3)(in); in.Routing = IGP },
		"metric: 65536":                        func(in *Instance) { in.Links[1].Operations.Metric = MaxMetric + 1 },
		"metric: -1":                           func(in *Instance) { in.Links[1].Operations.Metric = -1 },
		"a name is empty":                      func(in *Instance) { in.Links[1].Operations.RiskGroups = []string{""} },
		"length: -1":                           func(in *Instance) { in.Links[1].Operations.Length = new(-1.0) },
		"max_length: NaN":                      func(in *Instance) { in.MaxLengths = []float64{99, math.NaN()} },
		"has no length":                        func(in *Instance) { in.MaxLengths, in.Links[4].Operations = []float64{99, 99}, nil },
		"69 km, but its shortest path has 70":  func(in *Instance) { in.MaxLengths = []float64{69, 99} },
		"move_cost: -1":                        func(in *Instance) { in.MoveCosts = []float64{0, -1} },
		`its current_route ends at "C"`:        current(2),
		"link index 7":                         current(7),
		`its current_route comes to "A" twice`: current(0, 4, 2, 3),
		"max_length is 49 km, but its shortest path": func(in *Instance) {
			in.Direction, in.Links[4].From, in.Links[4].To, in.MaxLengths = Directed, 1, 0, []float64{70, 49}
		},
	} {
		in := measuredKite()
		change(in)
		says(t, in.Validate(), want)
	}
}

func TestACloneSharesNoOperations(t *testing.T) {
	in := measuredKite()
	in.MaxLengths, in.MoveCosts, in.CurrentRoutes, in.Links[0].Operations.RiskGroups = []float64{99, 99}, []float64{1, 1}, [][]int{nil, {0}}, []string{"a"}
	c := in.Clone()
	o := c.Links[0].Operations
	c.MaxLengths[0], c.MoveCosts[0], c.CurrentRoutes[1][0], *o.Length, o.RiskGroups[0], o.Metric = 0, 0, 4, 0, "b", 9
	const want = "[99 99] [1 1] [[] [0]] 10 [a] 1"
	if got := fmt.Sprint(in.MaxLengths, in.MoveCosts, in.CurrentRoutes, in.Lengths()[0], in.Links[0].RiskGroups(), in.Metrics()[0]); got != want {
		t.Errorf("the original has %s, want %s", got, want)
	}
}

// With the duct down, A still reaches both B and T, which does not mean that B reaches T.
func TestOnDirectedLinksEachSourceIsCutOffByItself(t *testing.T) {
	const a, b, target, other, stray, end = 0, 1, 2, 3, 4, 5
	in := &Instance{Problem: VPR, Direction: Directed, Protection: Shared, Failures: FailGroups, Nodes: make([]Node, 6)}
	in.Demands = []Demand{{a, other, 1}, {b, target, 1}}
	for _, ends := range [][2]int{{a, other}, {b, target}, {a, b}, {a, target}, {stray, other}, {b, end}} {
		in.Links = append(in.Links, Link{From: ends[0], To: ends[1], Curve: Curve{Slopes: []float64{1}}})
	}
	duct := &Operations{RiskGroups: []string{"duct"}}
	in.Links[0].Operations, in.Links[1].Operations = duct, duct
	_, err := Audit(in, &Solution{Routes: [][]int{{0}, {1}}, Backups: [][]int{{0}, {1}}})
	says(t, err, "")
}
