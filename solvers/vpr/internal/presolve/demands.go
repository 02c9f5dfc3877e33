package presolve

import (
	"slices"

	"example.com/brownfield/network"
)

// concave reports whether the cost is a concave function of the demands' flows,
// with nothing to limit them. Some optimum is then a vertex: each demand takes one
// path, and those that may take the same paths do (Zangwill, 1968).
func concave(in *network.Instance) bool {
	const harmless = network.FeatureDirected | network.FeatureHopLimits | network.FeatureLengthLimits | network.FeatureSplit | network.FeatureSetupCosts
	return in.Features()&^harmless == 0 && concaveLinks(in)
}

func concaveLinks(in *network.Instance) bool {
	return !slices.ContainsFunc(in.Links, func(l network.Link) bool {
		lateSetup := l.Equipment != nil && l.Owned() > 0 // a jump is concave only at zero
		return l.Modular() || l.MaxCapacity != nil || lateSetup || l.Shape()&network.Convex != 0
	})
}

// keepDemandsWhole removes split routing where it cannot help.
func (r *Reduction) keepDemandsWhole() {
	if r.Instance.Routing == network.Split && concave(r.Instance) {
		r.own()
		r.Instance.Routing = network.SinglePath
	}
}

// pair is what two demands must have in common to take the same paths.
type pair struct {
	from, to, hops int
	km             float64
}

// follow lets a demand take another's paths, and takes it out.
func (r *Reduction) follow(k, leader int) {
	r.own()
	if r.leader == nil {
		r.leader = slices.Repeat([]int{none}, len(r.Instance.Demands))
	}
	r.leader[k], r.Instance.Demands[k] = leader, network.Demand{}
}

// mergeDemands makes one of those between the same nodes, where they would not part.
func (r *Reduction) mergeDemands() {
	if !concave(r.Instance) {
		return
	}
	// First, by the node that they start from: one pass then finds each one's equals.
	starting := make([][]int, len(r.Instance.Nodes))
	for k, d := range r.Instance.Demands {
		if from := r.pairOf(k).from; d.Bandwidth > 0 {
			starting[from] = append(starting[from], k)
		}
	}
	last := slices.Repeat([]int{none}, len(starting)) // by the node that it ends at
	for _, demands := range starting {
		for _, k := range demands {
			ends := r.pairOf(k)
			if leader := last[ends.to]; leader == none || r.pairOf(leader) != ends {
				last[ends.to] = k
			} else {
				bandwidth := r.Instance.Demands[k].Bandwidth
				r.follow(k, leader)
				r.Instance.Demands[leader].Bandwidth += bandwidth
			}
		}
	}
}

func (r *Reduction) pairOf(k int) pair {
	d := r.Instance.Demands[k]
	if r.Instance.Direction == network.Undirected && d.From > d.To {
		d.From, d.To = d.To, d.From
	}
	return pair{d.From, d.To, r.Instance.HopLimit(k), r.Instance.LengthLimit(k)}
}

// foldMirroredDemands makes duplex links undirected if every demand has an equal
// one the other way, and may be split or would not gain by it. The mean of a
// design and its mirror image is then no dearer, and loads both lanes alike.
func (r *Reduction) foldMirroredDemands() {
	in := r.Instance
	if in.Direction != network.Duplex || in.Protection != network.Unprotected || in.Routing != network.Split && !concaveLinks(in) ||
		in.Features()&network.FeatureMoveCosts != 0 {
		return
	}
	type sized struct {
		pair
		bandwidth float64
	}
	alone, mirrors := map[sized][]int{}, [][2]int(nil)
	for k, d := range in.Demands {
		own, opposite := sized{r.pairOf(k), d.Bandwidth}, sized{pair{d.To, d.From, in.HopLimit(k), in.LengthLimit(k)}, d.Bandwidth}
		switch others := alone[opposite]; {
		case d.Bandwidth == 0 || d.From == d.To:
		case len(others) == 0:
			alone[own] = append(alone[own], k)
		default:
			mirrors = append(mirrors, [2]int{k, others[0]})
			if alone[opposite] = others[1:]; len(others) == 1 {
				delete(alone, opposite)
			}
		}
	}
	if len(alone) > 0 {
		return
	}
	r.own()
	r.Instance.Direction = network.Undirected
	for _, both := range mirrors {
		r.follow(both[0], both[1])
	}
}
