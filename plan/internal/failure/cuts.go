package failure

import "math/bits"

// fullCuts remembers sets of nodes in which a search was shut in. Room only shrinks,
// so a demand that must leave such a set, and is larger than the room on every
// lane out of it, is lost without another search. In a full network most are.
type fullCuts struct {
	inside []uint64 // by node: a bit for each set that holds it
	gates  [64][]int32
	widest [64]float64 // no gate of the set has more room
	next   int         // the set to replace
}

func (c *fullCuts) forget() {
	clear(c.inside)
	c.next = 0
}

// add remembers the nodes that a search reached, in place of the oldest set.
func (c *fullCuts) add(r *router) {
	set, bit := c.next, uint64(1)<<c.next
	c.next = (set + 1) % len(c.gates)
	for node := range c.inside {
		c.inside[node] &^= bit
	}
	c.gates[set], c.widest[set] = c.gates[set][:0], r.passedOver
	for _, node := range r.queue {
		c.inside[node] |= bit
	}
	for _, a := range r.tooFull {
		if c.inside[a.to]&bit == 0 {
			c.gates[set] = append(c.gates[set], a.lane)
		}
	}
}

// block reports whether a known set holds the stream in.
func (c *fullCuts) block(st *stream, room []float64) bool {
	for sets := c.inside[st.from] &^ c.inside[st.to]; sets != 0; sets &= sets - 1 {
		set := bits.TrailingZeros64(sets)
		if c.widest[set] >= st.bandwidth {
			c.widest[set] = 0
			for _, lane := range c.gates[set] {
				c.widest[set] = max(c.widest[set], room[lane])
			}
		}
		if c.widest[set] < st.bandwidth {
			return true
		}
	}
	return false
}
