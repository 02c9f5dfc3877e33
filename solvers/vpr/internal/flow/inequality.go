package flow

import "example.com/brownfield/network"

// Inequality returns the last solve's bound as a function of the capacities u. With
// a surcharge on each lane, whatever the purchase, the flows cost at least
//
//	Σ_k V_k·dist(k at the prices plus the surcharges) − Σ surcharge·u
//
// Without the prices that must not be above zero, which is a metric inequality (Iri,
// 1971; Onaga and Kakusho, 1971). It returns the surcharges and the first sum.
//
// A lane without capacity could have any surcharge, and gets one that is just
// enough to shorten no demand's path. The smaller it is, the more the inequality says.
func (s *Solver) Inequality(priced bool) (surcharge []float64, distances float64) {
	p := s.problem
	base, surcharge := s.price, make([]float64, len(s.lanes))
	if !priced {
		base = make([]float64, len(s.lanes))
	}
	for i := range s.lanes {
		if s.lanes[i].capacity > 0 {
			surcharge[i] = s.centre[i] - s.price[i]
		}
		s.lengths[i] = base[i] + (s.centre[i] - s.price[i])
	}
	var closed []int32
	for arc := range int32(2 * len(p.Links)) {
		if s.lanes[p.Lanes.Of(arc)].capacity == 0 && (arc&1 == 0 || p.Instance.Direction != network.Directed) {
			closed = append(closed, arc)
		}
	}
	for source, demands := range p.BySource {
		if len(demands) == 0 {
			continue
		}
		s.tree.Grow(p.Out, s.lengths, source)
		farthest := 0.0
		for _, k := range demands {
			d := &p.Demands[k]
			distances += d.Bandwidth * s.tree.Dist[d.To]
			farthest = max(farthest, s.tree.Dist[d.To])
		}
		for _, arc := range closed {
			at := p.Lanes.Of(arc)
			if rise := min(s.tree.Dist[p.Head(arc)], farthest) - s.tree.Dist[p.Head(arc^1)] - base[at]; rise > surcharge[at] {
				surcharge[at] = rise
			}
		}
		s.steps += p.TreeSteps + len(closed)
	}
	return surcharge, distances
}
