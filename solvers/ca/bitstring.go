package ca

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// bitString is a candidate of Appendix B: bit i picks d0 or d1 for link i. It
// carries sums over its links, so that a changed copy is cheap to evaluate.
type bitString struct {
	words []uint64
	sums
	cost float64
}

// sums are Σ√(f·d), and the string's cost as a line in the level that is exact
// at the codec's reference level.
type sums struct{ roots, fixed, perLevel float64 }

// kink is the level at which a link, given that bit, crosses its breakpoint.
// From there on its cost falls below the line by weight per unit of level.
type kink struct {
	level, weight float64
	link          int32
	bit           uint64
}

// codec evaluates bit strings for one concave instance of two pieces.
type codec struct {
	in     *network.Instance
	budget float64
	slopes [][2]float64
	turn   []sums // at 2·link+bit: what setting the link to that bit adds
	zero   bitString
	kinks  []kink // by level
	origin int    // the first kink above the reference level

	cursor  int         // the kinks before it are marked in reached
	reached [2][]uint64 // by bit: links whose capacity has reached the breakpoint
}

func needTwoPieces(in *network.Instance, solver string) error {
	for i := range in.Links {
		if p := len(in.Links[i].Slopes); p > 2 {
			return fmt.Errorf("solver %s handles at most 2 pieces, but link %q has %d: use exact", solver, in.LinkName(i), p)
		}
	}
	return nil
}

func newCodec(in *network.Instance) *codec {
	n, words := len(in.Links), (len(in.Links)+63)/64
	c := &codec{in: in, budget: delayBudget(in), slopes: make([][2]float64, n), turn: make([]sums, 2*n)}
	c.zero.words, c.reached = make([]uint64, words), [2][]uint64{make([]uint64, words), make([]uint64, words)}
	d := make([]float64, n)
	methodA(in, d)
	iterate(in, d, realSlope)
	reference := levelOf(in, d) // good strings lie near it, with few kinks in between

	for i := range in.Links {
		l := &in.Links[i]
		c.slopes[i] = bothSlopes(l)
		var s [2]sums
		for bit, slope := range c.slopes[i] {
			spare := math.Sqrt(l.Flow / slope)
			k := kink{(l.Existing() - l.Flow) / spare, (c.slopes[i][0] - c.slopes[i][1]) * spare, int32(i), uint64(bit)}
			s[bit] = sums{spare * slope, c.slopes[i][0] * l.Flow, c.slopes[i][0] * spare}
			if k.weight == 0 {
				continue
			}
			if c.kinks = append(c.kinks, k); k.level <= reference {
				s[bit].fixed += k.weight * k.level
				s[bit].perLevel -= k.weight
				c.origin++
			}
		}
		c.zero.add(s[0])
		c.turn[2*i+1] = sums{s[1].roots - s[0].roots, s[1].fixed - s[0].fixed, s[1].perLevel - s[0].perLevel}
		c.turn[2*i] = sums{-c.turn[2*i+1].roots, -c.turn[2*i+1].fixed, -c.turn[2*i+1].perLevel}
	}
	slices.SortFunc(c.kinks, func(a, b kink) int { return cmp.Compare(a.level, b.level) })
	return c
}

// bothSlopes returns d0 and d1, which are equal on a link without existing capacity.
func bothSlopes(l *network.Link) [2]float64 {
	return [2]float64{price(l.Slopes[l.Piece(0)]), price(l.Slopes[len(l.Slopes)-1])}
}

func (s *sums) add(t sums) {
	s.roots, s.fixed, s.perLevel = s.roots+t.roots, s.fixed+t.fixed, s.perLevel+t.perLevel
}

func (s *bitString) copyFrom(other *bitString) {
	s.words, s.sums, s.cost = append(s.words[:0], other.words...), other.sums, other.cost
}

func (s *bitString) bit(link int) uint64 { return s.words[link/64] >> (link % 64) & 1 }

// setWord replaces 64 bits, in time proportional to those that change.
func (c *codec) setWord(s *bitString, w int, word uint64) {
	total := s.sums
	for changed := s.words[w] ^ word; changed != 0; changed &= changed - 1 {
		b := bits.TrailingZeros64(changed)
		total.add(c.turn[2*(64*w+b)+int(word>>b&1)])
	}
	s.words[w], s.sums = word, total
}

func (c *codec) flip(s *bitString, link int) {
	s.words[link/64] ^= 1 << (link % 64)
	s.add(c.turn[2*link+int(s.bit(link))])
}

func (c *codec) randomise(s *bitString, r *rng.Rand) {
	s.copyFrom(&c.zero)
	for w := range s.words {
		c.setWord(s, w, r.Uint64()>>max(0, 64*(w+1)-len(c.slopes)))
	}
}

// evaluate sets the fitness of Appendix B: Eq. 3 at the capacities of Eq. 7.
func (c *codec) evaluate(s *bitString) {
	level := s.roots / c.budget
	cost := s.fixed + s.perLevel*level
	for _, k := range c.kinks[c.origin:] {
		if k.level >= level {
			break
		}
		cost -= k.weight * (level - k.level) * float64(int64(1^k.bit^s.bit(int(k.link))))
	}
	for j := c.origin - 1; j >= 0 && c.kinks[j].level > level; j-- {
		k := &c.kinks[j]
		cost -= k.weight * (k.level - level) * float64(int64(1^k.bit^s.bit(int(k.link))))
	}
	s.cost = cost
}

// descend is CA_LM on a bit string, 64 links at a time. It returns the number of iterations.
func (c *codec) descend(s *bitString) (iterations int) {
	const maxIterations = 10_000
	for changed := true; changed && iterations < maxIterations; iterations++ {
		c.moveCursor(s.roots / c.budget)
		changed = false
		for w, word := range s.words {
			if next := word&c.reached[1][w] | ^word&c.reached[0][w]; next != word {
				c.setWord(s, w, next)
				changed = true
			}
		}
	}
	return iterations
}

func (c *codec) moveCursor(level float64) {
	toggle := func(k *kink) { c.reached[k.bit][k.link/64] ^= 1 << (k.link % 64) }
	for ; c.cursor < len(c.kinks) && c.kinks[c.cursor].level <= level; c.cursor++ {
		toggle(&c.kinks[c.cursor])
	}
	for ; c.cursor > 0 && c.kinks[c.cursor-1].level > level; c.cursor-- {
		toggle(&c.kinks[c.cursor-1])
	}
}

// design decodes a string the plain way.
func (c *codec) design(s *bitString) *network.Solution {
	d, sol := make([]float64, len(c.slopes)), &network.Solution{Capacities: make([]float64, len(c.slopes))}
	for i := range d {
		d[i] = c.slopes[i][s.bit(i)]
	}
	sol.Cost = squareRootDesign(c.in, d, sol.Capacities)
	return sol
}
