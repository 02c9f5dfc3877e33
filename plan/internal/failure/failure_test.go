package failure

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	_ "example.com/brownfield/solvers/vpr"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

// drawNetwork draws a ring with chords, and one more node on a bridge.
func drawNetwork(t *rapid.T) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Direction: network.Direction(rapid.IntRange(0, 2).Draw(t, "direction"))}
	ring := rapid.IntRange(3, 6).Draw(t, "ring")
	join := func(a, b int) {
		equipment := &network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 1}}, Installed: float64(rapid.IntRange(0, 30).Draw(t, "installed"))}
		in.Links = append(in.Links, network.Link{From: a, To: b, Curve: network.Curve{Slopes: []float64{0.01}}, Equipment: equipment})
		if in.Direction == network.Directed {
			in.Links = append(in.Links, network.Link{From: b, To: a, Curve: network.Curve{Slopes: []float64{0.01}}, Equipment: equipment})
		}
	}
	for n := range ring {
		join(n, (n+1)%ring)
		if rapid.Bool().Draw(t, "chord") {
			join(n, (n+2)%ring)
		}
	}
	join(0, ring)
	for n := range ring + 1 {
		in.Nodes = append(in.Nodes, network.Node{Name: fmt.Sprint(n)})
		for range 3 {
			to := (n + rapid.IntRange(1, ring).Draw(t, "to")) % (ring + 1)
			in.Demands = append(in.Demands, network.Demand{From: n, To: to, Bandwidth: float64(rapid.IntRange(0, 9).Draw(t, "bandwidth"))})
		}
	}
	return in
}

func solved(t *rapid.T, in *network.Instance) *design.Checked {
	return testkit.Must(design.Check(in, testkit.Solve(t, in, "search:work=0.001")))(t)
}

func TestProtectedDesignsLoseOnlyWhatCrossesABridge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawNetwork(t)
		in.Protection = rapid.SampledFrom([]network.Protection{network.Dedicated, network.Shared}).Draw(t, "protection")
		in.MaxUtilization = 0.8
		d := solved(t, in)
		s, spur := Of(d, new(Memory)), len(in.Nodes)-1
		for _, o := range testkit.Must(s.Fail(context.Background(), 0, nil))(t)[:len(in.Links)] {
			hit, l := 0.0, in.Links[o.Failure]
			for k, demand := range in.Demands {
				if slices.Contains(d.Solution.Routes[k], o.Failure) {
					hit += demand.Bandwidth
				}
			}
			lost := 0.0
			if l.From == spur || l.To == spur {
				lost = hit
			}
			if o.Lost != lost || o.Moved != hit-lost || o.Utilization > 0.8+1e-9 {
				t.Fatalf("%+v, with %g on the link", o, hit)
			}
		}
	})
}

// The loads after each failure are added up again on plain tables, and the largest must be the checker's.
func TestBackupsCarryTheirTraffic(t *testing.T) {
	for _, protection := range []network.Protection{network.Dedicated, network.Shared} {
		t.Run(protection.String(), rapid.MakeCheck(func(t *rapid.T) {
			in := drawNetwork(t)
			in.Protection = protection
			d := solved(t, in)
			s := Of(d, new(Memory))
			trial, normal := newTrial(s, 0), protectedLoads(d, -1)
			for failed := range in.Links {
				trial.fail(failed)
				for i, load := range protectedLoads(d, failed) {
					if got := trial.Loads[i]; i != failed && math.Abs(got-load) > 1e-6 {
						t.Fatalf("without link %d, link %d carries %g, want %g", failed, i, got, load)
					}
				}
			}
			for i, peak := range s.Survey().Peaks {
				if peak.Normal != normal[i] || peak.Worst != d.Audit.Loads[i] || protectedLoads(d, peak.Failure)[i] != peak.Worst ||
					(peak.Failure < 0) != (peak.Worst == peak.Normal) {
					t.Fatalf("link %d has %+v, but carries %g, and %g for the checker", i, peak, normal[i], d.Audit.Loads[i])
				}
			}
		}))
	}
}

