package problem

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/network"
)

// ConcaveRelaxation returns a plain concave problem with the same demands and arcs,
// in which no design costs more: links have just their curves, and paths no limits and
// no backups. A duplex link pays for the mean of its two loads, in place of the larger.
// It returns nil if the problem is plain, or if its cost does not lie in concave curves.
func (p *Problem) ConcaveRelaxation() *Problem {
	in := p.Instance
	if p.Plain || in.Shape() != network.Concave || in.Direction == network.Directed || in.Features()&network.FeatureModules != 0 {
		return nil
	}
	relaxed := &network.Instance{Problem: in.Problem, Nodes: in.Nodes, Demands: in.Demands}
	for _, l := range in.Links {
		curve := network.Curve{Slopes: slices.Clone(l.Slopes), Breakpoints: slices.Clone(l.Breakpoints)}
		if p.Lanes.Duplex() {
			floats.Scale(0.5, curve.Slopes)
			floats.Scale(2, curve.Breakpoints)
		}
		relaxed.Links = append(relaxed.Links, network.Link{From: l.From, To: l.To, Curve: curve})
	}
	return Compile(relaxed)
}
