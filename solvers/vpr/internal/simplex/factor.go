package simplex

import (
	"math"
	"slices"
)

// smallestPivot is the least size of a pivot: below it the basis counts as singular.
const smallestPivot = 1e-10

// factoring is the scratch space of factor. A basic column is known by its
// position in the old head.
type factoring struct {
	rowCount, columnCount []int // entries in the part not yet pivoted
	rowSum                []int // sum of the positions in that part of a row, which names a last one
	rowStart, byRow       []int // the positions in each row
	rowOf                 []int // the row that a position is pivoted on, or -1
	owner                 []int // the variable that is pivoted on a row, or -1
	queue, last           []int
	nucleus               nucleus
}

// factor computes the inverse afresh, and returns the work done. It peels off
// column singletons and row singletons, which need no arithmetic, and leaves
// the rest to Gaussian elimination (Suhl and Suhl, 1990). Columns that make the
// basis singular are replaced by slacks.
func (p *Problem) factor() int {
	inv := &p.inverse
	f := &inv.factoring
	inv.etas = inv.etas[:0]
	inv.entries = inv.entries[:0]
	f.index(p)
	f.peelColumns(p)
	f.peelRows(p)
	work := f.nucleus.eliminate(p, f)
	for _, k := range slices.Backward(f.last) {
		inv.pushColumn(f.rowOf[k], p.columns[p.head[k]])
	}
	singular := false
	for k, j := range p.head {
		if f.rowOf[k] < 0 {
			p.place[j] = atLower
			singular = true
		}
	}
	for i, j := range f.owner {
		if j < 0 {
			j = p.slack[i]
			p.place[j] = basic
			p.weight[j] = 1
		}
		p.head[i] = j
	}
	if singular {
		return work + p.factor()
	}
	inv.fresh = len(inv.entries) + len(p.rows)
	inv.updates = 0
	p.factored = true
	const passes = 8 // over the entries of the basis
	return work + passes*inv.fresh
}

// filled returns s with length n and every element set to x.
func filled[T any](s []T, n int, x T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = x
	}
	return s
}

// zeroed returns s with length n and every element zero.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// index counts the basis by rows and by columns.
func (f *factoring) index(p *Problem) {
	m := len(p.rows)
	f.rowCount = zeroed(f.rowCount, m)
	f.rowSum = zeroed(f.rowSum, m)
	f.columnCount = zeroed(f.columnCount, m)
	f.rowStart = zeroed(f.rowStart, m+1)
	f.rowOf = filled(f.rowOf, m, -1)
	f.owner = filled(f.owner, m, -1)
	for k, j := range p.head {
		f.columnCount[k] = len(p.columns[j])
		for _, e := range p.columns[j] {
			f.rowCount[e.Index]++
			f.rowSum[e.Index] += k
		}
	}
	total := 0
	for i, count := range f.rowCount {
		total += count
		f.rowStart[i] = total
	}
	f.rowStart[m] = total
	f.byRow = zeroed(f.byRow, total)
	for k, j := range p.head {
		for _, e := range p.columns[j] {
			f.rowStart[e.Index]--
			f.byRow[f.rowStart[e.Index]] = k
		}
	}
}

// peelColumns pivots on columns with one entry left. They are solved for last.
func (f *factoring) peelColumns(p *Problem) {
	f.last = f.last[:0]
	f.queue = f.queue[:0]
	for k, count := range f.columnCount {
		if count == 1 {
			f.queue = append(f.queue, k)
		}
	}
	for len(f.queue) > 0 {
		k := pop(&f.queue)
		column := p.columns[p.head[k]]
		at := slices.IndexFunc(column, func(e Entry) bool { return f.owner[e.Index] < 0 })
		if at < 0 || math.Abs(column[at].Value) < smallestPivot {
			continue
		}
		i := column[at].Index
		f.rowOf[k] = i
		f.owner[i] = p.head[k]
		f.last = append(f.last, k)
		for _, other := range f.byRow[f.rowStart[i]:f.rowStart[i+1]] {
			f.columnCount[other]--
			if f.columnCount[other] == 1 {
				f.queue = append(f.queue, other)
			}
		}
	}
}

// peelRows pivots on rows with one entry left. They are solved for first.
func (f *factoring) peelRows(p *Problem) {
	for i, count := range f.rowCount {
		if count == 1 && f.owner[i] < 0 {
			f.queue = append(f.queue, i)
		}
	}
	for len(f.queue) > 0 {
		i := pop(&f.queue)
		if f.rowCount[i] != 1 {
			continue
		}
		k := f.rowSum[i]
		column := p.columns[p.head[k]]
		at := slices.IndexFunc(column, func(e Entry) bool { return e.Index == i })
		if math.Abs(column[at].Value) < smallestPivot {
			continue
		}
		f.rowOf[k] = i
		f.owner[i] = p.head[k]
		p.inverse.pushColumn(i, column)
		for _, e := range column {
			f.rowCount[e.Index]--
			f.rowSum[e.Index] -= k
			if f.rowCount[e.Index] == 1 && f.owner[e.Index] < 0 {
				f.queue = append(f.queue, e.Index)
			}
		}
	}
}
