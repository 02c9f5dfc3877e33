package cuts

import (
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
)

// lifter strengthens a cut-set by the loose nodes beside it. A chain of n links that
// each have (n − 1)/n of a module joins its nodes as a broken chain does, at the same
// cost, but carries traffic as if it were nearly whole. Yet each node of a set U needs
// a link of its own to join it to one side, and that link does not cross. So
//
//	Σ g(e) over the cut + γ·(Σ n(e) over the other links at U − |U|) ≥ r
//
// where Σ g ≥ r is the rounded cut-set for the traffic that crosses whichever side those
// nodes join, n counts a link's modules, and γ is the least that one adds to g.
type lifter struct {
	*cutsets
	cover *cover

	opened  []float64 // by link: n at the present values, or +Inf if it has capacity anyway
	isLoose []bool
	loose   []int
	extra   []int // the other links at them
}

// state pools the lifted inequalities of the present set.
func (l *lifter) state() {
	links := l.program.Problem.Instance.Links
	l.loose, l.extra = l.loose[:0], l.extra[:0]
	for _, i := range l.cut {
		l.loosen(links[i].From)
		l.loosen(links[i].To)
	}
	if len(l.loose) > 0 {
		l.cover.requireLifted("lifted cut-set", l.links, l.crossing(), l.extra, len(l.loose))
	}
	for _, v := range l.loose {
		l.isLoose[v] = false
	}
}

// loosen follows the links from a node for as long as each node adds at most one
// module to the sum, and keeps the nodes up to the last that lowered it.
func (l *lifter) loosen(v int) {
	loose, extra := len(l.loose), len(l.extra)
	for v >= 0 && !l.isLoose[v] && l.traffic.nodes[v].allOut+l.traffic.nodes[v].allIn > 0 {
		sum, next, most := 0.0, -1, 0.0
		for _, a := range l.linksAt[v] {
			if n := l.opened[a.Link]; math.IsInf(n, 1) || l.inside[a.To] == l.inside[v] && !l.isLoose[a.To] {
				sum += n
				l.extra = append(l.extra, int(a.Link))
				if n > most {
					next, most = int(a.To), n
				}
			}
		}
		l.work += 4 * len(l.linksAt[v])
		if sum > 1+leastViolation {
			break
		}
		l.isLoose[v], l.loose = true, append(l.loose, v)
		if sum < 1-leastViolation {
			loose, extra = len(l.loose), len(l.extra)
		}
		v = next
	}
	for _, v := range l.loose[loose:] {
		l.isLoose[v] = false
	}
	l.loose, l.extra = l.loose[:loose], l.extra[:extra]
}

// crossing returns the traffic that crosses wherever the loose nodes go, or zero
// if one of them has none with the other nodes, and so need not be joined.
func (l *lifter) crossing() float64 {
	const outside, inside = 0, 1
	fixed := [2]float64{outside: l.traffic.in, inside: l.traffic.out} // by the side that it starts on
	var either [2]float64
	undirected := 0.0
	for _, v := range l.loose {
		var to, from [2]float64 // by the side of the other end, if that is not loose
		own, node := l.side(v), &l.traffic.nodes[v]
		for _, a := range node.arcsOut {
			if !l.isLoose[a.node] {
				to[l.side(a.node)] += a.weight
			} else if l.side(a.node) != own {
				fixed[own] -= a.weight
			}
		}
		for _, a := range node.arcsIn {
			if !l.isLoose[a.node] {
				from[l.side(a.node)] += a.weight
			}
		}
		l.work += len(node.arcsOut) + len(node.arcsIn)
		if slices.Max([]float64{to[0], to[1], from[0], from[1]}) == 0 {
			return 0
		}
		fixed[own] -= to[1-own]
		fixed[1-own] -= from[1-own]
		for side := range either {
			either[side] += min(from[side], to[1-side])
		}
		undirected += min(to[inside]+from[inside], to[outside]+from[outside])
	}
	if l.program.Problem.Instance.Direction == network.Duplex {
		return max(fixed[inside]+either[inside], fixed[outside]+either[outside])
	}
	return fixed[inside] + fixed[outside] + undirected
}

func (l *lifter) side(v int) int {
	if l.inside[v] {
		return 1
	}
	return 0
}

// count sets the number of modules on each link.
func (l *lifter) count(values []float64) {
	var terms []mip.Term
	l.opened = l.opened[:0]
	for i := range l.program.Links {
		n := math.Inf(1)
		if link := &l.program.Links[i]; link.Whole.Base == 0 {
			terms = counting(1).appendLink(terms[:0], link, values)
			n = mip.Sum(terms, values)
		}
		l.opened = append(l.opened, n)
	}
}
