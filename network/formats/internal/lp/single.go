package lp

import (
	"fmt"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// singlePaths routes each demand k as a binary flow x_k of one unit, and its
// backup as another, b_k. On each link i that the demand can avoid,
//
//	x_ki + b_ki ≤ 1
//
// where a variable without a direction is the sum of both. Dedicated protection
// loads those links with b too. Shared protection loads a lane with its spare
// capacity r, where for each failed link f
//
//	r ≥ Σ_k v_k·w_kf,  w_kf ≥ x_kf + (b_k on the lane) − 1
//
// Under dedicated protection against links alone, with no limit or move cost, the two paths need
// not be told apart. Then x_k is one flow of two units, which spares a solver the symmetry.
// The rows of the operations model are in operations.go.
type singlePaths struct {
	*arcs
	demands     []pathDemand
	failures    []graph.Failure // none without backups
	hasBackups  bool
	sharesSpare bool
}

type pathDemand struct {
	network.Demand
	index         int
	route, backup string       // names of flows; backup is empty if there is no such flow
	unavoidable   map[int]bool // links, once rows has found them
	severing      []int32      // the other failures that leave it no path
}

func newSinglePaths(a *arcs) *singlePaths {
	p := &singlePaths{arcs: a, hasBackups: a.in.Protection != network.Unprotected, sharesSpare: a.in.Protection == network.Shared}
	if p.hasBackups {
		p.failures = graph.Failures(a.in, a.in.Failures)
	}
	for _, k := range routed(a.in) {
		d := pathDemand{Demand: a.in.Demands[k], index: k, route: fmt.Sprint("x_", k)}
		if p.sharesSpare || p.hasBackups && (a.hopLimit(k) > 0 || a.lengthLimited(k) || p.paysToMove(k) || len(p.failures) > len(a.in.Links)) {
			d.backup = fmt.Sprint("b_", k)
		}
		p.demands = append(p.demands, d)
	}
	return p
}

func (d *pathDemand) flows() []string {
	if d.backup == "" {
		return []string{d.route}
	}
	return []string{d.route, d.backup}
}

func (p *singlePaths) legend() string {
	text := "\\ x_K_I_D: demand K uses link I in direction D, which is 0 from its start to its end\n"
	if p.hasBackups {
		text += "\\ b_K_I_D: its backup does; where a demand has no b, x holds both paths\n"
	}
	if p.sharesSpare {
		text += "\\ w_K_F_I_D: failure F moves demand K onto link I;  r_I_D: spare capacity\n"
	}
	return text + p.operationsLegend()
}

func (p *singlePaths) variables() (count float64) {
	links, others := float64(len(p.links)), float64(max(0, len(p.failures)-len(p.in.Links)))
	for _, d := range p.demands {
		count += float64(len(d.flows())*len(p.all)) + others
		if p.sharesSpare {
			count += links * (links - 1 + others) * float64(len(lanes(p.in)))
		}
	}
	return count
}

func (p *singlePaths) rows() {
	if p.hasBackups {
		p.findUnavoidable()
	}
	for _, d := range p.demands {
		p.pathRows(d)
		p.lengthRow(d)
		p.failureRows(d)
		p.moveRows(d)
	}
	if !p.sharesSpare {
		return
	}
	for _, i := range p.links {
		for failed := range p.failures {
			for _, lane := range lanes(p.in) {
				p.spareRows(failed, i, lane)
			}
		}
	}
}

func (p *singlePaths) findUnavoidable() {
	links, severing := p.in.Unavoidable(), graph.Severing(p.in, p.failures)
	for j := range p.demands {
		d := &p.demands[j]
		d.unavoidable, d.severing = map[int]bool{}, severing[d.index]
		for _, i := range links[d.index] {
			d.unavoidable[i] = true
		}
	}
}

func (p *singlePaths) pathRows(d pathDemand) {
	for _, flow := range d.flows() {
		if p.hasBackups && d.backup == "" {
			p.conserve(flow, map[int]float64{d.From: 2, d.To: -2}, d.unavoidable)
		} else {
			p.conserve(flow, map[int]float64{d.From: 1, d.To: -1}, nil)
		}
		if limit := p.hopLimit(d.index); limit > 0 {
			p.printf(" hops_%s:", flow)
			for _, i := range p.links {
				p.onLink(1, flow, i, p.directions)
			}
			p.printf(" <= %d\n", limit)
		}
	}
	for _, i := range p.links {
		if p.hasBackups && !d.unavoidable[i] {
			p.printf(" apart_%d_%d:", d.index, i)
			for _, flow := range d.flows() {
				p.onLink(1, flow, i, p.directions)
			}
			p.printf(" <= 1\n")
		}
	}
}

// spareRows makes room on a lane of link i for what a failure that spares it moves there.
func (p *singlePaths) spareRows(failed, i int, lane []int) {
	alone := failed < len(p.in.Links)
	if slices.Contains(p.failures[failed].Links, int32(i)) || alone && p.in.Links[failed].From == p.in.Links[failed].To || p.err != nil {
		return
	}
	place := fmt.Sprintf("%d_%d_%d", failed, i, lane[0])
	var movable []*pathDemand
	for j := range p.demands {
		d := &p.demands[j]
		if d.unavoidable[failed] || d.unavoidable[i] || slices.Contains(d.severing, int32(failed)) {
			continue
		}
		movable = append(movable, d)
		p.printf(" moves_%[1]d_%[2]s: w_%[1]d_%[2]s", d.index, place)
		if alone {
			p.onLink(-1, d.route, failed, p.directions)
		} else {
			p.term(-1, "g_%d_%d", d.index, failed)
		}
		p.onLink(-1, d.backup, i, lane)
		p.printf(" >= -1\n")
	}
	p.printf(" spare_%s: r_%d_%d", place, i, lane[0])
	for _, d := range movable {
		p.term(-d.Bandwidth, "w_%d_%s", d.index, place)
	}
	p.printf(" >= 0\n")
}

func (p *singlePaths) subtractLoad(i int, lane []int) {
	for _, d := range p.demands {
		p.onLink(-d.Bandwidth, d.route, i, lane)
		if d.backup != "" && !p.sharesSpare && !d.unavoidable[i] {
			p.onLink(-d.Bandwidth, d.backup, i, lane)
		}
	}
	if p.sharesSpare {
		p.term(-1, "r_%d_%d", i, lane[0])
	}
}

func (p *singlePaths) whole(i int, write func(float64, []string)) {
	for _, d := range p.demands {
		if d.unavoidable[i] {
			write(d.Bandwidth, []string{d.route})
		} else {
			write(d.Bandwidth, d.flows())
		}
	}
}

func (p *singlePaths) binaries() {
	for _, d := range p.demands {
		if p.paysToMove(d.index) {
			p.printf(" v_%d\n", d.index)
		}
		for _, flow := range d.flows() {
			for _, each := range p.all {
				p.printf(" %s_%d_%d\n", flow, each.link, each.direction)
			}
		}
	}
}
