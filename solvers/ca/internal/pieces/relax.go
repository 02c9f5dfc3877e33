package pieces

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

const (
	// A bracket around the guess opens by this factor, which is then squared
	// each time: a child's level is near its parent's, and a wild guess still
	// takes few steps.
	firstFactor = 1.01
	maxFactor   = 1e20
	// Levels stay between these, so that their squares neither overflow nor vanish.
	minLevel = 1e-140
	maxLevel = 1e120
	// roundoff is the relative width at which a bracket cannot shrink.
	roundoff = 1e-15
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
	r := response{capacity: squareroot.Capacity(level, l.Flow, squareroot.Price(l.Slopes[piece])), piece: piece}
	if from, to := squareroot.Span(l, int(piece)); r.capacity <= from {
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

// relaxation is the Lagrangian dual of the delay limit, for links with flow
// (Everett, Operations Research 11, 1963). With the multiplier t²,
//
//	bound(t) = Σ over links of min over allowed C (D(C) + t²·f/(C−f)) − t²K.
//
// On one piece, the minimum is at f + t·√(f/d), held within the piece's ends.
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
	for factor := firstFactor; x.low == nil || x.high == nil; factor = min(factor*factor, maxFactor) {
		responses, delay := make([]response, len(links)), 0.0
		for i, l := range links {
			responses[i] = respond(l, pieces[i], guess)
			delay += responses[i].delay(l)
		}
		switch {
		case delay > budget && guess > maxLevel:
			return nil
		case delay > budget:
			x.low, lowLevel = responses, guess
			guess *= factor
		case guess < minLevel: // the pieces' starts already meet the limit
			x.low, lowLevel = responses, guess
			x.high, x.level = responses, guess
		default:
			x.high, x.level = responses, guess
			guess /= factor
		}
	}
	lowLevel = x.bisect(links, pieces, budget, lowLevel)
	x.bound = -x.level * x.level * budget
	for i, l := range links {
		x.low[i] = respondOnPiece(l, x.low[i].piece, lowLevel)
		x.high[i] = respondOnPiece(l, x.high[i].piece, x.level)
		x.bound += x.high[i].value(l, x.level)
	}
	return x
}

// bisect narrows the bracket from lowLevel to x.level, and returns its lower end.
func (x *relaxation) bisect(links []*network.Link, pieces []allowed, budget, lowLevel float64) float64 {
	open, middle := make([]int, len(links)), make([]response, len(links))
	for i := range open {
		open[i] = i
	}
	roots := 0.0 // the settled links that are not held have the delay roots/level
	for x.level > lowLevel*(1+roundoff) {
		kept := open[:0]
		for _, i := range open {
			switch l, r := links[i], x.high[i]; {
			case r.piece != x.low[i].piece || r.held != x.low[i].held:
				kept = append(kept, i)
			case r.held != 0:
				budget -= r.delay(l)
			default:
				roots += math.Sqrt(l.Flow * squareroot.Price(l.Slopes[r.piece]))
			}
		}
		open = kept
		if len(open) == 0 && budget > 0 {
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
