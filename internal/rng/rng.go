// Package rng is the project's only source of random numbers. Committed
// results depend on its streams, which a golden test pins.
package rng

import (
	"math/bits"
	"strconv"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/exp/rand" //nolint:staticcheck // Deprecated, but its frozen stream is what results depend on.
)

// Rand is a seeded stream. It is not safe for concurrent use.
type Rand struct{ source rand.PCGSource }

// New returns the stream of a seed.
func New(seed uint64) *Rand {
	r := &Rand{}
	r.source.Seed(seed)
	r.source.Seed(r.Uint64() ^ r.Uint64()<<1) // so that neighbouring seeds start far apart
	return r
}

// Derive returns the seed of the piece of work that the labels identify.
func Derive(seed uint64, labels ...string) uint64 {
	text := strconv.AppendUint(make([]byte, 0, 128), seed, 10)
	for _, label := range labels {
		text = append(append(text, 0), label...)
	}
	return xxhash.Sum64(text)
}

// Uint64 returns 64 random bits.
func (r *Rand) Uint64() uint64 { return r.source.Uint64() }

// Float returns a number in the open interval (0, 1).
func (r *Rand) Float() float64 { return (float64(int64(r.Uint64()>>12)) + 0.5) / (1 << 52) }

// Between returns a number between a and b.
func (r *Rand) Between(a, b float64) float64 {
	return a + float64((b-a)*r.Float()) // the conversion forbids a fused multiply-add, which only some processors have
}

// Intn returns an integer in [0, n).
func (r *Rand) Intn(n int) int {
	hi, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(hi)
}

// Perm returns the integers in [0, n) in random order.
func (r *Rand) Perm(n int) []int {
	p := make([]int, n)
	for i := range p {
		j := r.Intn(i + 1)
		p[i] = p[j]
		p[j] = i
	}
	return p
}
