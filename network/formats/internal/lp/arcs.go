package lp

import "example.com/brownfield/network"

// arc is a link in one direction: 0 runs from its From to its To, and 1 back.
type arc struct{ link, direction int }

// arcs writes rows about flows. A flow called F has a variable F_I_D for each arc.
type arcs struct {
	*writer
	directions []int
	links      []int // all but loops
	all        []arc
	out, into  [][]arc // by node
}

func newArcs(w *writer) *arcs {
	a := &arcs{
		writer:     w,
		directions: []int{0, 1},
		out:        make([][]arc, len(w.in.Nodes)),
		into:       make([][]arc, len(w.in.Nodes)),
	}
	if w.in.Direction == network.Directed {
		a.directions = []int{0}
	}
	for i, l := range w.in.Links {
		if l.From == l.To {
			continue
		}
		a.links = append(a.links, i)
		for _, direction := range a.directions {
			next := arc{i, direction}
			from, to := a.ends(next)
			a.all = append(a.all, next)
			a.out[from] = append(a.out[from], next)
			a.into[to] = append(a.into[to], next)
		}
	}
	return a
}

func (a *arcs) ends(of arc) (from, to int) {
	l := &a.in.Links[of.link]
	if of.direction == 0 {
		return l.From, l.To
	}
	return l.To, l.From
}

// lanes lists the sets of directions whose traffic adds up on a link.
func lanes(in *network.Instance) [][]int {
	switch in.Direction {
	case network.Duplex:
		return [][]int{{0}, {1}}
	case network.Directed:
		return [][]int{{0}}
	}
	return [][]int{{0, 1}}
}

// hopLimit returns the limit of demand k, or zero if every simple path keeps to it.
func (a *arcs) hopLimit(k int) int {
	if limit := a.in.HopLimit(k); limit < len(a.in.Nodes)-1 {
		return limit
	}
	return 0
}

// onLink adds a flow's variables on some directions of link i to the current row.
func (a *arcs) onLink(coefficient float64, flow string, i int, directions []int) {
	for _, direction := range directions {
		a.term(coefficient, "%s_%d_%d", flow, i, direction)
	}
}

// conserve writes that each node sends out its supply. The variables of the
// links in twice count for two units.
func (a *arcs) conserve(flow string, supply map[int]float64, twice map[int]bool) {
	add := func(sign float64, list []arc) {
		for _, each := range list {
			coefficient := sign
			if twice[each.link] {
				coefficient *= 2
			}
			a.term(coefficient, "%s_%d_%d", flow, each.link, each.direction)
		}
	}
	for n := range a.in.Nodes {
		if len(a.out[n])+len(a.into[n]) == 0 {
			continue
		}
		a.printf(" flow_%s_%d:", flow, n)
		add(1, a.out[n])
		add(-1, a.into[n])
		sign := ""
		if supply[n] < 0 {
			sign = "-"
		}
		a.printf(" = %s%s\n", sign, exact(max(supply[n], -supply[n])))
	}
}
