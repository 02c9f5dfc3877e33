package lp

import (
	"fmt"
	"maps"
	"slices"

	"example.com/brownfield/internal/graph"
)

// splitFlows routes demands that may be divided. Those without a hop limit share
// one flow f_n for each source n, which any decomposition into paths serves.
//
// A limit on the mean length of a demand's paths would not limit each of them.
// So a demand with a hop limit has a copy h_kt of the arcs for each step t of a
// path, and what enters a node in one step leaves it in the next. One with a limit on length has its paths listed.
type splitFlows struct {
	*arcs
	supplies         map[int]map[int]float64 // by source, then by node
	sources          []int
	limited, bounded []int // demands with a limit on hops alone, and on length
	listed           []listedPath
	listing          float64 // the steps that this took
}

func newSplitFlows(a *arcs) *splitFlows {
	p := &splitFlows{arcs: a, supplies: map[int]map[int]float64{}}
	for _, k := range routed(a.in) {
		if a.lengthLimited(k) {
			p.bounded = append(p.bounded, k)
			continue
		}
		if a.hopLimit(k) > 0 {
			p.limited = append(p.limited, k)
			continue
		}
		d := a.in.Demands[k]
		if p.supplies[d.From] == nil {
			p.supplies[d.From] = map[int]float64{}
		}
		p.supplies[d.From][d.From] += d.Bandwidth
		p.supplies[d.From][d.To] -= d.Bandwidth
	}
	p.sources = slices.Sorted(maps.Keys(p.supplies))
	back, km := graph.Directed(a.in).Reversed(), []float64(nil)
	for _, length := range a.in.Lengths() {
		km = append(km, length, length)
	}
	for _, k := range p.bounded {
		p.listPaths(k, back, km)
	}
	return p
}

func (p *splitFlows) legend() (text string) {
	if len(p.bounded) > 0 {
		text = "\\ p_K_J_I_D: traffic of demand K, which has a limit on length, that takes link I on path J\n"
	}
	return text + "\\ f_N_I_D: traffic from node N on link I in direction D, which is 0 from its start to its end\n" +
		"\\ h_K_T_I_D: traffic of demand K, which has a hop limit, that takes link I as step T\n"
}

func (p *splitFlows) variables() float64 {
	copies := len(p.sources)
	for _, k := range p.limited {
		copies += p.hopLimit(k)
	}
	return float64(copies)*float64(len(p.all)) + p.listing
}

func (*splitFlows) cost() {}

func (p *splitFlows) rows() {
	p.listedRows()
	for _, source := range p.sources {
		p.conserve(fmt.Sprint("f_", source), p.supplies[source], nil)
	}
	for _, k := range p.limited {
		d := p.in.Demands[k]
		p.printf(" start_%d:", k)
		p.steps(1, k, 0, p.out[d.From])
		p.printf(" = %s\n", exact(d.Bandwidth))
		for n := range p.in.Nodes {
			for step := 1; step <= p.hopLimit(k) && n != d.From && n != d.To; step++ {
				p.passOn(k, step, n)
			}
		}
	}
}

// mayTake tells whether demand k has a variable for an arc in a step. Its
// paths leave the source in step 0 only, and end at the target.
func (p *splitFlows) mayTake(k, step int, a arc) bool {
	d := p.in.Demands[k]
	from, to := p.ends(a)
	return step < p.hopLimit(k) && (from == d.From) == (step == 0) && from != d.To && to != d.From
}

func (p *splitFlows) steps(coefficient float64, k, step int, list []arc) {
	for _, a := range list {
		if p.mayTake(k, step, a) {
			p.term(coefficient, "h_%d_%d_%d_%d", k, step, a.link, a.direction)
		}
	}
}

// passOn writes that node n sends on in a step what it got in the step before.
func (p *splitFlows) passOn(k, step, n int) {
	leaves := slices.ContainsFunc(p.out[n], func(a arc) bool { return p.mayTake(k, step, a) })
	arrives := slices.ContainsFunc(p.into[n], func(a arc) bool { return p.mayTake(k, step-1, a) })
	if leaves || arrives {
		p.printf(" step_%d_%d_%d:", k, step, n)
		p.steps(1, k, step, p.out[n])
		p.steps(-1, k, step-1, p.into[n])
		p.printf(" = 0\n")
	}
}

func (p *splitFlows) subtractLoad(i int, lane []int) {
	for _, source := range p.sources {
		p.onLink(-1, fmt.Sprint("f_", source), i, lane)
	}
	var onLane []arc
	for _, direction := range lane {
		onLane = append(onLane, arc{i, direction})
	}
	for _, k := range p.limited {
		for step := range p.hopLimit(k) {
			p.steps(-1, k, step, onLane)
		}
	}
	for j, path := range p.listed {
		for _, a := range onLane {
			if slices.Contains(path.arcs, a) {
				p.term(-1, "p_%d_%d_%d_%d", path.demand, j, i, a.direction)
			}
		}
	}
}

func (*splitFlows) whole(int, func(float64, []string)) {}

func (*splitFlows) binaries() {}
