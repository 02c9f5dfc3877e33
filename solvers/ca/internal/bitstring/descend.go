package bitstring

import "example.com/brownfield/solvers/ca/internal/steps"

// maxIterations only guards against a cycle that rounding causes: a descent takes a handful.
const maxIterations = 10_000

// Descend is CA_LM on a string, 64 links at a time. It returns the number of iterations.
func (c *Codec) Descend(s *String) (iterations int) {
	for changed := true; changed && iterations < maxIterations; iterations++ {
		c.moveCursor(s.roots / c.budget)
		c.work += steps.Call + steps.Word*len(s.words)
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

// moveCursor marks the links that have reached their breakpoints at a level.
func (c *Codec) moveCursor(level float64) {
	from := c.cursor
	toggle := func(k *kink) { c.reached[k.bit][k.link/64] ^= 1 << (k.link % 64) }
	for ; c.cursor < len(c.kinks) && c.kinks[c.cursor].level <= level; c.cursor++ {
		toggle(&c.kinks[c.cursor])
	}
	for ; c.cursor > 0 && c.kinks[c.cursor-1].level > level; c.cursor-- {
		toggle(&c.kinks[c.cursor-1])
	}
	c.work += steps.Kink * max(c.cursor-from, from-c.cursor)
}
