package master

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/simplex"
)

// leastShare is the share of a column below which it is taken for rounding noise.
const leastShare = 1e-10

// column routes a commodity.
type column struct {
	id     int
	cost   float64         // of its moves
	paths  []problem.Paths // for each of its demands; they never change
	used   int             // the last round in which it was basic or positive
	banned bool
}

// sparse adds up the entries of a column.
type sparse struct {
	list  []simplex.Entry
	place []int // by row: one more than its place in list, or zero
}

func (s *sparse) add(row int, value float64) {
	for row >= len(s.place) {
		s.place = append(s.place, 0)
	}
	if s.place[row] == 0 {
		s.list = append(s.list, simplex.Entry{Index: row})
		s.place[row] = len(s.list)
	}
	s.list[s.place[row]-1].Value += value
}

func (s *sparse) reset() {
	for _, e := range s.list {
		s.place[e.Index] = 0
	}
	s.list = s.list[:0]
}

// listEntries puts the column of some paths into m.entries.
func (m *Master) listEntries(c int, paths []problem.Paths) {
	prepared := m.program.Problem
	m.entries.reset()
	m.entries.add(m.commodityRow[c], 1)
	for i, p := range paths {
		k := m.program.Commodities[c].First + i
		d := &m.program.Demands[k]
		for _, arc := range p.Route {
			m.entries.add(m.laneRow[prepared.Lanes.Of(arc)], -d.Size)
		}
		hits := m.hits(d, p.Route)
		for _, arc := range p.Backup {
			if d.CannotAvoid(graph.Link(arc)) {
				continue
			}
			if prepared.Doubled() {
				m.entries.add(m.laneRow[prepared.Lanes.Of(arc)], -d.Size)
				continue
			}
			for _, failure := range m.failures.onLane(prepared.Lanes.Of(arc)) {
				if slices.Contains(hits, failure.index) {
					m.entries.add(failure.row, -d.Size)
				}
			}
		}
		for _, charge := range m.charges[k] {
			if charge.appliesTo(p) {
				m.entries.add(charge.row, -charge.coefficient)
			}
		}
	}
}

// moveCost returns what a commodity pays for taking some paths.
func (m *Master) moveCost(c int, paths []problem.Paths) (cost float64) {
	for i, p := range paths {
		cost += m.program.Demands[m.program.Commodities[c].First+i].Pays(p.Route)
	}
	return cost / m.program.CostUnit
}

// addColumn adds a copy of the paths, with the entries that listEntries gave.
func (m *Master) addColumn(c int, paths []problem.Paths, cost float64) {
	kept := make([]problem.Paths, len(paths))
	for i, p := range paths {
		kept[i] = problem.Paths{Route: slices.Clone(p.Route), Backup: slices.Clone(p.Backup)}
	}
	id := m.lp.AddColumn(cost, 0, 1, m.entries.list)
	m.columns[c] = append(m.columns[c], column{id: id, cost: cost, paths: kept, used: m.round})
	m.count++
}

// dropIdleColumns drops those that have been idle longest, if there are too many.
func (m *Master) dropIdleColumns() {
	const (
		youngest = 3 // rounds; a column gets the time to be of use
		// With more columns a pivot slows down by more than finding them again takes.
		perCommodity, perLane = 2, 4
	)
	keep := perCommodity*len(m.columns) + perLane*len(m.laneRow)
	if m.count <= keep+keep/4 {
		return
	}
	var ages []int
	for _, columns := range m.columns {
		for _, col := range columns {
			ages = append(ages, m.round-col.used)
		}
	}
	slices.Sort(ages)
	oldest := max(ages[keep], youngest)
	var dropped []int
	for c := range m.columns {
		m.columns[c] = slices.DeleteFunc(m.columns[c], func(col column) bool {
			idle := m.round-col.used >= oldest && !m.lp.Basic(col.id)
			if idle {
				dropped = append(dropped, col.id)
			}
			return idle
		})
	}
	m.lp.DropColumns(dropped)
	m.count -= len(dropped)
}

// Ban keeps a demand's route, or its backup, off some arcs. The program must be whole.
type Ban struct {
	Demand int
	Backup bool
	Arcs   []int32
}

// SetBans replaces all bans.
func (m *Master) SetBans(bans []Ban) {
	for _, k := range m.banned {
		m.bans[k] = m.bans[k][:0]
		for i := range m.columns[k] {
			m.columns[k][i].banned = false
			m.lp.SetBounds(m.columns[k][i].id, 0, 1)
		}
	}
	m.banned = m.banned[:0]
	for _, ban := range bans {
		k := ban.Demand
		m.banned = append(m.banned, k)
		for _, arc := range ban.Arcs {
			surcharge := paths.Surcharge{Arc: arc, Route: math.Inf(1)}
			if ban.Backup {
				surcharge = paths.Surcharge{Arc: arc, Backup: math.Inf(1)}
			}
			m.bans[k] = append(m.bans[k], surcharge)
		}
		for i := 0; m.columns != nil && i < len(m.columns[k]); i++ { // a new master has no traffic yet
			col := &m.columns[k][i]
			path := col.paths[0].Route
			if ban.Backup {
				path = col.paths[0].Backup
			}
			if takesAny(path, ban.Arcs) {
				col.banned = true
				m.lp.SetBounds(col.id, 0, 0)
			}
		}
	}
}

func takesAny(path, arcs []int32) bool {
	return slices.ContainsFunc(path, func(arc int32) bool { return slices.Contains(arcs, arc) })
}

// Flows returns each commodity's flows in the last solution, largest first. A
// banned column may be positive within the simplex's tolerance, and is left out.
func (m *Master) Flows() [][]mip.Flow {
	all := make([]mip.Flow, 0, m.count)
	flows := make([][]mip.Flow, len(m.columns))
	for c, columns := range m.columns {
		start, total := len(all), 0.0
		for _, col := range columns {
			if share := m.lp.Value(col.id); share > leastShare && !col.banned {
				all = append(all, mip.Flow{Share: share, Paths: col.paths})
				total += share
			}
		}
		flows[c] = all[start:]
		for i := range flows[c] {
			flows[c][i].Share /= total
		}
		slices.SortStableFunc(flows[c], func(a, b mip.Flow) int { return cmp.Compare(b.Share, a.Share) })
	}
	return flows
}

// eachUse visits the demands of the columns that are positive in the last solution.
func (m *Master) eachUse(visit func(k int, paths problem.Paths, share float64)) {
	for c, columns := range m.columns {
		for _, col := range columns {
			share := m.lp.Value(col.id)
			if share <= leastShare {
				continue
			}
			for i, paths := range col.paths {
				visit(m.program.Commodities[c].First+i, paths, share)
			}
		}
	}
}
