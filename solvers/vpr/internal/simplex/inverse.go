package simplex

import (
	"math"
	"slices"
)

// negligible is the size below which a computed number is taken for rounding noise.
const negligible = 1e-14

// inverse is the inverse of the basis in product form (Dantzig and
// Orchard-Hays, 1954): a sequence of elementary matrices. The triangular
// factors and the later updates all have this one form.
type inverse struct {
	etas    []eta
	entries []Entry
	// fresh is the number of entries just after factoring, and updates the
	// number of pivots since.
	fresh, updates int

	factoring factoring
}

// eta divides one row by a pivot, and subtracts multiples of it from others.
type eta struct {
	row, from, to int32
	reciprocal    float64
}

// seal makes an eta of the entries that were appended since the last one.
func (inv *inverse) seal(row int, pivot float64) {
	var from int32
	if len(inv.etas) > 0 {
		from = inv.etas[len(inv.etas)-1].to
	}
	to := int32(len(inv.entries))
	if from < to || pivot != 1 {
		inv.etas = append(inv.etas, eta{int32(row), from, to, 1 / pivot})
	}
}

// pushColumn appends the eta that pivots a column on a row.
func (inv *inverse) pushColumn(row int, column []Entry) {
	var pivot float64
	for _, e := range column {
		if e.Index == row {
			pivot = e.Value
		} else {
			inv.entries = append(inv.entries, e)
		}
	}
	inv.seal(row, pivot)
}

// forward replaces v by B⁻¹v.
func (inv *inverse) forward(v []float64) {
	entries := inv.entries
	for _, eta := range inv.etas {
		x := v[eta.row]
		if x == 0 {
			continue
		}
		if math.Abs(x) < negligible {
			v[eta.row] = 0
			continue
		}
		x *= eta.reciprocal
		v[eta.row] = x
		for _, e := range entries[eta.from:eta.to] {
			v[e.Index] -= e.Value * x
		}
	}
}

// backward replaces v by vB⁻¹.
func (inv *inverse) backward(v []float64) {
	entries := inv.entries
	for _, eta := range slices.Backward(inv.etas) {
		x := v[eta.row]
		for _, e := range entries[eta.from:eta.to] {
			x -= e.Value * v[e.Index]
		}
		v[eta.row] = x * eta.reciprocal
	}
}

// stale reports whether factoring afresh would pay.
func (inv *inverse) stale() bool {
	const (
		mostUpdates = 100 // rounding errors grow with each
		growth      = 2   // factoring costs about as much as ten solves
		allowance   = 300 // entries; the fixed cost of factoring a tiny basis
	)
	return inv.updates >= mostUpdates || len(inv.entries) > (1+growth)*inv.fresh+allowance
}
