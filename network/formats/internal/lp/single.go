package lp

import (
	"fmt"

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
// Under dedicated protection without a hop limit, the two paths need not be told
// apart. Then x_k is one flow of two units, which spares a solver the symmetry.
type singlePaths struct {
	*arcs
	demands     []pathDemand
	hasBackups  bool
	sharesSpare bool
}

type pathDemand struct {
	network.Demand
	index         int
	route, backup string       // names of flows; backup is empty if there is no such flow
	unavoidable   map[int]bool // links, once rows has found them
}

func newSinglePaths(a *arcs) *singlePaths {
	p := &singlePaths{arcs: a, hasBackups: a.in.Protection != network.Unprotected, sharesSpare: a.in.Protection == network.Shared}
	for _, k := range routed(a.in) {
		d := pathDemand{Demand: a.in.Demands[k], index: k, route: fmt.Sprint("x_", k)}
		if p.sharesSpare || p.hasBackups && a.hopLimit(k) > 0 {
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
		text += "\\ w_K_F_I_D: the failure of link F moves demand K onto link I;  r_I_D: spare capacity\n"
	}
	return text
}

func (p *singlePaths) variables() (count float64) {
	links := float64(len(p.links))
	for _, d := range p.demands {
		count += float64(len(d.flows()) * len(p.all))
		if p.sharesSpare {
			count += links * (links - 1) * float64(len(lanes(p.in)))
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
	}
	if !p.sharesSpare {
		return
	}
	for _, i := range p.links {
		for _, failed := range p.links {
			for _, lane := range lanes(p.in) {
				p.spareRows(failed, i, lane)
			}
		}
	}
}

func (p *singlePaths) findUnavoidable() {
	links := p.in.Unavoidable()
	for j := range p.demands {
		d := &p.demands[j]
		d.unavoidable = map[int]bool{}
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

// spareRows makes room on a lane of link i for what the failure of another link moves there.
func (p *singlePaths) spareRows(failed, i int, lane []int) {
	if failed == i || p.err != nil {
		return
	}
	place := fmt.Sprintf("%d_%d_%d", failed, i, lane[0])
	var movable []*pathDemand
	for j := range p.demands {
		d := &p.demands[j]
		if d.unavoidable[failed] || d.unavoidable[i] {
			continue
		}
		movable = append(movable, d)
		p.printf(" moves_%[1]d_%[2]s: w_%[1]d_%[2]s", d.index, place)
		p.onLink(-1, d.route, failed, p.directions)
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
		for _, flow := range d.flows() {
			for _, each := range p.all {
				p.printf(" %s_%d_%d\n", flow, each.link, each.direction)
			}
		}
	}
}
