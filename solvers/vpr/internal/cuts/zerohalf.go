package cuts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/mip"
)

// zeroHalf finds {0, ½}-cuts (Caprara and Fischetti, 1996): a sum of rows with
// whole coefficients, halved and rounded up. If its right side is odd, it is
// violated by half of
//
//	1 − (the slack of the rows) − (the values of the variables with odd coefficients).
//
// Gaussian elimination modulo 2 finds sums in which the large variables are even
// (Koster, Zymolka and Kutschka, 2009). Sums of cut-set rows give the
// inequalities of partitions.
type zeroHalf struct {
	program *mip.Program
	pool    *Pool
	fixed   []mip.Row // the program's own rows and bounds on integer variables

	tight   []tightRow
	sums    []parity
	support []int // the positive integer variables, largest first
	place   []int // by variable: its place in support, or -1
	total   []float64
	memory  []uint64
}

type tightRow struct {
	*mip.Row
	slack float64
}

// parity is a sum of tight rows, modulo 2.
type parity struct {
	odd, rows []uint64 // sets of places in support and in tight
	oddSide   bool
	slack     float64
}

// mostLoss leaves a cut violated by a twentieth.
const mostLoss = 0.9

func newZeroHalf(p *mip.Program, pool *Pool) zeroHalf {
	h := zeroHalf{program: p, pool: pool, place: make([]int, len(p.Variables)), total: make([]float64, len(p.Variables))}
	for _, row := range p.Rows {
		if !slices.ContainsFunc(row.Terms, func(t mip.Term) bool { return !p.Variables[t.Index].Integer }) {
			h.fixed = append(h.fixed, row)
		}
	}
	for j, v := range p.Variables {
		if v.Integer {
			h.fixed = append(h.fixed, mip.Row{Terms: []mip.Term{{Index: j, Value: -1}}, Least: -v.Upper})
		}
	}
	return h
}

// search returns the work done.
func (h *zeroHalf) search(values []float64) int {
	const mostCuts = 50
	h.gather(values)
	h.reduceModulo2(values)
	work := h.pool.entries
	pivoted := make([]bool, len(h.sums))
	var found []tightRow
	for column := range h.support {
		pivot := -1
		for i := range h.sums {
			if !pivoted[i] && has(h.sums[i].odd, column) && (pivot < 0 || h.sums[i].slack < h.sums[pivot].slack) {
				pivot = i
			}
		}
		if pivot < 0 {
			continue
		}
		pivoted[pivot] = true
		for i := range h.sums {
			sum := &h.sums[i]
			if pivoted[i] || !has(sum.odd, column) {
				continue
			}
			h.add(sum, &h.sums[pivot])
			work += 4 * len(sum.rows)
			if loss := h.loss(sum, values); loss < mostLoss && len(found) < 4*mostCuts {
				row := h.halve(sum)
				found = append(found, tightRow{row, row.Slack(values) / math.Sqrt(float64(1+len(row.Terms)))})
				work += 2 * len(h.total)
			}
		}
		work += len(h.sums)
	}
	slices.SortStableFunc(found, bySlack)
	for _, cut := range found[:min(len(found), mostCuts)] {
		h.pool.add("zero-half", *cut.Row)
	}
	return work
}

func bySlack(a, b tightRow) int { return cmp.Compare(a.slack, b.slack) }

// gather lists the rows that are nearly tight once their coefficients are rounded up.
func (h *zeroHalf) gather(values []float64) {
	const rowsPerLink = 8 // elimination takes time in their square
	h.tight = h.tight[:0]
	consider := func(row *mip.Row) {
		slack := -row.Least
		for _, t := range row.Terms {
			slack += math.Ceil(t.Value) * values[t.Index]
		}
		// Of two rows that are equally tight, the shorter gives sparser cuts.
		const perTerm = 1e-5
		if slack < mostLoss && slack > -leastViolation {
			h.tight = append(h.tight, tightRow{row, max(slack, 0) + perTerm*float64(len(row.Terms))})
		}
	}
	for i := range h.fixed {
		consider(&h.fixed[i])
	}
	for i := range h.pool.cuts {
		consider(&h.pool.cuts[i].Row)
	}
	slices.SortStableFunc(h.tight, bySlack)
	h.tight = h.tight[:min(len(h.tight), rowsPerLink*len(h.program.Links))]
}

func (h *zeroHalf) reduceModulo2(values []float64) {
	h.support = h.support[:0]
	for j, v := range h.program.Variables {
		h.place[j] = -1
		if v.Integer && values[j] > leastViolation {
			h.support = append(h.support, j)
		}
	}
	slices.SortStableFunc(h.support, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	for at, j := range h.support {
		h.place[j] = at
	}
	oddWords, rowWords := len(h.support)/64+1, len(h.tight)/64+1
	h.memory = append(h.memory[:0], make([]uint64, len(h.tight)*(oddWords+rowWords))...)
	h.sums = h.sums[:0]
	for i, row := range h.tight {
		words := h.memory[i*(oddWords+rowWords):]
		sum := parity{words[:oddWords], words[oddWords:][:rowWords], isOdd(row.Least), row.slack}
		insert(sum.rows, i)
		for _, t := range row.Terms {
			if h.place[t.Index] >= 0 && isOdd(math.Ceil(t.Value)) {
				insert(sum.odd, h.place[t.Index])
			}
		}
		h.sums = append(h.sums, sum)
	}
}

func (h *zeroHalf) add(sum, other *parity) {
	for w, word := range other.odd {
		sum.odd[w] ^= word
	}
	for w, word := range other.rows {
		sum.rows[w] ^= word
	}
	sum.oddSide = sum.oddSide != other.oddSide
	sum.slack = 0
	for i := range elements(sum.rows) {
		sum.slack += h.tight[i].slack
	}
}

// loss returns what the formula takes from 1, or at least 1 if there is no cut.
func (h *zeroHalf) loss(sum *parity, values []float64) float64 {
	if !sum.oddSide {
		return 1
	}
	loss := sum.slack
	for at := range elements(sum.odd) {
		loss += values[h.support[at]]
		if loss >= 1 {
			break
		}
	}
	return loss
}

// halve returns the cut of a sum. Its numbers are whole, so the arithmetic is exact.
func (h *zeroHalf) halve(sum *parity) *mip.Row {
	clear(h.total)
	cut := &mip.Row{}
	for i := range elements(sum.rows) {
		cut.Least += h.tight[i].Least
		for _, t := range h.tight[i].Terms {
			h.total[t.Index] += math.Ceil(t.Value)
		}
	}
	cut.Least = math.Ceil(cut.Least / 2)
	for j, total := range h.total {
		if half := math.Ceil(total / 2); half != 0 {
			cut.Terms = append(cut.Terms, mip.Term{Index: j, Value: half})
		}
	}
	return cut
}

func isOdd(whole float64) bool { return int64(whole)&1 != 0 }

func has(set []uint64, i int) bool { return set[i/64]>>(i%64)&1 != 0 }

func insert(set []uint64, i int) { set[i/64] |= 1 << (i % 64) }

// elements yields the members of a set in order.
func elements(set []uint64) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for w, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(w*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
