package simplex

import (
	"math"
	"math/bits"
	"slices"
)

// nucleus is the part of the basis that is not triangular. Its values are held
// in a square array and its pattern in bit sets, so fill-in needs no memory
// management, and the arithmetic still touches only the nonzeros.
type nucleus struct {
	size, words           int
	rows, positions       []int // in the whole basis
	local                 []int // by row of the basis: its row here, or -1
	values                []float64
	inRow, inColumn       []uint64
	rowCount, columnCount []int
	open                  []int // columns not yet pivoted
	pivots                []pivot
	above                 [][]Entry // by column: its part of the upper factor
	down, across          []int
}

type pivot struct {
	row, column int
	value       float64
}

// eliminate appends the nucleus's LU factors to the inverse, and returns the work done.
func (n *nucleus) eliminate(p *Problem, f *factoring) int {
	n.load(p, f)
	work := n.size * n.size
	inv := &p.inverse
	for len(n.open) > 0 {
		c := n.takeSparsestColumn()
		n.down = members(n.down, n.column(c))
		r := n.pivotRow(c)
		if r < 0 {
			n.discard(c)
			continue
		}
		f.rowOf[n.positions[c]] = n.rows[r]
		f.owner[n.rows[r]] = p.head[n.positions[c]]
		n.pivotOn(r, c, inv)
		work += (len(n.down) + n.words) * (len(n.across) + n.words)
	}
	for _, pivot := range slices.Backward(n.pivots) {
		inv.entries = append(inv.entries, n.above[pivot.column]...)
		inv.seal(n.rows[pivot.row], pivot.value)
	}
	return work
}

func (n *nucleus) row(r int) []uint64    { return n.inRow[r*n.words:][:n.words] }
func (n *nucleus) column(c int) []uint64 { return n.inColumn[c*n.words:][:n.words] }

func (n *nucleus) load(p *Problem, f *factoring) {
	n.rows, n.positions = n.rows[:0], n.positions[:0]
	n.open, n.pivots = n.open[:0], n.pivots[:0]
	n.local = filled(n.local, len(p.rows), -1)
	for i := range p.rows {
		if f.owner[i] < 0 {
			n.local[i] = len(n.rows)
			n.rows = append(n.rows, i)
		}
		if f.rowOf[i] < 0 {
			n.positions = append(n.positions, i)
		}
	}
	n.size = len(n.rows)
	n.words = (n.size + 63) / 64
	n.values = zeroed(n.values, n.size*n.size)
	n.inRow = zeroed(n.inRow, n.size*n.words)
	n.inColumn = zeroed(n.inColumn, n.size*n.words)
	n.rowCount = zeroed(n.rowCount, n.size)
	n.columnCount = zeroed(n.columnCount, n.size)
	for len(n.above) < n.size {
		n.above = append(n.above, nil)
	}
	for c, k := range n.positions {
		n.open = append(n.open, c)
		n.above[c] = n.above[c][:0]
		for _, e := range p.columns[p.head[k]] {
			r := n.local[e.Index]
			if r < 0 {
				n.above[c] = append(n.above[c], e)
				continue
			}
			n.values[r*n.size+c] = e.Value
			toggle(n.row(r), c)
			toggle(n.column(c), r)
			n.rowCount[r]++
			n.columnCount[c]++
		}
	}
}

func (n *nucleus) takeSparsestColumn() int {
	best, fewest := 0, math.MaxInt
	for at, c := range n.open {
		if n.columnCount[c] < fewest {
			best, fewest = at, n.columnCount[c]
		}
	}
	c := n.open[best]
	n.open[best] = n.open[len(n.open)-1]
	pop(&n.open)
	return c
}

// pivotRow returns the sparsest row whose entry in column c is large enough, or -1.
func (n *nucleus) pivotRow(c int) int {
	const threshold = 0.1 // of the largest entry: the usual trade of stability for sparsity
	largest := 0.0
	for _, r := range n.down {
		largest = max(largest, math.Abs(n.values[r*n.size+c]))
	}
	least := max(threshold*largest, smallestPivot)
	best := -1
	for _, r := range n.down {
		if math.Abs(n.values[r*n.size+c]) >= least && (best < 0 || n.rowCount[r] < n.rowCount[best]) {
			best = r
		}
	}
	return best
}

// discard takes column c, whose rows are in down, out of the pattern.
func (n *nucleus) discard(c int) {
	for _, r := range n.down {
		toggle(n.row(r), c)
	}
}

// pivotOn clears column c, whose rows are in down, with row r.
func (n *nucleus) pivotOn(r, c int, inv *inverse) {
	source := n.values[r*n.size:][:n.size]
	n.pivots = append(n.pivots, pivot{r, c, source[c]})
	n.discard(c)
	n.across = members(n.across, n.row(r))
	for _, i := range n.down {
		if i == r {
			continue
		}
		target := n.values[i*n.size:][:n.size]
		multiple := target[c] / source[c]
		n.rowCount[i] = unite(n.row(i), n.row(r))
		if math.Abs(multiple) < negligible {
			continue
		}
		inv.entries = append(inv.entries, Entry{n.rows[i], multiple})
		for _, j := range n.across {
			target[j] -= multiple * source[j]
		}
	}
	inv.seal(n.rows[r], 1)
	for _, j := range n.across {
		n.columnCount[j] = unite(n.column(j), n.column(c)) - 1
		toggle(n.column(j), r)
		if math.Abs(source[j]) >= negligible {
			n.above[j] = append(n.above[j], Entry{n.rows[r], source[j]})
		}
	}
}

func toggle(set []uint64, i int) { set[i/64] ^= 1 << (i % 64) }

// unite adds other to set, and returns the new size of set.
func unite(set, other []uint64) int {
	size := 0
	for w := range set {
		set[w] |= other[w]
		size += bits.OnesCount64(set[w])
	}
	return size
}

// members lists a set, in the memory of list.
func members(list []int, set []uint64) []int {
	list = list[:0]
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			list = append(list, w*64+bits.TrailingZeros64(word))
		}
	}
	return list
}
