package master

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/simplex"
)

// failures are the rows of shared protection. There is one for each lane and
// link, but few of them bind, so they are generated.
type failures struct {
	byLane [][]failure // nil until they are asked for
	moved  []float64   // by lane and link
}

// failure is the row that holds a lane's spare capacity to what one link's failure moves onto it.
type failure struct {
	link int32
	row  int
}

// moves reports whether the failure moves a demand off its route.
func (f failure) moves(d *mip.Demand, route []int32) bool {
	return slices.ContainsFunc(route, func(arc int32) bool { return model.Link(arc) == f.link }) && !d.CannotAvoid(f.link)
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
	if !m.shared() || m.pricing.finder.RoutesOnly || m.failures.byLane != nil {
		return false
	}
	m.failures.byLane = make([][]failure, len(m.laneRow))
	m.failures.moved = make([]float64, len(m.laneRow)*len(m.program.Links))
	return true
}

// addFailureRows adds the worst failure of each lane that lacks spare capacity, and returns their number.
func (m *Master) addFailureRows(budget simplex.Budget) int {
	const tolerance = 1e-8 // above the simplex's, so that no row is added twice
	if m.failures.byLane == nil {
		return 0
	}
	m.measureMoves()
	links := len(m.program.Links)
	worst := slices.Repeat([]failure{{link: -1}}, len(m.laneRow))
	terms := make([][]mip.Term, len(worst))
	for lane := range worst {
		moved := m.failures.moved[lane*links:][:links]
		for _, known := range m.failures.byLane[lane] {
			moved[known.link] = 0
		}
		if most := slices.Max(moved); most > m.lp.Value(m.spare(int32(lane)))+tolerance {
			worst[lane].link = int32(slices.Index(moved, most))
			terms[lane] = []mip.Term{{Index: m.spare(int32(lane)), Value: 1}}
		}
	}
	m.listMoved(worst, terms)
	added := 0
	for lane, f := range worst {
		if f.link >= 0 {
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
	m.eachUse(func(k int, paths model.Paths, share float64) {
		d := &m.program.Demands[k]
		for _, arc := range paths.Backup {
			if d.CannotAvoid(model.Link(arc)) {
				continue
			}
			moved := m.failures.moved[int(m.program.Model.Lane(arc))*len(m.program.Links):]
			for _, failed := range paths.Route {
				if !d.CannotAvoid(model.Link(failed)) {
					moved[model.Link(failed)] += share * d.Size
				}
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
				for _, arc := range paths.Backup {
					lane := m.program.Model.Lane(arc)
					if !byLane[lane].moves(d, paths.Route) || d.CannotAvoid(model.Link(arc)) {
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
