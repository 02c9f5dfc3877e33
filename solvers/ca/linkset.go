package ca

import (
	"context"
	"errors"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// The link sets of Eq. 2.9 to 2.11, numbered as linkSetDesign expects.
const (
	below = 0 // L0
	at    = 1 // L2
	above = 2 // L1
)

// linkSet is the method of link set assignment, for costs that are all concave,
// or all convex and of two pieces.
func linkSet(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	switch shape := in.Shape(); {
	case shape == network.Mixed:
		return nil, errors.New("solver linkset handles costs that are all convex or all concave, but these are mixed: use exact, which handles any shape")
	case shape == network.Concave, shape == network.Linear && mostPieces(in) > 2:
		return concaveLinkSets(ctx, in, rng.New(opt.Seed)), nil
	}
	if err := needTwoPieces(in, "linkset, with convex costs,"); err != nil {
		return nil, err
	}
	return convexLinkSets(ctx, in), nil
}

// convexLinkSets is the method of §2.5.2 and §3.5.1. It tries all links in L0
// and then all in L1, puts those that both trials contradict in L2, and repeats.
// Each trial takes O(n).
//
// Deviation: the report does not say how the links outside L2 are finally
// placed. Here each goes to L0 until that is contradicted. Such a contradiction
// counts only once no link of L1 is contradicted, for then the level is at most
// the optimal one, and the link's optimal capacity is at least the existing one.
func convexLinkSets(ctx context.Context, in *network.Instance) *network.Solution {
	m := newConvexSets(in)
	for learnt := true; learnt && ctx.Err() == nil; {
		learnt = m.assign(below, below) && m.markNotBelow()
		learnt = m.assign(above, above) && m.markNotAbove() || learnt
	}
	for m.assign(below, above) {
		for m.holdContradicted() {
			m.design()
		}
		if !m.markNotBelow() || ctx.Err() != nil {
			break
		}
	}
	return &network.Solution{Capacities: m.capacities}
}

// convexSets is an assignment of link sets, and what its trials have ruled out.
type convexSets struct {
	in                 *network.Instance
	sets               []int
	notBelow, notAbove []bool    // L0x and L1x
	capacities         []float64 // of the last trial that met the delay limit
}

func newConvexSets(in *network.Instance) *convexSets {
	n := len(in.Links)
	return &convexSets{
		in:         in,
		sets:       make([]int, n),
		notBelow:   make([]bool, n),
		notAbove:   make([]bool, n),
		capacities: make([]float64, n),
	}
}

// assign puts the links with both marks in L2 (Eq. 2.17), the others that
// cannot be below in the set marked, and the rest in the set unmarked. It
// reports whether that gave a design.
func (m *convexSets) assign(unmarked, marked int) bool {
	for i := range m.sets {
		switch {
		case len(m.in.Links[i].Breakpoints) == 0:
			m.sets[i] = below // its only piece
		case m.notBelow[i] && m.notAbove[i]:
			m.sets[i] = at
		case m.notBelow[i]:
			m.sets[i] = marked
		default:
			m.sets[i] = unmarked
		}
	}
	return m.design()
}

// design applies Eq. 2.13, and reports whether the sets can meet the delay limit.
func (m *convexSets) design() bool {
	capacities := slices.Clone(m.capacities)
	if !linkSetDesign(m.in, m.sets, capacities) {
		return false
	}
	m.capacities = capacities
	return true
}

// contradicts reports whether a link is in the set, with a capacity on the wrong side.
func (m *convexSets) contradicts(link, set int) bool {
	l := &m.in.Links[link]
	if m.sets[link] != set || len(l.Breakpoints) == 0 || l.Flow == 0 {
		return false
	}
	if set == below {
		return m.capacities[link] > l.Existing()
	}
	return m.capacities[link] < l.Existing()
}

// mark notes the links that contradict a set, and reports whether any is new.
func (m *convexSets) mark(set int, marks []bool) (learnt bool) {
	for i := range marks {
		if !marks[i] && m.contradicts(i, set) {
			marks[i] = true
			learnt = true
		}
	}
	return learnt
}

func (m *convexSets) markNotBelow() bool { return m.mark(below, m.notBelow) } // Eq. 2.15
func (m *convexSets) markNotAbove() bool { return m.mark(above, m.notAbove) } // Eq. 2.16

// holdContradicted moves the contradicted links of L1 to L2 until the next
// assignment, and reports whether there were any.
func (m *convexSets) holdContradicted() (moved bool) {
	for i := range m.sets {
		if m.contradicts(i, above) {
			m.sets[i] = at
			moved = true
		}
	}
	return moved
}
