package bitstring

import (
	"math"
	"math/bits"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/ca/internal/steps"
)

// Randomise sets each bit by a coin flip.
func (c *Codec) Randomise(s *String, r *rng.Rand) {
	s.CopyFrom(&c.zero)
	for w := range s.words {
		unused := max(0, 64*(w+1)-len(c.slopes))
		c.setWord(s, w, r.Uint64()>>unused)
	}
}

// Flip gives a link its other slope.
func (c *Codec) Flip(s *String, link int) {
	s.words[uint(link)/64] ^= 1 << (uint(link) % 64)
	s.sums = s.plus(c.turn[2*link+s.Bit(link)])
}

// Crossover is uniform: where a random mask is set, the children swap parents.
func (c *Codec) Crossover(father, mother, first, second *String, r *rng.Rand) {
	first.CopyFrom(father)
	second.CopyFrom(mother)
	firstSums, secondSums := first.sums, second.sums
	work := steps.Call + steps.Word*len(mother.words)
	for w, word := range mother.words {
		differ := word ^ father.words[w]
		if differ == 0 {
			continue
		}
		swapped := differ & r.Uint64()
		work += steps.Call + steps.Bit*bits.OnesCount64(swapped)
		first.words[w] ^= swapped
		second.words[w] ^= swapped
		for turn := c.turn[2*64*w:]; swapped != 0; swapped &= swapped - 1 {
			b := uint(bits.TrailingZeros64(swapped)) % 64
			toMother := turn[2*b+uint(word>>b&1)]
			firstSums = firstSums.plus(toMother)
			secondSums = secondSums.minus(toMother)
		}
	}
	first.sums, second.sums = firstSums, secondSums
	c.work += work
}

// buckets divide (0, 1) so finely that at a rate of 0.01 one draw in fifteen
// needs a logarithm, while their table stays in the fastest cache.
const buckets = 1 << 13

// Mutation flips each bit with one probability p. It draws the number of bits
// before the next flip, which is ⌊ln u / ln(1−p)⌋ for a uniform u.
type Mutation struct {
	perLog float64
	skips  [buckets]int16 // that number for every u of a bucket, or −1 if it varies
}

// NewMutation takes a probability above 0 and below 1.
func NewMutation(rate float64) *Mutation {
	m := &Mutation{perLog: 1 / math.Log1p(-rate)}
	atStart := math.MaxInt
	for i := range m.skips {
		atEnd := m.skipAt(float64(i+1) / buckets)
		m.skips[i] = -1
		if atStart == atEnd && atEnd <= math.MaxInt16 {
			m.skips[i] = int16(atEnd)
		}
		atStart = atEnd
	}
	return m
}

func (m *Mutation) skipAt(u float64) int { return int(math.Log(u) * m.perLog) }

// Mutate applies a mutation to a string.
func (c *Codec) Mutate(s *String, m *Mutation, r *rng.Rand) {
	for link := 0; ; link++ {
		u := r.Float()
		skip := int(m.skips[int(u*buckets)])
		c.work += steps.Mutation
		if skip < 0 {
			c.work += steps.Log
			skip = m.skipAt(u)
		}
		link += skip
		if link >= len(c.slopes) {
			return
		}
		c.Flip(s, link)
	}
}
