package model

import (
	"cmp"
	"math"
	"slices"
)

const (
	// bundlesPerStep keeps bundles small enough to fill a step to a percent or so.
	bundlesPerStep = 30
	// leastShrinkage is how many times fewer the demands must become for bundles to pay.
	leastShrinkage = 2
)

// Bundles is a model in which tiny demands between the same nodes travel
// together. Its designs are designs of the original, but not the other way round.
type Bundles struct {
	Model *Model
	of    []int // each original demand's bundle; nil if nothing is bundled
}

// Bundled returns the bundles of a model, which may be just its demands.
func (m *Model) Bundled() *Bundles {
	most := m.narrowestStep() / bundlesPerStep
	type ends struct {
		from, to int32
		hops     int
	}
	open := map[ends]int{}
	var bundles []Demand
	of := make([]int, len(m.Demands))
	for k, d := range m.Demands {
		key := ends{d.From, d.To, d.Hops}
		if b, found := open[key]; found && bundles[b].Bandwidth+d.Bandwidth <= most {
			bundles[b].Bandwidth += d.Bandwidth
			of[k] = b
			continue
		}
		d.Index = len(bundles)
		open[key], of[k] = d.Index, d.Index
		bundles = append(bundles, d)
	}
	if leastShrinkage*len(bundles) > len(m.Demands) {
		return &Bundles{Model: m}
	}
	slices.SortStableFunc(bundles, func(a, b Demand) int { return cmp.Compare(b.Bandwidth, a.Bandwidth) })
	place := make([]int, len(bundles))
	for b := range bundles {
		place[bundles[b].Index] = b
	}
	for k := range of {
		of[k] = place[of[k]]
	}
	bundled := *m
	bundled.Demands = bundles
	return &Bundles{Model: &bundled, of: of}
}

// narrowestStep returns the least capacity that a link has or can add, or zero if all are continuous.
func (m *Model) narrowestStep() float64 {
	narrowest := math.Inf(1)
	for i := range m.Links {
		last := 0.0
		for _, step := range m.Links[i].Steps {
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
func (b *Bundles) Gather(design *Design) []Paths {
	if b.of == nil {
		return design.Paths
	}
	paths := make([]Paths, len(b.Model.Demands))
	for k, bundle := range slices.Backward(b.of) {
		paths[bundle] = design.Paths[k]
	}
	return paths
}

// Scatter gives each demand the paths of its bundle.
func (b *Bundles) Scatter(design *Design) *Design {
	if b.of == nil {
		return design
	}
	paths := make([]Paths, len(b.of))
	for k, bundle := range b.of {
		paths[k] = design.Paths[bundle]
	}
	return &Design{Paths: paths}
}
