package loads

import (
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

func TestCriticalFailuresNeverChangeABackupsLength(t *testing.T) {
	const nodes = 20
	random := rng.New(1)
	in := &network.Instance{Problem: network.VPR, Protection: network.Shared, Direction: network.Duplex, Nodes: make([]network.Node, nodes)}
	for n := range 2 * nodes {
		in.Links = append(in.Links, network.Link{From: n / 2, To: (n/2 + 1 + n%2*3) % nodes, Curve: network.Curve{Slopes: []float64{1}}})
	}
	for k := range 600 {
		from := random.Intn(nodes)
		in.Demands = append(in.Demands, network.Demand{From: from, To: (from + 1 + random.Intn(nodes-1)) % nodes, Bandwidth: random.Between(0.5, 1) * float64(1+k%20/19*8)})
	}
	s := New(problem.Compile(in), make([]float64, len(in.Links)))
	p, skipped := s.protection.(*shared), 0
	for move := range 3 * len(in.Demands) {
		k := move * 7 % len(in.Demands)
		if move >= len(in.Demands) {
			s.Lift(k)
		}
		best, _ := s.Cheapest(k, nil)
		for arc := range int32(2 * len(in.Links)) {
			if got, want := p.backupLength(arc), p.growth(arc, p.hits); got != want {
				t.Fatalf("move %d: arc %d has the length %g, want %g", move, arc, got, want)
			}
			if p.critical.below(arc, p.held[arc]-s.bandwidth[k]) {
				skipped++
			}
		}
		s.Place(k, best)
	}
	if skipped < 3*len(in.Demands)*len(in.Links)/2 {
		t.Errorf("only %d looks at the table were saved", skipped)
	}
}
