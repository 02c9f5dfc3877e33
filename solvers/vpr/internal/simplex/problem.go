// Package simplex solves sparse linear programs whose columns are all bounded,
// by the dual simplex method. It is made for branch-and-cut-and-price: bounds,
// rows and columns may change between solves, and each solve starts from the
// basis of the last. Nothing here knows about networks.
//
// Tolerances are absolute, so callers scale their coefficients to about 1. The
// answers are not certificates: a caller that needs a safe bound recomputes it
// from [Problem.Duals].
package simplex

import (
	"math"
	"slices"
)

// Entry is a coefficient. Index names a row within a column, and a column
// within a row.
type Entry struct {
	Index int
	Value float64
}

// place says where a variable is with respect to the basis.
type place int8

const (
	atUpper place = -1
	basic   place = 0
	atLower place = 1
)

// Problem is min c·x subject to lower ≤ Ax ≤ upper and bounds on x. The zero
// value is an empty problem. Rows and columns keep their numbers until they are
// dropped, and the numbers are then used again.
//
// Row i is stored as a·x + s = 0, with a slack s that is a variable like the
// columns and shares their numbering.
type Problem struct {
	// By variable.
	columns      [][]Entry
	cost         []float64
	lower, upper []float64
	isSlack      []bool
	place        []place
	value        []float64 // of those outside the basis, and of all after a solve
	lean         []float64 // the direction of the perturbation
	working      []float64 // the cost, perturbed and shifted
	reduced      []float64
	weight       []float64 // squared norm of the variable's row of the inverse basis

	// By row.
	rows  [][]Entry
	slack []int
	head  []int // the basic variable that is pivoted on this row
	duals []float64

	freeRows, freeColumns []int
	nonzeros              int

	inverse  inverse
	factored bool
	pivoting pivoting

	// Perturbation is the scale of the small fixed amounts that are
	// added to the costs, to break ties that would stall the method.
	Perturbation float64
	// Iterations counts the pivots of all solves.
	Iterations int
}

// AddColumn adds a variable with finite bounds, and returns its number.
func (p *Problem) AddColumn(cost, lower, upper float64, entries []Entry) int {
	j := p.newVariable(lower, upper)
	p.cost[j] = cost
	p.lean[j] = lean(j, entries)
	p.columns[j] = append(p.columns[j], entries...)
	for _, e := range entries {
		p.rows[e.Index] = append(p.rows[e.Index], Entry{j, e.Value})
	}
	p.nonzeros += len(entries)
	return j
}

// lean is a pseudo-random amount, plus more for a column with large entries.
// Among equal solutions the method then keeps to one that takes little of the
// rows, and needs about half as many pivots to move on from it.
func lean(column int, entries []Entry) float64 {
	const (
		golden  = 0x9e3779b97f4a7c15 // multiples of it spread evenly modulo 2⁶⁴
		perUnit = 10
	)
	mixed := uint64(column+1) * golden
	mixed = (mixed ^ mixed>>29) * golden
	size := 1 + float64(mixed>>11)/(1<<53)
	for _, e := range entries {
		size += perUnit * math.Abs(e.Value)
	}
	return size
}

// AddRow adds a constraint, and returns its number. One bound may be infinite.
func (p *Problem) AddRow(lower, upper float64, entries []Entry) int {
	i := p.newRow()
	s := p.slack[i]
	p.lower[s], p.upper[s] = -upper, -lower
	p.weight[s] = 1
	p.rows[i] = append(p.rows[i], entries...)
	for _, e := range entries {
		p.columns[e.Index] = append(p.columns[e.Index], Entry{i, e.Value})
	}
	p.nonzeros += len(entries)
	p.factored = false
	return i
}

func (p *Problem) newVariable(lower, upper float64) int {
	if len(p.freeColumns) == 0 {
		p.freeColumns = append(p.freeColumns, len(p.columns))
		p.columns = append(p.columns, nil)
		p.isSlack = append(p.isSlack, false)
		p.place = append(p.place, atLower)
		for _, field := range []*[]float64{&p.cost, &p.lower, &p.upper, &p.value, &p.lean, &p.working, &p.reduced, &p.weight} {
			*field = append(*field, 0)
		}
	}
	j := pop(&p.freeColumns)
	p.lower[j], p.upper[j] = lower, upper
	p.place[j] = atLower
	p.value[j] = lower
	return j
}

// newRow returns an empty row whose slack is basic.
func (p *Problem) newRow() int {
	if len(p.freeRows) > 0 {
		return pop(&p.freeRows)
	}
	i := len(p.rows)
	s := p.newVariable(0, 0)
	p.isSlack[s] = true
	p.lean[s] = 0
	p.place[s] = basic
	p.columns[s] = append(p.columns[s], Entry{i, 1})
	p.rows = append(p.rows, []Entry{{s, 1}})
	p.slack = append(p.slack, s)
	p.head = append(p.head, s)
	p.duals = append(p.duals, 0)
	return i
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// DropRows removes rows, none of which may be [Problem.Binding].
func (p *Problem) DropRows(rows []int) {
	if len(rows) == 0 {
		return
	}
	dropped := make([]bool, len(p.rows))
	for _, i := range rows {
		dropped[i] = true
		p.nonzeros -= len(p.rows[i]) - 1
		p.rows[i] = p.rows[i][:1] // the slack comes first, and stays
		p.lower[p.slack[i]], p.upper[p.slack[i]] = 0, 0
	}
	for j, column := range p.columns {
		if !p.isSlack[j] {
			p.columns[j] = slices.DeleteFunc(column, func(e Entry) bool { return dropped[e.Index] })
		}
	}
	p.freeRows = append(p.freeRows, rows...)
	p.factored = false
}

// DropColumns removes columns, none of which may be [Problem.Basic].
func (p *Problem) DropColumns(columns []int) {
	if len(columns) == 0 {
		return
	}
	dropped := make([]bool, len(p.columns))
	for _, j := range columns {
		dropped[j] = true
		p.nonzeros -= len(p.columns[j])
		p.columns[j] = p.columns[j][:0]
		p.cost[j], p.lower[j], p.upper[j] = 0, 0, 0
	}
	for i, row := range p.rows {
		p.rows[i] = slices.DeleteFunc(row, func(e Entry) bool { return dropped[e.Index] })
	}
	p.freeColumns = append(p.freeColumns, columns...)
}

// SetBounds changes a column's bounds, which stay finite.
func (p *Problem) SetBounds(column int, lower, upper float64) {
	p.lower[column], p.upper[column] = lower, upper
}

// Bounds returns a column's bounds.
func (p *Problem) Bounds(column int) (lower, upper float64) { return p.lower[column], p.upper[column] }

// Column returns a column's coefficients, which the caller must not change.
func (p *Problem) Column(column int) []Entry { return p.columns[column] }

// Value returns a column's value after a solve.
func (p *Problem) Value(column int) float64 { return p.value[column] }

// Basic reports whether a column is in the basis.
func (p *Problem) Basic(column int) bool { return p.place[column] == basic }

// Binding reports whether the basis holds a row at one of its bounds.
func (p *Problem) Binding(row int) bool { return p.place[p.slack[row]] != basic }

// Duals returns the multipliers y after a solve, by row: the reduced costs are
// c − yA. The caller may change them, and the next solve overwrites them.
func (p *Problem) Duals() []float64 { return p.duals }

// Nonzeros returns the number of coefficients.
func (p *Problem) Nonzeros() int { return p.nonzeros }
