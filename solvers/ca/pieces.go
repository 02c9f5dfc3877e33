package ca

import (
	"math"

	"example.com/brownfield/network"
)

// allowed is a link's range of pieces, both ends included.
type allowed struct{ from, to uint8 }

// response is the capacity that minimises a link's cost plus t² times its delay.
type response struct {
	capacity float64
	piece    uint8
	held     int8 // −1 or +1 at the start or end of the piece, else 0
}

func respondOnPiece(l *network.Link, piece uint8, level float64) response {
	r := response{capacity: capacityAt(level, l.Flow, price(l.Slopes[piece])), piece: piece}
	if from, to := span(l, int(piece)); r.capacity <= from {
		r.capacity, r.held = from, -1
	} else if r.capacity >= to {
		r.capacity, r.held = to, 1
	}
	return r
}

func (r response) delay(l *network.Link) float64 { return l.Flow / (r.capacity - l.Flow) }

func (r response) value(l *network.Link, level float64) float64 {
	return l.Cost(r.capacity) + level*level*r.delay(l)
}

func respond(l *network.Link, pieces allowed, level float64) response {
	best := respondOnPiece(l, pieces.from, level)
	for k := pieces.from + 1; k <= pieces.to; k++ {
		r := respondOnPiece(l, k, level)
		// Past a piece's end, the next is at least as good; comparing would only compare rounding.
		if best.held == 1 && best.piece == k-1 || r.held != -1 && r.value(l, level) < best.value(l, level) {
			best = r
		}
	}
	return best
}

// relaxation is the Lagrangian dual of the delay limit, for links with flow.
// The responses just below and at the best level differ only where a link's
// capacity jumps over a concave bend, and those at the level are feasible.
type relaxation struct {
	level, bound float64
	low, high    []response
}

// relax finds the level by bisection, visiting only the links that respond
// differently at the bracket's ends. It returns nil if the pieces are infeasible.
func relax(links []*network.Link, pieces []allowed, budget, guess float64) *relaxation {
	x := &relaxation{}
	var lowLevel float64
	for factor := 1.01; x.low == nil || x.high == nil; factor = min(factor*factor, 1e20) {
		responses, delay := make([]response, len(links)), 0.0
		for i, l := range links {
			responses[i] = respond(l, pieces[i], guess)
			delay += responses[i].delay(l)
		}
		switch {
		case delay > budget && guess > 1e120:
			return nil
		case delay > budget:
			x.low, lowLevel, guess = responses, guess, guess*factor
		case guess < 1e-140: // the pieces' starts already meet the limit
			x.low, x.high, lowLevel, x.level = responses, responses, guess, guess
		default:
			x.high, x.level, guess = responses, guess, guess/factor
		}
	}
	lowLevel = x.bisect(links, pieces, budget, lowLevel)
	x.bound = -x.level * x.level * budget
	for i, l := range links {
		x.low[i], x.high[i] = respondOnPiece(l, x.low[i].piece, lowLevel), respondOnPiece(l, x.high[i].piece, x.level)
		x.bound += x.high[i].value(l, x.level)
	}
	return x
}

func (x *relaxation) bisect(links []*network.Link, pieces []allowed, budget, lowLevel float64) float64 {
	open, middle := make([]int, len(links)), make([]response, len(links))
	for i := range open {
		open[i] = i
	}
	roots := 0.0 // the settled links that are not held have the delay roots/level
	for x.level > lowLevel*(1+1e-15) {
		kept := open[:0]
		for _, i := range open {
			switch l, r := links[i], x.high[i]; {
			case r.piece != x.low[i].piece || r.held != x.low[i].held:
				kept = append(kept, i)
			case r.held != 0:
				budget -= r.delay(l)
			default:
				roots += math.Sqrt(l.Flow * price(l.Slopes[r.piece]))
			}
		}
		if open = kept; len(open) == 0 && budget > 0 {
			x.level = min(max(roots/budget, lowLevel), x.level)
			return x.level
		}
		level := math.Sqrt(lowLevel) * math.Sqrt(x.level)
		if level <= lowLevel || level >= x.level {
			break
		}
		delay := roots / level
		for _, i := range open {
			middle[i] = respond(links[i], pieces[i], level)
			delay += middle[i].delay(links[i])
		}
		side := x.high
		if delay > budget {
			side, lowLevel = x.low, level
		} else {
			x.level = level
		}
		for _, i := range open {
			side[i] = middle[i]
		}
	}
	return lowLevel
}
