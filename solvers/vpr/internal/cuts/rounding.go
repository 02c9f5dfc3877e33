package cuts

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/mip"
)

// rounding is the mixed-integer rounding of Σ aⱼyⱼ + s ≥ b, for integers y ≥ 0
// and a real s ≥ 0 (Nemhauser and Wolsey, 1990). With a divisor c, and f the
// part of b/c above the next lower integer, it gives
//
//	Σ G(aⱼ)yⱼ + s/(cf) ≥ ⌈b/c⌉,  G(a) = ⌊a/c⌋ + min(1, frac(a/c)/f).
//
// If no a is negative, no coefficient need exceed the right side.
type rounding struct {
	divisor, fraction float64
	least             float64 // the right side
	most              float64 // of a coefficient
}

func newRounding(need, divisor float64) rounding {
	least := math.Ceil(need / divisor)
	return rounding{divisor, need/divisor - (least - 1), least, least}
}

// counting gives every module the same weight.
func counting(weight float64) rounding {
	return rounding{divisor: math.SmallestNonzeroFloat32, fraction: 1, most: weight}
}

// of is G.
func (r rounding) of(a float64) float64 {
	const noise = 1e-13 // relative: mip.Shrink leaves room to ignore it
	quotient := a / r.divisor
	whole := math.Floor(quotient)
	if rest := quotient - whole; rest > noise*math.Abs(quotient) {
		whole += min(1, rest/r.fraction)
	}
	return min(whole, r.most)
}

// appendLink appends the rounded terms of what can be bought on a link. A chain
// is rounded by the capacity of each of its steps. Where the setup variable
// alone says more at the given values, it stands for the link.
func (r rounding) appendLink(terms []mip.Term, link *mip.Link, values []float64) []mip.Term {
	start := len(terms)
	capacity, before := 0.0, 0.0
	for _, t := range link.Whole.Terms {
		if !link.Chain {
			capacity, before = 0, 0
		}
		capacity += t.Value
		rounded := r.of(capacity)
		if rounded > before {
			terms = append(terms, mip.Term{Index: t.Index, Value: rounded - before})
			before = rounded
		}
	}
	if link.Setup >= 0 && r.most*values[link.Setup] < mip.Sum(terms[start:], values) {
		return append(terms[:start], mip.Term{Index: link.Setup, Value: r.most})
	}
	return terms
}

// appendDivisors adds the sizes below a need that are in use on a link, or else its smallest.
func appendDivisors(divisors []float64, link *mip.Link, need float64, values []float64) []float64 {
	const mostDivisors = 6 // catalogues have few sizes, unless each link has its own
	capacity := 0.0
	for i, t := range link.Whole.Terms {
		if !link.Chain {
			capacity = 0
		}
		capacity += t.Value
		useful := i == 0 || values[t.Index] > leastViolation
		if useful && capacity < need && len(divisors) < mostDivisors && !slices.Contains(divisors, capacity) {
			divisors = append(divisors, capacity)
		}
	}
	return divisors
}

// cover rounds the statement that some links together have a capacity.
type cover struct {
	kind     string // of the cuts that are being sought
	program  *mip.Program
	pool     *Pool
	values   []float64
	divisors []float64
	terms    []mip.Term
	work     int
}

// require pools those roundings of "the links hold this much" that the values
// violate or nearly so.
func (c *cover) require(links []int, traffic float64) {
	c.requireLifted(c.kind, links, traffic, nil, 0)
}

// requireLifted is require for the inequality of a [lifter], with so many loose nodes and their extra links.
func (c *cover) requireLifted(kind string, links []int, traffic float64, extra []int, loose int) {
	const nearly = 0.25 // rows this tight may add up to a violated one
	values := c.values
	need := traffic * mip.Shrink
	for _, i := range links {
		need -= c.program.Links[i].Whole.Base
	}
	if need <= 0 {
		return
	}
	c.divisors = append(c.divisors[:0], need)
	for _, i := range links {
		c.divisors = appendDivisors(c.divisors, &c.program.Links[i], need, values)
	}
	for _, divisor := range c.divisors {
		r := newRounding(need, divisor)
		c.terms = c.terms[:0]
		for _, i := range links {
			c.terms = r.appendLink(c.terms, &c.program.Links[i], values)
		}
		least := r.most
		for _, t := range c.terms {
			least = min(least, t.Value)
		}
		for _, i := range extra {
			c.terms = counting(least).appendLink(c.terms, &c.program.Links[i], values)
		}
		c.work += 4 * len(c.terms)
		if row := (mip.Row{Terms: c.terms, Least: r.least + least*float64(loose)}); row.Slack(values) < nearly {
			c.pool.add(kind, row)
		}
	}
}
