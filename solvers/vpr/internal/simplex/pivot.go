package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// pivoting is the state of the iterations.
type pivoting struct {
	// By row, for the basic variable of each.
	values, lower, upper []float64

	inverseRow []float64 // the leaving variable's row of the inverse basis
	tableauRow []float64 // that row times the matrix, by variable
	side       []float64 // by variable: the direction in which it can move, or zero
	list       []int32
	column     []float64 // the entering column, in terms of the basis
	moved      []float64 // the effect of the bound flips

	sign       float64 // +1 if the leaving variable is above its upper bound, else -1
	slope      float64 // the rate at which the dual objective rises
	candidates []candidate
}

func (v *pivoting) resize(rows, variables int) {
	for _, field := range []*[]float64{&v.values, &v.lower, &v.upper, &v.inverseRow, &v.column, &v.moved} {
		*field = zeroed(*field, rows)
	}
	v.tableauRow = zeroed(v.tableauRow, variables)
	v.side = zeroed(v.side, variables)
	v.list = zeroed(v.list, variables)
}

type outcome int

const (
	pivoted    outcome = iota
	unbounded          // the dual objective rises without end
	inaccurate         // the inverse must be computed afresh
)

// leavingRow returns the row whose infeasibility is steepest, or -1 if there is none.
func (p *Problem) leavingRow() int {
	v := &p.pivoting
	lower, upper := v.lower[:len(v.values)], v.upper[:len(v.values)]
	best, steepest := -1, 0.0
	for i, x := range v.values {
		if x >= lower[i]-primalTolerance && x <= upper[i]+primalTolerance {
			continue
		}
		excess := max(lower[i]-x, x-upper[i])
		if excess*excess > steepest*p.weight[p.head[i]] {
			best, steepest = i, excess*excess/p.weight[p.head[i]]
		}
	}
	return best
}

// pivot takes the basic variable of a row out of the basis, and returns the work done.
func (p *Problem) pivot(row int) (int, outcome) {
	const agreement = 1e-7 // between the pivot as computed by row and by column
	v := &p.pivoting
	target := v.lower[row]
	v.sign = -1
	if v.values[row] > v.upper[row] {
		target = v.upper[row]
		v.sign = 1
	}
	v.slope = math.Abs(v.values[row] - target)
	work := p.computeTableauRow(row)
	entering, flips := p.ratioTest()
	if entering < 0 {
		return work, unbounded
	}
	clear(v.column)
	for _, e := range p.columns[entering] {
		v.column[e.Index] = e.Value
	}
	p.inverse.forward(v.column)
	pivot := v.column[row]
	if p.inverse.updates > 0 && math.Abs(pivot-v.tableauRow[entering]) > agreement*math.Abs(pivot) {
		return work, inaccurate
	}
	if math.Abs(pivot) < negligible {
		return work, unbounded
	}
	p.flip(flips)
	p.updateReducedCosts(row, entering)
	p.exchange(row, entering, target)
	p.Iterations++
	const passes = 5 // over the rows
	return work + 2*len(p.inverse.entries) + passes*len(p.rows), pivoted
}

// computeTableauRow returns the work done.
func (p *Problem) computeTableauRow(row int) int {
	v := &p.pivoting
	clear(v.inverseRow)
	v.inverseRow[row] = 1
	p.inverse.backward(v.inverseRow)
	tableau := v.tableauRow
	clear(tableau)
	work := 2 * len(tableau) // to clear it, and to test and update what it holds
	for i, x := range v.inverseRow {
		if math.Abs(x) < negligible {
			continue
		}
		for _, e := range p.rows[i] {
			tableau[e.Index] += x * e.Value
		}
		work += len(p.rows[i])
	}
	return work
}

// put places a variable.
func (p *Problem) put(j int, where place) {
	p.place[j] = where
	if p.lower[j] < p.upper[j] {
		p.pivoting.side[j] = float64(where)
	}
}

// flip moves variables to their other bounds.
func (p *Problem) flip(flips []candidate) {
	if len(flips) == 0 {
		return
	}
	v := &p.pivoting
	clear(v.moved)
	for _, c := range flips {
		j := c.variable
		p.put(j, -p.place[j])
		change := p.bound(j) - p.value[j]
		p.value[j] = p.bound(j)
		for _, e := range p.columns[j] {
			v.moved[e.Index] += e.Value * change
		}
	}
	p.inverse.forward(v.moved)
	for i, x := range v.moved {
		v.values[i] -= x
	}
}

func (p *Problem) updateReducedCosts(row, entering int) {
	v := &p.pivoting
	if float64(p.place[entering])*p.reduced[entering] < 0 {
		// Within the tolerance, but a step backwards: shift the cost instead.
		p.working[entering] -= p.reduced[entering]
		p.reduced[entering] = 0
	}
	step := p.reduced[entering] / v.tableauRow[entering]
	floats.AddScaled(p.reduced, -step, v.tableauRow)
	p.reduced[entering] = 0
	p.reduced[p.head[row]] = -step
}

// exchange updates the values, the weights and the inverse, for a leaving
// variable that goes to target.
func (p *Problem) exchange(row, entering int, target float64) {
	const leastWeight = 1e-4 // the update can cancel to nothing, or below
	v := &p.pivoting
	inv := &p.inverse
	norm := floats.Dot(v.inverseRow, v.inverseRow)
	products := v.inverseRow // of this row of the inverse with each other one
	inv.forward(products)

	pivot := v.column[row]
	step := (v.values[row] - target) / pivot
	for i, x := range v.column {
		if math.Abs(x) < negligible || i == row {
			continue
		}
		v.values[i] -= step * x
		ratio := x / pivot
		weight := &p.weight[p.head[i]]
		*weight += ratio * (ratio*norm - 2*products[i])
		if !(*weight > leastWeight) {
			*weight = leastWeight
		}
		inv.entries = append(inv.entries, Entry{i, x})
	}
	inv.seal(row, pivot)
	inv.updates++

	leaving := p.head[row]
	p.put(leaving, place(-v.sign))
	p.value[leaving] = target
	p.head[row] = entering
	p.put(entering, basic)
	p.weight[entering] = max(norm/(pivot*pivot), leastWeight)
	v.values[row] = p.value[entering] + step
	v.lower[row], v.upper[row] = p.lower[entering], p.upper[entering]
}
