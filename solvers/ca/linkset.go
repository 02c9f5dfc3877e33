package ca

import (
	"context"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// The link sets of Eq. 2.9 to 2.11, numbered as linkSetDesign expects.
const (
	below = 0 // L0
	at    = 1 // L2
	above = 2 // L1
)

// linkSet is the method of link set assignment (§2.5.2) for convex costs of two
// pieces. It tries all links in L0 and then all in L1, puts those that both
// trials contradict in L2, and repeats. It takes O(n) a round.
//
// Deviation: the report does not say how the remaining links are placed. Here
// each goes to L0 unless that is ruled out, and the same rule then applies to
// that mixed assignment until nothing is contradicted. The result is not
// claimed to be optimal; REPORT.md says how often it is.
func linkSet(ctx context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "linkset"); err != nil {
		return nil, err
	}
	n := len(in.Links)
	m := &linkSets{in: in, sets: make([]int, n), notBelow: make([]bool, n), notAbove: make([]bool, n), capacities: make([]float64, n)}
	for learnt := true; learnt && ctx.Err() == nil; {
		learnt = m.try(func(int) int { return below })
		learnt = m.try(func(int) int { return above }) || learnt
	}
	for learnt := true; learnt; {
		learnt = m.try(func(i int) int {
			if m.notBelow[i] {
				return above
			}
			return below
		}) && ctx.Err() == nil
	}
	return &network.Solution{Capacities: m.capacities}, nil
}

type linkSets struct {
	in                 *network.Instance
	sets               []int
	notBelow, notAbove []bool    // L0x and L1x
	capacities         []float64 // of the last trial that met the delay limit
}

// try assigns the links outside L2, and reports whether a contradiction ruled out anything new.
func (m *linkSets) try(assign func(link int) int) (learnt bool) {
	for i := range m.sets {
		switch {
		case len(m.in.Links[i].Breakpoints) == 0:
		case m.notBelow[i] && m.notAbove[i]:
			m.sets[i] = at // Eq. 2.17
		default:
			m.sets[i] = assign(i)
		}
	}
	capacities := slices.Clone(m.capacities)
	if !linkSetDesign(m.in, m.sets, capacities) { // Eq. 2.13
		return false
	}
	m.capacities = capacities
	for i, set := range m.sets {
		switch l := &m.in.Links[i]; {
		case len(l.Breakpoints) == 0:
		case set == below && capacities[i] > l.Existing() && !m.notBelow[i]:
			m.notBelow[i], learnt = true, true // Eq. 2.15
		case set == above && capacities[i] < l.Existing() && !m.notAbove[i]:
			m.notAbove[i], learnt = true, true // Eq. 2.16
		}
	}
	return learnt
}
