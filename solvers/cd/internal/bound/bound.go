// Package bound gives a lower bound on the cost of a part of a circuit
// network, link by link, so that a search can also prune by it.
//
// Let link i have x circuits at the cost q(x), and its own traffic a. Let it be
// offered M Erlangs in all, and lose m. Give each Erlang of overflow to it a price
// λ ≥ 0, and let Λ be the sum of the prices of the links that it overflows to.
// Every Erlang that is paid for is also received, so for any design and any prices
//
//	cost = Σ term(i),  term(i) = q(x) + Λ·m − λ·(M − a).
//
// The bound is the sum of the least terms that the links could have, each by
// itself: a Lagrangian relaxation of the overflow. It uses three facts.
//
//  1. Peaked traffic loses at least what Poisson traffic of the same mean does:
//     m ≥ p(M, x) = M·B(x, M). For the equivalent random method this follows by
//     induction on x. Its overflow obeys m' = A·m/(N + x+1 + m), which rises with m,
//     and Poisson's obeys p' = M·p/(x+1 + p). Now z ≥ 1 means (A − M)(M + 1) ≥ M·N,
//     and x + p ≥ M, so (A − M)(x+1 + p) ≥ M·N, which is m' ≥ p' for m = p.
//  2. B(x, M) rises with M and falls with x.
//  3. p(M, x) is convex in M (K. R. Krishnan, IEEE Transactions on Communications
//     38, 1990), so it lies above its tangents.
//
// It does not assume that a link loses less when its feeders get more circuits.
// Under the equivalent random method that is false, as the rest is more peaked.
package bound

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/internal/builtin"
)

// Bound is the relaxation at the best prices that were found.
type Bound struct {
	// Value is at most the cost of any feasible design, and +Inf if it shows that there is none.
	Value float64
	// Least holds the least term of each link. They add up to Value, and an allowance for rounding.
	Least []float64

	part    hierarchy.Part
	options [][]option
	prices  []float64 // λ
}

// The subgradient method, with Polyak's step.
const (
	mostRounds = 300
	patience   = 8    // rounds without a better bound, after which the step is halved
	leastScale = 1e-3 // of the step: the bound has then settled to about four digits
	momentum   = 0.7  // the share of the last direction that stays, against zigzags
)

// rounding is the share of a term's parts by which it may be off. At very high prices that could exceed the cost.
const rounding = 1e-12

// New looks for good prices, given the cost of some design. It returns nil if
// the part is too large, or if the meter stops before there is any bound.
func New(part hierarchy.Part, target float64, meter *builtin.Meter) *Bound {
	options := tabulate(part, meter)
	if options == nil {
		return nil
	}
	b := &Bound{part: part, options: options, prices: firstPrices(part)}
	if slices.ContainsFunc(options, func(o []option) bool { return len(o) == 0 }) {
		b.Value = math.Inf(1)
		return b
	}
	best, direction := Bound{Value: math.Inf(-1)}, make([]float64, len(part))
	for round, scale, stalled := 0, 1.0, 0; round < mostRounds && scale > leastScale; round++ {
		surplus := b.relax(meter)
		stalled++
		if b.Value > best.Value {
			best, stalled = *b, 0
		} else if stalled == patience {
			scale, stalled = scale/2, 0
		}
		if meter.Done() || b.Value >= target || !b.step(direction, surplus, scale*(target-b.Value)) {
			break
		}
	}
	return &best
}

// firstPrices takes an Erlang to need one new circuit, here or on the links behind.
func firstPrices(part hierarchy.Part) []float64 {
	prices := make([]float64, len(part))
	for i, l := range slices.Backward(part) {
		prices[i] = l.Slopes[len(l.Breakpoints)]
		if !l.Final() {
			prices[i] = min(prices[i], sumAt(prices, l.Next))
		}
	}
	return prices
}

func sumAt(values []float64, places []int) (sum float64) {
	for _, i := range places {
		sum += values[i]
	}
	return sum
}

// relax finds the least terms at the current prices. It returns the subgradient:
// for each link, the Erlangs that its feeders send less those that it takes.
func (b *Bound) relax(meter *builtin.Meter) []float64 {
	b.Value, b.Least = 0, make([]float64, len(b.part))
	surplus := make([]float64, len(b.part))
	for i, options := range b.options {
		terms := b.Terms(i)
		chosen, least := 0, math.Inf(1)
		for k := range options {
			if term := terms.of(&options[k]); term < least {
				chosen, least = k, term
			}
		}
		meter.Spend(len(options))
		b.Least[i] = least
		b.Value += least - rounding*(terms.earned+terms.paid)*b.part[i].Most
		surplus[i] -= options[chosen].offered - b.part[i].Traffic
		for _, next := range b.part[i].Next {
			surplus[next] += options[chosen].lost
		}
	}
	return surplus
}

// step moves the prices so as to gain about so much, and reports whether they can move.
func (b *Bound) step(direction, surplus []float64, gain float64) bool {
	norm := 0.0
	for i := range direction {
		direction[i] = momentum*direction[i] + surplus[i]
		if b.prices[i] == 0 {
			direction[i] = max(0, direction[i])
		}
		if direction[i] != 0 {
			norm += direction[i] * direction[i] / b.weight(i)
		}
	}
	const balanced = 1e-12 // every link takes what it is sent
	if norm < balanced {
		return false
	}
	b.prices = slices.Clone(b.prices) // the best bound may hold the old ones
	for i, d := range direction {
		b.prices[i] = max(0, b.prices[i]+gain/norm*d/b.weight(i))
	}
	return true
}

// weight slows the price of a link with much overflow, whose surplus is large for a small error.
func (b *Bound) weight(i int) float64 { return 1 + b.part[i].Most - b.part[i].Traffic }

// Terms computes the terms of one link.
type Terms struct {
	traffic float64 // a
	earned  float64 // λ
	paid    float64 // Λ
}

// Terms returns those of link i.
func (b *Bound) Terms(i int) Terms {
	return Terms{traffic: b.part[i].Traffic, earned: b.prices[i], paid: sumAt(b.prices, b.part[i].Next)}
}

// At returns the term of a link with that cost, which is offered and loses so many Erlangs.
func (t Terms) At(cost, offered, lost float64) float64 {
	return cost + t.paid*lost - t.earned*(offered-t.traffic)
}

func (t Terms) of(o *option) float64 { return t.At(o.cost, o.offered, o.lost) }

// Range holds the circuits that a high-usage link can have in a cheap design.
type Range struct {
	From, To float64 // To is +Inf if only the traffic limits it
	Count    float64 // about how many numbers that is
}

// Range returns the circuits that link i can have in a design that costs less than so much.
func (b *Bound) Range(i int, cost float64) Range {
	terms, most := b.Terms(i), b.Least[i]+cost-b.Value
	r := Range{From: math.Inf(1)}
	for k := range b.options[i] {
		if o := &b.options[i][k]; terms.of(o) <= most {
			r.From, r.To = min(r.From, o.from), max(r.To, o.to)
			r.Count = max(o.from, r.Count)
		}
	}
	r.Count = max(1, r.Count-r.From+1)
	return r
}
