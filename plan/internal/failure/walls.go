package failure

import "math/bits"

// walls remembers sets of nodes in which a search was shut in. Room only shrinks,
// so a demand that must leave such a set, and is larger than the room on every
// lane out of it, is lost without another search. In a full network most are.
type walls struct {
	inside []uint64 // by node: a bit for each set that holds it
	gates  [64][]int32
	widest [64]float64 // no gate of the set has more room
	next   int         // the set to replace
}

func (w *walls) forget() {
	clear(w.inside)
	w.next = 0
}

// add remembers the nodes that a search reached, in place of the oldest set.
func (w *walls) add(r *router) {
	set, bit := w.next, uint64(1)<<w.next
	w.next = (set + 1) % len(w.gates)
	for node := range w.inside {
		w.inside[node] &^= bit
	}
	w.gates[set], w.widest[set] = w.gates[set][:0], r.passedOver
	for _, node := range r.queue {
		w.inside[node] |= bit
	}
	for _, a := range r.tooFull {
		if w.inside[a.to]&bit == 0 {
			w.gates[set] = append(w.gates[set], a.lane)
		}
	}
}

// block reports whether a known set holds the stream in.
func (w *walls) block(st *stream, room []float64) bool {
	for sets := w.inside[st.from] &^ w.inside[st.to]; sets != 0; sets &= sets - 1 {
		set := bits.TrailingZeros64(sets)
		if w.widest[set] >= st.bandwidth {
			w.widest[set] = 0
			for _, lane := range w.gates[set] {
				w.widest[set] = max(w.widest[set], room[lane])
			}
		}
		if w.widest[set] < st.bandwidth {
			return true
		}
	}
	return false
}