// protectedLoads returns the loads when a link has failed, or none for -1.
func protectedLoads(d *design.Checked, failed int) (loads []float64) {
	l := &ledger{Checked: d, traffic: make([][2]float64, len(d.Instance.Links))}
	for k, route := range d.Solution.Routes {
		backup := d.Solution.Backups[k]
		l.carry(k, route)
		if d.Instance.Protection == network.Dedicated || slices.Contains(route, failed) && !slices.Contains(backup, failed) {
			l.carry(k, backup, route...)
		}
	}
	for _, traffic := range l.traffic {
		loads = append(loads, max(traffic[0], traffic[1]))
	}
	return loads
}

// Each move is replayed on plain tables, against distances by Bellman and Ford.
func TestEveryMoveFollowsTheRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawNetwork(t)
		d := solved(t, in)
		if rapid.Bool().Draw(t, "limit") {
			in.MaxHops = slices.Repeat([]int{2}, len(in.Demands))
		}
		s := Of(d, new(Memory))
		trial := newTrial(s, len(in.Demands))
		for failed := range in.Links {
			trial.fail(failed)
			if err := replay(d, &trial.Cut); err != nil {
				t.Fatalf("link %d: %v", failed, err)
			}
		}
	})
}

// ledger is the traffic on each link, along it and against it.
type ledger struct {
	*design.Checked
	traffic [][2]float64
}

func (l *ledger) carry(k int, route []int, except ...int) {
	at := l.Instance.Demands[k].From
	for _, i := range route {
		link, way := l.Instance.Links[i], 0
		if link.From != at && l.Instance.Direction == network.Duplex {
			way = 1
		}
		if !slices.Contains(except, i) {
			l.traffic[i][way] += l.Instance.Demands[k].Bandwidth
		}
		at = link.From + link.To - at
	}
}

// hops returns the fewest links with room for demand k.
func (l *ledger) hops(k, failed int) float64 {
	in, d := l.Instance, l.Instance.Demands[k]
	hops := slices.Repeat([]float64{math.Inf(1)}, len(in.Nodes))
	hops[d.From] = 0
	back := map[network.Direction]int{network.Duplex: 1}[in.Direction]
	for range in.Nodes {
		for i, link := range in.Links {
			if i != failed && l.traffic[i][0]+d.Bandwidth <= l.Capacity(i) {
				hops[link.To] = min(hops[link.To], hops[link.From]+1)
			}
			if i != failed && l.traffic[i][back]+d.Bandwidth <= l.Capacity(i) && in.Direction != network.Directed {
				hops[link.From] = min(hops[link.From], hops[link.To]+1)
			}
		}
	}
	if limit := in.HopLimit(k); limit > 0 && hops[d.To] > float64(limit) {
		return math.Inf(1)
	}
	return hops[d.To]
}

func replay(d *design.Checked, c *Cut) error {
	in, l := d.Instance, &ledger{Checked: d, traffic: make([][2]float64, len(d.Instance.Links))}
	hit := 0.0
	for k, route := range d.Solution.Routes {
		if slices.Contains(route, c.Failure) {
			hit += in.Demands[k].Bandwidth
		} else {
			l.carry(k, route)
		}
	}
	moves, lost := slices.Clone(c.Largest), 0.0
	slices.SortStableFunc(moves, func(a, b Move) int { return in.Demands[a.Demand].From - in.Demands[b.Demand].From })
	for _, m := range moves {
		if hops := l.hops(m.Demand, c.Failure); math.IsInf(hops, 1) != (m.Route == nil) || m.Route != nil && hops != float64(len(m.Route)) {
			return fmt.Errorf("%+v, but the shortest path with room has %g links", m, hops)
		}
		if m.Route == nil {
			lost += m.Bandwidth
		}
		l.carry(m.Demand, m.Route)
	}
	fullest := 0.0
	for i, traffic := range l.traffic {
		if load := max(traffic[0], traffic[1]); load > 0 {
			fullest = max(fullest, load/d.Capacity(i))
		}
	}
	if c.Lost != lost || c.Moved != hit-lost || math.Abs(c.Utilization-fullest) > 1e-8 || fullest > 1 {
		return fmt.Errorf("%+v, but %g of %g is lost, and the fullest link is at %g", c.Outcome, lost, hit, fullest)
	}
	return nil
}
