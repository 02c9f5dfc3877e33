package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Status says how a solve ended.
type Status int

const (
	// Optimal means that the values are feasible and the duals prove them best.
	Optimal Status = iota
	// AboveLimit means that the duals show that no solution costs less than
	// the limit. An infeasible problem ends so.
	AboveLimit
	// Stopped means that the budget ended, or that the method made no progress.
	Stopped
)

// Budget is told of the work done, in steps of a few nanoseconds, and reports
// whether it may go on.
type Budget interface{ Spend(steps int) bool }

const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	// entriesPerStep converts visits to coefficients into steps.
	entriesPerStep = 3
)

// Solve runs the dual simplex method with steepest-edge pricing (Forrest and
// Goldfarb, 1992) and a bound-flipping ratio test, until the basis is optimal or
// the objective passes limit, which must be finite. Since every column is
// bounded, any basis is dual feasible once each variable rests at the right
// bound, and there is no first phase.
func (p *Problem) Solve(limit float64, budget Budget) Status {
	const (
		checkEvery = 4  // pivots between looks at the objective, which take a pass over the columns
		patience   = 20 // pivots per variable; far more than a solve takes unless it cycles
	)
	floats.AddScaledTo(p.working, p.cost, p.Perturbation, p.lean)
	budget.Spend(p.refresh() / entriesPerStep)
	for pivots := 0; pivots < patience*len(p.columns); pivots++ {
		if pivots%checkEvery == 0 && p.Objective() > limit {
			return p.finish(AboveLimit)
		}
		row := p.leavingRow()
		if row < 0 {
			return p.finish(Optimal)
		}
		work, outcome := p.pivot(row)
		if outcome == unbounded {
			p.finish(AboveLimit)
			p.followRay(limit)
			return AboveLimit
		}
		if outcome == inaccurate || p.inverse.stale() {
			p.factored = false
			work += p.refresh()
		}
		if !budget.Spend(work / entriesPerStep) {
			return p.finish(Stopped)
		}
	}
	if len(p.columns) == 0 {
		return Optimal
	}
	return p.finish(Stopped)
}

// Objective returns the cost of the last solve's values, perturbation included.
func (p *Problem) Objective() float64 {
	for i, j := range p.head {
		p.value[j] = p.pivoting.values[i]
	}
	return floats.Dot(p.working, p.value)
}

// refresh recomputes the duals and the values from the basis, and returns the work done.
func (p *Problem) refresh() int {
	work := 0
	if !p.factored {
		work = p.factor()
	}
	p.pivoting.resize(len(p.rows), len(p.columns))
	p.computeDuals()
	values := p.pivoting.values
	for j, column := range p.columns {
		if p.place[j] == basic {
			p.reduced[j] = 0
			continue
		}
		reduced := p.working[j]
		for _, e := range column {
			reduced -= e.Value * p.duals[e.Index]
		}
		p.reduced[j] = reduced
		p.rest(j)
		if x := p.value[j]; x != 0 {
			for _, e := range column {
				values[e.Index] -= e.Value * x
			}
		}
	}
	p.inverse.forward(values)
	for i, j := range p.head {
		p.pivoting.lower[i], p.pivoting.upper[i] = p.lower[j], p.upper[j]
	}
	const passes = 6 // over the variables, in a solve without pivots
	return work + p.nonzeros + 2*len(p.inverse.entries) + passes*len(p.columns)
}

func (p *Problem) computeDuals() {
	for i, j := range p.head {
		p.duals[i] = p.working[j]
	}
	p.inverse.backward(p.duals)
}

// rest puts a nonbasic variable at the bound that its reduced cost asks for.
func (p *Problem) rest(j int) {
	// A wrong sign this small comes from the ratio test's tolerance, and moving
	// the variable for it could undo the last pivots for ever.
	const slight = 10 * dualTolerance
	wrong := -float64(p.place[j]) * p.reduced[j]
	if wrong > slight {
		p.place[j] = -p.place[j]
	} else if wrong > 0 {
		p.working[j] -= p.reduced[j]
		p.reduced[j] = 0
	}
	p.put(j, p.place[j])
	p.value[j] = p.bound(j)
	if !math.IsInf(p.value[j], 0) {
		return
	}
	// A slack has no bound on this side: it gets one that its row cannot reach.
	reach := 1.0
	for _, e := range p.rows[p.columns[j][0].Index][1:] {
		reach += math.Abs(e.Value) * max(-p.lower[e.Index], p.upper[e.Index])
	}
	reach += min(math.Abs(p.lower[j]), math.Abs(p.upper[j]))
	p.value[j] = math.Copysign(reach, p.value[j])
}

// bound returns the bound at which a nonbasic variable is placed.
func (p *Problem) bound(j int) float64 {
	if p.place[j] == atUpper {
		return p.upper[j]
	}
	return p.lower[j]
}

func (p *Problem) finish(status Status) Status {
	p.Objective()
	p.computeDuals()
	return status
}

// followRay moves the duals along the ray that the last pivot found, until
// their objective is well past the limit.
func (p *Problem) followRay(limit float64) {
	const overshoot = 2
	v := &p.pivoting
	step := overshoot * max(limit-p.Objective(), primalTolerance) / v.slope
	for i, x := range v.inverseRow {
		p.duals[i] += step * v.sign * x
	}
}
