package graph

// Heap is a binary heap of numbered items, with the least key on top. The zero
// value is empty. Seeded results depend on the order in which it yields equal keys.
type Heap struct {
	entries []entry
	place   []int32 // by item: its index in entries; nil unless keys can be lowered
}

type entry struct {
	key  float64
	item int32
}

// NewHeap returns a heap for the items below a number, which also offers [Heap.Lower].
func NewHeap(items int) Heap {
	return Heap{entries: make([]entry, 0, items), place: make([]int32, items)}
}

// Len returns the number of items.
func (h *Heap) Len() int { return len(h.entries) }

// Clear removes every item.
func (h *Heap) Clear() { h.entries = h.entries[:0] }

// Push adds an item.
func (h *Heap) Push(item int32, key float64) {
	h.entries = append(h.entries, entry{})
	h.raise(int32(len(h.entries)-1), entry{key, item})
}

// Lower gives an item that is in the heap a smaller key.
func (h *Heap) Lower(item int32, key float64) { h.raise(h.place[item], entry{key, item}) }

func (h *Heap) raise(i int32, e entry) {
	entries, place := h.entries, h.place
	for i > 0 {
		above := (i - 1) / 2
		parent := entries[above]
		if parent.key <= e.key {
			break
		}
		entries[i] = parent
		if place != nil {
			place[parent.item] = i
		}
		i = above
	}
	entries[i] = e
	if place != nil {
		place[e.item] = i
	}
}

// Pop removes the item of least key, and returns both.
func (h *Heap) Pop() (item int32, key float64) {
	entries, place := h.entries, h.place
	top, last := entries[0], entries[len(entries)-1]
	entries = entries[:len(entries)-1]
	h.entries = entries
	if len(entries) == 0 {
		return top.item, top.key
	}
	i := 0
	for child := 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) && entries[child+1].key < entries[child].key {
			child++
		}
		if entries[child].key >= last.key {
			break
		}
		entries[i] = entries[child]
		if place != nil {
			place[entries[i].item] = int32(i)
		}
		i = child
	}
	entries[i] = last
	if place != nil {
		place[last.item] = int32(i)
	}
	return top.item, top.key
}
