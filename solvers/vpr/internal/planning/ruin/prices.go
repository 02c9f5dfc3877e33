package ruin

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// temper is how one round of annealing behaves.
type temper struct {
	hot, cold  float64 // the first and last temperatures, in typical steps
	weight     float64 // the least price of excess, in unit prices
	toll       float64 // the least price of any load, in unit prices
	rise, fall float64 // what an epoch multiplies a link's pressure by, if it is overfull and if not
}

// tempers suit different networks, and which suits one cannot be told beforehand.
var tempers = []temper{
	// Stiff: nearly the true stairs, which gives good designs soonest.
	{hot: 0.1, cold: 0.01, weight: 4, toll: 0.1, rise: 1.4, fall: 0.98},
	// Fluid: for demands that are small beside the modules.
	{hot: 0.1, cold: 0.02, weight: 0.75, toll: 0.11, rise: 1.12, fall: 0.995},
	// Fine: for links with many modules each, where the last fraction of a percent is to gain.
	{hot: 0.07, cold: 0.03, weight: 0.5, toll: 0.025, rise: 1.15, fall: 0.992},
	// Hot: for demands that are about as large as the modules.
	{hot: 0.8, cold: 0.25, weight: 10, toll: 0.1, rise: 1.4, fall: 0.98},
	// Direct: short paths first, for links with a high usage price or large steps.
	{hot: 0.4, cold: 0.01, weight: 1.2, toll: 0.45, rise: 1.07, fall: 0.995},
}

const (
	// mostPressure lets the smallest excess outweigh a step, and keeps sums of prices exact enough.
	mostPressure = 1e9
	// settlingRise makes every link fit or grow within a few epochs.
	settlingRise = 2
	// contested is the pressure up to which a link's toll follows it, as its fourth
	// root. Paths then spare the links that are often overfull.
	contested = 100
)

// prices adapts what the links charge for load and for excess.
type prices struct {
	unit     []float64 // by link: halfway between its own unit price and the mean
	pressure []float64 // by link, from 1: the factor on the temper's weight
	temper   *temper
}

func newPrices(m *model.Model) *prices {
	p := &prices{unit: m.UnitPrices(), pressure: make([]float64, len(m.Links))}
	mean := 0.0
	for _, price := range p.unit {
		mean += price / float64(len(p.unit))
	}
	for i := range p.unit {
		p.unit[i] = (p.unit[i] + mean) / 2
	}
	return p
}

// begin sets the pressures so that no link is overfull yet.
func (p *prices) begin(l *layout.Layout, t *temper) {
	p.temper = t
	tolls := make([]float64, len(p.unit))
	for i := range int32(len(tolls)) {
		tolls[i], p.pressure[i] = t.toll*p.unit[i], 1
		if below, step, _ := l.Steps(i); below.Load >= 0 && !l.BeyondLimit(i) {
			rate := (step.Cost - below.Cost) / (l.LinkLoad(i) - below.Load)
			p.pressure[i] = min(max(1, rate/(t.weight*p.unit[i])), mostPressure)
		}
	}
	l.SetLeastTolls(tolls)
}

// adapt starts an epoch.
func (p *prices) adapt(l *layout.Layout, settle bool) {
	t := p.temper
	rise, fall := t.rise, t.fall
	if settle {
		rise, fall = settlingRise, 1
	}
	for i := range int32(len(p.pressure)) {
		if l.Overfull(i) {
			p.pressure[i] = min(p.pressure[i]*rise, mostPressure)
		} else {
			p.pressure[i] = max(p.pressure[i]*fall, 1)
		}
		toll := t.toll * p.unit[i] * math.Sqrt(math.Sqrt(min(p.pressure[i], contested)))
		l.SetPrices(i, t.weight*p.unit[i]*p.pressure[i], toll)
	}
	l.Recount()
}
