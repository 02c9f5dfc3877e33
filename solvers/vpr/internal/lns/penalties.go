package lns

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// penalties adapts what the links charge for load and for excess.
type penalties struct {
	*Params
	unit     []float64 // by link: halfway between its own unit price and the mean
	pressure []float64 // by link, from 1: the factor on the profile's weight
	profile  *Profile
}

func newPenalties(m *problem.Problem, params *Params) *penalties {
	p := &penalties{Params: params, unit: m.UnitPrices(), pressure: make([]float64, len(m.Links))}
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
func (p *penalties) begin(l *loads.State, t *Profile) {
	p.profile = t
	tolls := make([]float64, len(p.unit))
	for i := range int32(len(tolls)) {
		tolls[i], p.pressure[i] = t.Toll*p.unit[i], 1
		if below, step, _ := l.Steps(i); below.Load >= 0 && !l.BeyondLimit(i) {
			rate := (step.Cost - below.Cost) / (l.LinkLoad(i) - below.Load)
			p.pressure[i] = min(max(1, rate/(t.Weight*p.unit[i])), p.MostPressure)
		}
	}
	l.SetLeastTolls(tolls)
}

// adapt starts an epoch.
func (p *penalties) adapt(l *loads.State, settle bool) {
	t := p.profile
	rise, fall := t.Rise, t.Fall
	if settle {
		rise, fall = p.SettlingRise, 1
	}
	for i := range int32(len(p.pressure)) {
		if l.Overfull(i) {
			p.pressure[i] = min(p.pressure[i]*rise, p.MostPressure)
		} else {
			p.pressure[i] = max(p.pressure[i]*fall, 1)
		}
		toll := t.Toll * p.unit[i] * math.Sqrt(math.Sqrt(min(p.pressure[i], p.Contested)))
		l.SetPrices(i, t.Weight*p.unit[i]*p.pressure[i], toll)
	}
	l.Recount()
}
