package master

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// failures are the rows of shared protection. There is one for each lane and
// failure, but few of them bind, so they are generated.
type failures struct {
	byLane [][]failure // nil until they are asked for
	moved  []float64   // by lane and failure
	hits   []int32
}

// failure is the row that holds a lane's spare capacity to what one failure moves onto it.
type failure struct {
	index int32
	row   int
}

// hits returns the failures that move a demand off its route, once their rows count. The list is valid until the next call.
func (m *Master) hits(d *mip.Demand, route []int32) []int32 {
	if m.failures.byLane != nil {
		m.failures.hits = m.program.Problem.Hits(m.failures.hits[:0], &d.Demand, route...)
	}
	return m.failures.hits
}

func (f *failures) onLane(lane int32) []failure {
	if f.byLane == nil {
		return nil
	}
	return f.byLane[lane]
}

func (f *failures) drop(rows []int) {
	for lane := range f.byLane {
		f.byLane[lane] = slices.DeleteFunc(f.byLane[lane], func(f failure) bool { return slices.Contains(rows, f.row) })
	}
}

// ReserveSpare makes shared backups take capacity from now on, and reports
// whether that changes anything. Until then only the cuts know of them, which
// gives a first bound much sooner.
func (m *Master) ReserveSpare() bool {
	if !m.program.Problem.Spare || m.pricing.pricer.RoutesOnly || m.failures.byLane != nil {
		return false
	}
	lanes := m.program.Problem.Lanes.Count()
	m.failures.byLane = make([][]failure, lanes)
	m.failures.moved = make([]float64, lanes*len(m.program.Problem.Failures))
	return true
}

// addFailureRows adds the worst failure of each lane that lacks spare capacity, and returns their number.
func (m *Master) addFailureRows(budget work.Meter) int {
	const tolerance = 1e-8 // above the simplex's, so that no row is added twice
	if m.failures.byLane == nil {
		return 0
	}
	m.measureMoves()
	count := len(m.program.Problem.Failures)
	worst := slices.Repeat([]failure{{index: -1}}, len(m.laneRow))
	terms := make([][]mip.Term, len(worst))
	for lane := range worst {
		moved := m.failures.moved[lane*count:][:count]
		for _, known := range m.failures.byLane[lane] {
			moved[known.index] = 0
		}
		if most := slices.Max(moved); most > m.lp.Value(m.spares[lane])+tolerance {
			worst[lane].index = int32(slices.Index(moved, most))
			terms[lane] = []mip.Term{{Index: m.spares[lane], Value: 1}}
		}
	}
	m.listMoved(worst, terms)
	added := 0
	for lane, f := range worst {
		if f.index >= 0 {
			f.row = m.generate(mip.Row{Terms: terms[lane]}, nil)
			m.failures.byLane[lane] = append(m.failures.byLane[lane], f)
			added++
		}
	}
	budget.Spend(len(m.failures.moved) + m.lp.Nonzeros())
	return added
}

// measureMoves adds up what each failure moves onto each lane in the last solution.
func (m *Master) measureMoves() {
	clear(m.failures.moved)
	m.eachUse(func(k int, paths problem.Paths, share float64) {
		d := &m.program.Demands[k]
		hits := m.hits(d, paths.Route)
		for _, arc := range paths.Backup {
			if d.CannotAvoid(graph.Link(arc)) {
				continue
			}
			moved := m.failures.moved[int(m.program.Problem.Lanes.Of(arc))*len(m.program.Problem.Failures):]
			for _, f := range hits {
				moved[f] += share * d.Size
			}
		}
	})
}

// listMoved appends to each lane's terms the columns that its given failure moves onto it.
func (m *Master) listMoved(byLane []failure, terms [][]mip.Term) {
	for c, columns := range m.columns {
		for _, col := range columns {
			for i, paths := range col.paths {
				d := &m.program.Demands[m.program.Commodities[c].First+i]
				hits := m.hits(d, paths.Route)
				for _, arc := range paths.Backup {
					lane := m.program.Problem.Lanes.Of(arc)
					if !slices.Contains(hits, byLane[lane].index) || d.CannotAvoid(graph.Link(arc)) {
						continue
					}
					if terms[lane][len(terms[lane])-1].Index != col.id {
						terms[lane] = append(terms[lane], mip.Term{Index: col.id})
					}
					terms[lane][len(terms[lane])-1].Value -= d.Size
				}
			}
		}
	}
}
