// Package master is the linear relaxation of a problem: the purchase of
// a mip.Program, a column for each way to route a commodity, and cuts. Columns
// and rows are generated as they are needed, and dropped when they fall idle.
//
// With x the shares of the columns, and d the sizes of their demands, the rows are
//
//	Σ x = 1                                   for each commodity,
//	carrier − spare − Σ d·x over the lane ≥ 0   for each lane,
//	spare − Σ d·x that a failure moves here ≥ 0 for each lane and failure, if backups take spare room,
//
// besides those of the program and the cuts. No bound is taken from the simplex
// method on trust: see price.go.
package master

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/simplex"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Master is one goroutine's relaxation. Costs are in the program's units.
type Master struct {
	// Values and Reduced are the program's variables and their safe reduced
	// costs, as the last solve left them.
	Values, Reduced []float64
	// OnCut, if not nil, hears of each cut as it enters the program.
	OnCut func(*cuts.Cut)
	// CutsOnly leaves the lanes and the commodities out, until it is cleared. Only
	// the cuts then know of the traffic, and the program is far smaller and sparser.
	CutsOnly bool

	program *mip.Program
	lp      simplex.Problem
	spares  []int // by lane: the column of its spare capacity. The program's variables are the first columns

	least        []float64 // by row: its right side
	laneRow      []int
	commodityRow []int
	generated    []generatedRow
	charges      [][]charge // by demand: its terms in the cuts of links
	failures     failures

	columns [][]column // by commodity
	count   int        // of columns
	bans    [][]paths.Surcharge
	banned  []int // the demands that have bans
	round   int   // of pricing: the clock by which rows and columns age

	pricing   pricing
	separator *cuts.Separator
	links     *cuts.LinkSeparator
	uses      [][]cuts.Use
	entries   sparse
}

// New returns the relaxation of a program, without traffic or cuts.
func New(p *mip.Program, random *rng.Rand) *Master {
	m := &Master{
		Values:    make([]float64, len(p.Variables)),
		Reduced:   make([]float64, len(p.Variables)),
		program:   p,
		charges:   make([][]charge, len(p.Demands)),
		bans:      make([][]paths.Surcharge, len(p.Demands)),
		pricing:   newPricing(p),
		separator: cuts.NewSeparator(p, random),
		links:     cuts.NewLinkSeparator(p),
		uses:      make([][]cuts.Use, 2*len(p.Links)),
	}
	// With that many demands, pricing shared backups would take all the time.
	m.pricing.pricer.RoutesOnly = m.program.Problem.Spare && p.Bundled()
	for _, v := range p.Variables {
		m.lp.AddColumn(v.Cost, 0, v.Upper, nil)
	}
	for _, row := range p.Rows {
		m.addRow(row, math.Inf(1))
	}
	return m
}

// addTraffic adds the lanes and the commodities.
func (m *Master) addTraffic(budget work.Meter) {
	p := m.program
	if p.Problem.Spare {
		for range p.Problem.Lanes.Count() {
			m.spares = append(m.spares, m.lp.AddColumn(0, 0, p.Traffic, nil))
		}
	}
	m.addLaneRows()
	for range p.Commodities {
		m.commodityRow = append(m.commodityRow, m.addRow(mip.Row{Least: 1}, 1))
	}
	m.columns = make([][]column, len(p.Commodities))
	m.addFirstColumns(budget)
}

func (m *Master) addLaneRows() {
	lanes := m.program.Problem.Lanes.Count()
	for lane := range lanes {
		carrier := m.program.Links[m.program.Problem.Lanes.Link(int32(lane))].Carrier
		terms := slices.Clone(carrier.Terms)
		if m.program.Problem.Spare {
			terms = append(terms, mip.Term{Index: m.spares[lane], Value: -1})
		}
		m.laneRow = append(m.laneRow, m.addRow(mip.Row{Terms: terms, Least: -carrier.Base}, math.Inf(1)))
	}
}

func (m *Master) addRow(row mip.Row, most float64) int {
	i := m.lp.AddRow(row.Least, most, row.Terms)
	if i == len(m.least) {
		m.least = append(m.least, 0)
	}
	m.least[i] = row.Least
	return i
}

// SetBounds restricts one of the program's variables.
func (m *Master) SetBounds(variable int, lower, upper float64) {
	m.lp.SetBounds(variable, lower, upper)
}

// Bounds returns the bounds of one of the program's variables.
func (m *Master) Bounds(variable int) (lower, upper float64) { return m.lp.Bounds(variable) }

// Result is what a solve has shown.
type Result struct {
	Bound     float64 // no design within the bounds and bans costs less
	Solved    bool    // whether the values and flows are those of an optimum
	Objective float64 // its cost, which is an estimate
	// Last is the bound of the last duals, to which Reduced belongs.
	Last float64
}

// Goal says when a solve may end.
type Goal struct {
	Cutoff float64 // a bound this high is enough
	Gap    float64 // so is a bound this close to the objective
	Exact  bool    // spare no effort, and break no ties, since either weakens the bound a little
}

// Solve generates columns and rows until the goal is met or the budget ends.
func (m *Master) Solve(goal Goal, budget work.Meter) Result {
	const (
		// The simplex method goes this share past the cutoff, so that the safe
		// bound passes it too. If that was not enough, it goes on by a multiple.
		firstMargin, wider, widest = 1e-4, 30, 1
	)
	m.setExact(goal.Exact)
	if m.columns == nil && !m.CutsOnly {
		m.addTraffic(budget)
	}
	result := Result{Bound: math.Inf(-1)}
	for margin := firstMargin; margin < widest; {
		m.dropIdle()
		status := m.lp.Solve(goal.Cutoff+margin*(1+goal.Cutoff), budget)
		if status == simplex.Stopped {
			break
		}
		result.Objective = m.lp.Objective()
		m.noteUse()
		bound, added := m.price(budget)
		result.Last = bound
		result.Bound = max(result.Bound, bound)
		if result.Bound >= goal.Cutoff || !budget.Spend(0) {
			break
		}
		if status == simplex.AboveLimit {
			if added == 0 {
				margin *= wider
			}
			continue
		}
		if m.addViolatedRows(budget) == 0 && (added == 0 || result.Objective-result.Bound <= goal.Gap) {
			result.Solved = true
			break
		}
	}
	return result
}
