package horizon

import (
	"fmt"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// Cost returns the present value of the years' costs.
func (t Terms) Cost(years []*design.Checked) (cost float64) {
	for year, d := range years {
		cost += t.Weight(year) * d.Audit.Cost
	}
	return cost
}

func (t Terms) aboveBounds(years []*design.Checked) (slack float64) {
	for year, d := range years {
		slack += t.Weight(year) * max(0, d.Audit.Cost-max(d.Solution.LowerBound, d.Audit.Constant))
	}
	return slack
}

// PlanYearByYear plans without foresight. It has a bound only if there is one year.
func (h *Horizon) PlanYearByYear(solver Solver) (*Result, error) {
	years, err := h.yearByYear(solver, 1)
	if err != nil {
		return nil, err
	}
	r := &Result{Years: years, Cost: h.Cost(years), Baseline: h.Cost(years)}
	if h.Years == 1 {
		r.LowerBound = years[0].Whole().LowerBound
	}
	return r, nil
}

// yearByYear designs each year after the given ones for the least cost in that year, in a share of
// the time. With an error, it returns the years before the one that failed.
func (h *Horizon) yearByYear(solver Solver, share float64, years ...*design.Checked) ([]*design.Checked, error) {
	for t := len(years); t < h.Years; t++ {
		in := h.Instance(years)
		err := in.Validate()
		var d *design.Checked
		if err == nil {
			d, err = h.nextYear(solver, in, years, portion(share, t, h.Years))
		}
		if err != nil {
			return years, fmt.Errorf("year %d: %w", t+1, err)
		}
		years = append(years, d)
	}
	return years, nil
}

// nextYear starts from the last year's routes, and keeps them if time has run out.
func (h *Horizon) nextYear(solver Solver, in *network.Instance, before []*design.Checked, share float64) (*design.Checked, error) {
	var start *network.Solution
	asked, last := *in, len(before)-1
	if last >= 0 && before[last].Instance.Problem == network.VPR {
		start = before[last].Paths(h.Growth)
	}
	if start != nil && solver.Spent() {
		if d, err := design.Check(in, start); err == nil {
			return d, nil
		}
	}
	if last >= 0 { // even where moves are free, a solver keeps current routes if it can
		if asked.CurrentRoutes = before[last].Whole().Routes; asked.Validate() != nil {
			asked = *in
		}
	}
	d, err := solver.Solve(fmt.Sprintf("year %d by itself", last+2), &asked, start, share)
	asked = *in // the design is one for the year's own instance, at the same cost
	return d, err
}

// portion returns the share of the time left for the next of so many equal tasks, which had a share together.
func portion(share float64, done, tasks int) float64 {
	return share / (float64(tasks) - share*float64(done))
}
