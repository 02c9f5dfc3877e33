// Package bitstring holds the candidates of Appendix B, in which bit i picks d0
// or d1 for link i, and evaluates, recombines and improves them quickly.
//
// At the level t = Σ√(f·d)/K, a link's capacity is f + t·√(f/d). Its cost is
// then linear in t, but for one kink where the capacity crosses the breakpoint.
// A string carries the sum of those lines as they are at a reference level, so
// a changed copy costs only the bits that change, and the kinks between the
// reference and its own level.
package bitstring

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/ca/internal/steps"
)

// String is a candidate.
type String struct {
	Cost  float64 // as last evaluated
	words []uint64
	sums
}

// sums are Σ√(f·d), and the cost as fixed + perLevel·t near the reference level.
type sums struct{ roots, fixed, perLevel float64 }

func (s sums) plus(t sums) sums {
	return sums{s.roots + t.roots, s.fixed + t.fixed, s.perLevel + t.perLevel}
}

func (s sums) minus(t sums) sums {
	return sums{s.roots - t.roots, s.fixed - t.fixed, s.perLevel - t.perLevel}
}

// CopyFrom makes the string equal to another.
func (s *String) CopyFrom(other *String) {
	s.words = append(s.words[:0], other.words...)
	s.sums = other.sums
	s.Cost = other.Cost
}

// Bit returns 0 if the link has d0, and 1 if it has d1.
func (s *String) Bit(link int) int { return int(s.words[uint(link)/64] >> (uint(link) % 64) & 1) }

// kink is the level at which a link, given that bit, crosses its breakpoint.
// From there on its cost falls below the line by weight per unit of level.
type kink struct {
	level, weight float64
	link, bit     int32
}

// Codec works on the strings of one concave instance of two pieces. It is not safe for concurrent use.
type Codec struct {
	in     *network.Instance
	budget float64
	slopes [][2]float64
	turn   []sums // at 2·link+bit: what setting the link to that bit adds
	zero   String
	kinks  []kink // by level
	origin int    // the first kink above the reference level

	cursor  int         // the kinks before it are marked in reached
	reached [2][]uint64 // by bit: links whose capacity has reached the breakpoint

	work int // in steps
}

// Work returns the steps taken since the last call.
func (c *Codec) Work() (work int) {
	work, c.work = c.work, 0
	return work
}

// New returns a codec that is fastest for strings near the reference level.
func New(in *network.Instance, reference float64) *Codec {
	n := len(in.Links)
	words := (n + 63) / 64
	c := &Codec{
		in:      in,
		budget:  squareroot.Budget(in),
		slopes:  make([][2]float64, n),
		turn:    make([]sums, 2*n),
		zero:    String{words: make([]uint64, words)},
		reached: [2][]uint64{make([]uint64, words), make([]uint64, words)},
	}
	for i := range in.Links {
		c.slopes[i] = squareroot.BothSlopes(&in.Links[i])
		atD0 := c.addLine(i, 0, reference)
		atD1 := c.addLine(i, 1, reference)
		c.zero.sums = c.zero.plus(atD0)
		c.turn[2*i] = atD0.minus(atD1)
		c.turn[2*i+1] = atD1.minus(atD0)
	}
	slices.SortFunc(c.kinks, func(a, b kink) int { return cmp.Compare(a.level, b.level) })
	c.work = steps.Sort * len(c.kinks)
	return c
}

// addLine lists the kink of a link with that bit, and returns its sums at the reference level.
func (c *Codec) addLine(link, bit int, reference float64) sums {
	l, d := &c.in.Links[link], c.slopes[link]
	spare := math.Sqrt(l.Flow / d[bit])
	s := sums{roots: spare * d[bit], fixed: d[0] * l.Flow, perLevel: d[0] * spare}
	k := kink{level: (l.Existing() - l.Flow) / spare, weight: (d[0] - d[1]) * spare, link: int32(link), bit: int32(bit)}
	if k.weight == 0 {
		return s
	}
	c.kinks = append(c.kinks, k)
	if k.level <= reference {
		s.fixed += k.weight * k.level
		s.perLevel -= k.weight
		c.origin++
	}
	return s
}

// setWord replaces 64 bits, in time proportional to those that change.
func (c *Codec) setWord(s *String, w int, word uint64) {
	total := s.sums
	c.work += steps.Call + steps.Bit*bits.OnesCount64(s.words[w]^word)
	for changed := s.words[w] ^ word; changed != 0; changed &= changed - 1 {
		b := bits.TrailingZeros64(changed)
		total = total.plus(c.turn[2*(64*w+b)+int(word>>b&1)])
	}
	s.words[w], s.sums = word, total
}

// Evaluate sets a string's cost: the fitness of Appendix B, its Eq. 3 at the capacities of its Eq. 7.
func (c *Codec) Evaluate(s *String) {
	level := s.roots / c.budget
	cost := s.fixed + s.perLevel*level
	// applies is 1 if the string has the kink's bit, and else 0: a branch here could not be predicted.
	applies := func(k *kink) float64 { return float64(1 ^ int(k.bit) ^ s.Bit(int(k.link))) }
	above, below := c.origin, c.origin-1
	for ; above < len(c.kinks) && c.kinks[above].level < level; above++ {
		k := &c.kinks[above]
		cost -= k.weight * (level - k.level) * applies(k)
	}
	for ; below >= 0 && c.kinks[below].level > level; below-- {
		k := &c.kinks[below]
		cost -= k.weight * (k.level - level) * applies(k)
	}
	s.Cost = cost
	c.work += steps.Call + steps.Kink*(above-below)
}

// Encode sets the bits that pick the slopes.
func (c *Codec) Encode(slopes []float64, s *String) {
	s.CopyFrom(&c.zero)
	for i, d := range slopes {
		if d != c.slopes[i][0] {
			c.Flip(s, i)
		}
	}
}

// Decode writes the slope that each bit picks.
func (c *Codec) Decode(s *String, slopes []float64) {
	for i := range slopes {
		slopes[i] = c.slopes[i][s.Bit(i)]
	}
}

// Design returns the string's design, computed the plain way.
func (c *Codec) Design(s *String) *network.Solution {
	slopes := make([]float64, len(c.slopes))
	c.Decode(s, slopes)
	return squareroot.Solution(c.in, slopes)
}
