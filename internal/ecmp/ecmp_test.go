package ecmp

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// drawn returns a small network with many ties, parallel links, loops, and parts that some failures cut off.
func drawn(r *rng.Rand) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Direction: network.Direction(r.Intn(3)), Routing: network.IGP, Protection: network.Reroute, Failures: network.FailureKinds(r.Intn(4))}
	nodes := 2 + r.Intn(9)
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(n)})
	}
	for i := range nodes + r.Intn(2*nodes) {
		l := network.Link{From: r.Intn(nodes), To: r.Intn(nodes), Curve: network.Curve{Slopes: []float64{1}}, Operations: &network.Operations{Metric: 1 + r.Intn(3)}}
		if i < nodes-1 {
			l.From, l.To = i+1, r.Intn(i+1)
		}
		if r.Intn(3) == 0 {
			l.Operations.RiskGroups = []string{strconv.Itoa(r.Intn(3))}
		}
		in.Links = append(in.Links, l)
	}
	for range 3 * nodes {
		if in.Demands = append(in.Demands, network.Demand{From: r.Intn(nodes), To: r.Intn(nodes), Bandwidth: float64(r.Intn(9))}); in.Validate() != nil {
			in.Demands = in.Demands[:len(in.Demands)-1]
		}
	}
	in.MaxMetricChanges = len(in.Links)
	return in
}

// simulate forwards each demand by itself, by the distances of Floyd and Warshall.
func simulate(in *network.Instance, metrics []int, down []int32) (load []float64, lost float64) {
	g, lanes := graph.Directed(in), graph.NewLanes(in)
	far := make([][]float64, len(g))
	for n := range g {
		g[n] = slices.DeleteFunc(g[n], func(a graph.Arc) bool { return slices.Contains(down, a.Link/2) })
		far[n] = slices.Repeat([]float64{math.Inf(1)}, len(g))
		for _, a := range g[n] {
			far[n][a.To] = min(far[n][a.To], float64(metrics[a.Link/2]))
		}
		far[n][n] = 0
	}
	for via := range g {
		for a := range g {
			for b := range g {
				far[a][b] = min(far[a][b], far[a][via]+far[via][b])
			}
		}
	}
	load = make([]float64, lanes.Count())
	var forward func(at, to int, traffic float64)
	forward = func(at, to int, traffic float64) {
		next := slices.DeleteFunc(slices.Clone(g[at]), func(a graph.Arc) bool { return far[at][to] != float64(metrics[a.Link/2])+far[a.To][to] })
		for _, a := range next {
			load[lanes.Of(a.Link)] += traffic / float64(len(next))
			forward(int(a.To), to, traffic/float64(len(next)))
		}
	}
	for _, d := range in.Demands {
		if math.IsInf(far[d.From][d.To], 1) {
			lost += d.Bandwidth
		} else {
			forward(d.From, d.To, d.Bandwidth)
		}
	}
	return load, lost
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-9 })
}

func TestRepairsAndTheCheckerAgreeWithASimulation(t *testing.T) {
	for seed := range uint64(150) {
		random := rng.New(seed)
		in := drawn(random)
		metrics, failures := in.Metrics(), graph.Failures(in, in.Failures)
		r := New(in, metrics).Clone()
		o := NewOutages(r, failures, func() bool { return true })
		for step := range 12 {
			tried := slices.Clone(metrics)
			var changes []Change
			for _, link := range random.Perm(len(metrics))[:min(len(metrics), 1+random.Intn(3))] {
				tried[link] = 1 + random.Intn(4)
				changes = append(changes, Change{int32(link), tried[link]})
			}
			r.Try(changes...)
			if o.Try(); random.Intn(3) == 0 {
				r.Undo()
			} else {
				metrics = tried
				r.Keep()
				o.Keep()
			}
			normal, cutOff := simulate(in, metrics, nil)
			worst, load := slices.Clone(normal), make([]float64, len(normal))
			for _, f := range failures {
				want, wantLost := simulate(in, metrics, f.Links)
				if lost := r.Fail(f.Links, load); !near(load, want) || lost != wantLost-cutOff {
					t.Fatalf("seed %d, step %d, without %v: %v and %v lost, want %v and %v", seed, step, f.Links, load, lost, want, wantLost)
				}
				for lane := range worst {
					worst[lane] = max(worst[lane], want[lane])
				}
			}
			var peaks []float64
			for lane := range load {
				load[lane] = r.Load[lane] + o.Spare[lane]
			}
			for link := range in.Links {
				peaks = append(peaks, r.Lanes.Peak(worst, int32(link)))
			}
			checked, err := network.Audit(in, &network.Solution{Metrics: metrics})
			if err != nil || !near(r.Load, normal) || !near(load, worst) || !near(checked.Loads, peaks) {
				t.Fatalf("seed %d, step %d: %v; loads %v, want %v; worst %v, want %v; the checker has %v", seed, step, err, r.Load, normal, load, worst, checked)
			}
		}
	}
}

func TestATieDividesTheTraffic(t *testing.T) {
	in := &network.Instance{Nodes: make([]network.Node, 3), Links: []network.Link{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}}, Demands: []network.Demand{{From: 0, To: 2, Bandwidth: 8}}}
	r := New(in, []int{3, 4, 20})
	tie := r.Tie(2, 0)
	if r.Try(Change{2, int(tie)}); tie != 7 || !near(r.Load, []float64{4, 4, 4}) {
		t.Errorf("at %v the loads are %v", tie, r.Load)
	}
}

// BenchmarkChange compares the two ways to the loads after one metric has changed, on a sparse network of 60 nodes.
func BenchmarkChange(b *testing.B) {
	const nodes = 60
	random, in := rng.New(1), &network.Instance{Problem: network.VPR, Direction: network.Duplex, Nodes: make([]network.Node, nodes)}
	for n := range nodes {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % nodes})
		if n%4 != 0 {
			in.Links = append(in.Links, network.Link{From: n, To: (n + 2 + random.Intn(10)) % nodes})
		}
	}
	in.Demands = gen.Uniform(in, 1)
	metrics := make([]int, len(in.Links))
	for i := range metrics {
		metrics[i] = 1 + random.Intn(20)
	}
	draw := func() Change { return Change{int32(random.Intn(len(metrics))), 1 + random.Intn(20)} }
	for name, failures := range map[string][]graph.Failure{"normal": nil, "reroute": graph.Failures(in, 0)} {
		b.Run(name+"/repair", func(b *testing.B) {
			r := New(in, metrics)
			o := NewOutages(r, failures, func() bool { return true })
			for b.Loop() {
				if r.Try(draw()); failures != nil {
					o.Try()
				}
				r.Undo()
			}
		})
		b.Run(name+"/recompute", func(b *testing.B) {
			g, t, lengths := graph.Directed(in).Reversed(), graph.NewTree(nodes), make([]float64, 2*len(metrics))
			wanted, load := make([]float64, nodes), make([]float64, len(lengths))
			for b.Loop() { // one tree and one sweep for each target in each state, and no ties at that
				change := draw()
				for state := -1; state < len(failures); state++ {
					for arc := range lengths {
						lengths[arc] = float64(metrics[arc/2])
					}
					if lengths[2*change.Link], lengths[2*change.Link+1] = float64(change.Metric), float64(change.Metric); state >= 0 {
						lengths[2*state], lengths[2*state+1] = math.Inf(1), math.Inf(1)
					}
					for target := 1; target < nodes; target++ {
						t.Grow(g, lengths, target)
						for n := range target {
							wanted[n] = 1
						}
						t.Spread(wanted, load)
					}
				}
			}
		})
	}
}
