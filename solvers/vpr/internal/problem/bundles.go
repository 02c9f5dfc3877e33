package problem

import (
	"math"
	"slices"
)

const (
	// bundlesPerStep keeps bundles small enough to fill a step to a percent or so.
	bundlesPerStep = 30
	// leastShrinkage is how many times fewer the demands must become for bundles to pay.
	leastShrinkage = 2
)

// Bundles is a problem in which tiny demands between the same nodes travel
// together. Its designs are designs of the original, but not the other way round.
type Bundles struct {
	Problem *Problem
	of      []int // each original demand's bundle; nil if nothing is bundled
}

// Bundled returns the bundles of a problem, which may be just its demands.
func (p *Problem) Bundled() *Bundles {
	most := p.narrowestStep() / bundlesPerStep
	type ends struct {
		from, to int32
		hops     int
		reach    float64
	}
	open := map[ends]int{}
	var bundles []Demand
	of := make([]int, len(p.Demands))
	for k, d := range p.Demands {
		key := ends{d.From, d.To, d.Hops, d.Reach}
		if b, found := open[key]; found && d.MoveCost+bundles[b].MoveCost == 0 && bundles[b].Bandwidth+d.Bandwidth <= most {
			bundles[b].Bandwidth += d.Bandwidth
			of[k] = b
			continue
		}
		d.Index = len(bundles)
		open[key], of[k] = d.Index, d.Index
		bundles = append(bundles, d)
	}
	if leastShrinkage*len(bundles) > len(p.Demands) {
		return &Bundles{Problem: p}
	}
	bundled, place := p.With(bundles), make([]int, len(bundles))
	for b, d := range bundled.Demands {
		place[d.Index] = b
	}
	for k := range of {
		of[k] = place[of[k]]
	}
	return &Bundles{Problem: bundled, of: of}
}

// With returns the problem with other demands of about the same total, which it sorts.
// They are not those of its instance, so the checker cannot price its designs.
func (p *Problem) With(demands []Demand) *Problem {
	other, net := *p, *p.Network
	other.Network, net.Demands = &net, demands
	net.sortDemands()
	return &other
}

// narrowestStep returns the least capacity that a link has or can add, or zero if all are continuous.
func (p *Problem) narrowestStep() float64 {
	narrowest := math.Inf(1)
	for i := range p.Links {
		last := 0.0
		for _, step := range p.Links[i].Steps {
			if step.Load > last {
				narrowest = min(narrowest, step.Load-last)
			}
			last = step.Load
		}
	}
	if math.IsInf(narrowest, 1) {
		return 0
	}
	return narrowest
}

// Gather gives each bundle the paths of its largest demand.
func (b *Bundles) Gather(paths []Paths) []Paths {
	if b.of == nil {
		return paths
	}
	gathered := make([]Paths, len(b.Problem.Demands))
	for k, bundle := range slices.Backward(b.of) {
		gathered[bundle] = paths[k]
	}
	return gathered
}

// Scatter gives each demand the paths of its bundle.
func (b *Bundles) Scatter(paths []Paths) []Paths {
	if b.of == nil {
		return paths
	}
	scattered := make([]Paths, len(b.of))
	for k, bundle := range b.of {
		scattered[k] = paths[bundle]
	}
	return scattered
}
