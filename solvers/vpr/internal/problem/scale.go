package problem

import "math"

// UnitPrices returns what a unit of load roughly costs on each link, if the
// traffic spreads evenly. None is zero, so they also serve as lengths. They
// steer heuristics, and prove nothing.
func (p *Problem) UnitPrices() []float64 {
	const (
		// concentration is how much more than an even share of the traffic a link in use carries.
		concentration = 2
		// leastShare of the mean price keeps paths short over links that are free.
		leastShare = 0.02
	)
	hops := math.Sqrt(float64(len(p.Out))) // of a typical path in a plane
	typical := min(p.Traffic, concentration*p.Traffic*hops/float64(len(p.Links)))
	prices, total := make([]float64, len(p.Links)), 0.0
	for i := range p.Links {
		if t := &p.Links[i]; typical > 0 {
			prices[i] = t.Usage.Cost(typical) / typical
			if free := t.Steps[0].Load; !math.IsInf(free, 1) {
				prices[i] += t.Rate(free + typical)
			}
		}
		total += prices[i]
	}
	least := leastShare * total / float64(len(prices))
	if total == 0 {
		least = 1
	}
	for i := range prices {
		prices[i] = max(prices[i], least)
	}
	return prices
}
