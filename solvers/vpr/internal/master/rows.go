package master

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// generatedRow is a row that may be dropped.
type generatedRow struct {
	id   int
	used int       // the last round in which it was binding
	cut  *cuts.Cut // or nil
}

// charge is a demand's term in the cut of a link.
type charge struct {
	row         int
	coefficient float64
	cut         *cuts.Cut
}

func (c charge) appliesTo(paths problem.Paths) bool {
	return takesAny(paths.Route, c.cut.Arcs) || c.cut.Backups && takesAny(paths.Backup, c.cut.Arcs)
}

func (m *Master) generate(row mip.Row, cut *cuts.Cut) int {
	id := m.addRow(row, math.Inf(1))
	if cut != nil && m.OnCut != nil {
		m.OnCut(cut)
	}
	m.generated = append(m.generated, generatedRow{id, m.round, cut})
	return id
}

// noteUse starts a new round from the simplex method's solution.
func (m *Master) noteUse() {
	m.round++
	for j := range m.Values {
		m.Values[j] = m.lp.Value(j)
	}
	for i, row := range m.generated {
		if m.lp.Binding(row.id) {
			m.generated[i].used = m.round
		}
	}
	for _, columns := range m.columns {
		for i, col := range columns {
			if m.lp.Basic(col.id) || m.lp.Value(col.id) > 0 {
				columns[i].used = m.round
			}
		}
	}
}

// dropIdle keeps the program small.
func (m *Master) dropIdle() {
	const (
		every    = 4  // rounds, since dropping takes a pass over the matrix
		mostIdle = 10 // rounds for which a row stays without binding
	)
	idle := mostIdle
	if m.CutsOnly { // each round adds about as many rows as bind
		idle = 2
	} else if m.round%every != 0 {
		return
	}
	m.dropIdleColumns()
	var dropped []int
	m.generated = slices.DeleteFunc(m.generated, func(row generatedRow) bool {
		if m.round-row.used < idle || m.lp.Binding(row.id) {
			return false
		}
		dropped = append(dropped, row.id)
		m.least[row.id] = 0
		if row.cut != nil {
			for _, t := range row.cut.Demands {
				m.charges[t.Index] = slices.DeleteFunc(m.charges[t.Index], func(c charge) bool { return c.row == row.id })
			}
		}
		return true
	})
	m.failures.drop(dropped)
	m.lp.DropRows(dropped)
}

// addViolatedRows adds rows of the pool and of failures, and returns their number.
func (m *Master) addViolatedRows(budget work.Meter) int {
	return m.addPooledRows(budget) + m.addFailureRows(budget)
}

func (m *Master) addPooledRows(budget work.Meter) int {
	const fewest = 10
	pool := &m.separator.Pool
	budget.Spend(pool.Entries() / 3)
	found := pool.Violated(m.Values, fewest+len(m.program.Links)/2)
	for i := range found {
		m.generate(found[i].Row, &found[i])
	}
	return len(found)
}

// CutNetwork searches for violated inequalities of cuts and partitions, with so
// many random tries, and returns the number added. The last solve must have
// ended with a solution, as for the other kinds of cut.
func (m *Master) CutNetwork(tries int, budget work.Meter) int {
	m.separator.Alone = m.CutsOnly
	budget.Spend(m.separator.Search(m.Values, tries))
	return m.addPooledRows(budget)
}

// CutZeroHalf adds violated sums of known inequalities, and returns their number.
func (m *Master) CutZeroHalf(budget work.Meter) int {
	budget.Spend(m.separator.Combine(m.Values))
	return m.addPooledRows(budget)
}

// CutLinks adds violated inequalities of single links, and returns their number.
func (m *Master) CutLinks(budget work.Meter) int {
	if m.program.Bundled() {
		return 0
	}
	m.listUses()
	m.links.Work = 0
	found := m.links.Search(m.Values, m.uses)
	found = found[:min(len(found), 2*len(m.laneRow))]
	for _, cut := range found {
		m.addLinkCut(&cut)
	}
	budget.Spend(m.links.Work)
	return len(found)
}

func (m *Master) listUses() {
	for arc := range m.uses {
		m.uses[arc] = m.uses[arc][:0]
	}
	use := func(k int, arc int32) *cuts.Use {
		if n := len(m.uses[arc]); n == 0 || m.uses[arc][n-1].Demand != k {
			m.uses[arc] = append(m.uses[arc], cuts.Use{Demand: k})
		}
		return &m.uses[arc][len(m.uses[arc])-1]
	}
	m.eachUse(func(k int, paths problem.Paths, share float64) {
		for _, arc := range paths.Route {
			use(k, arc).Route += share
		}
		for _, arc := range paths.Backup {
			if !m.program.Demands[k].CannotAvoid(graph.Link(arc)) {
				use(k, arc).Backup += share
			}
		}
	})
}

func (m *Master) addLinkCut(cut *cuts.Cut) {
	terms := slices.Clone(cut.Terms)
	for _, t := range cut.Demands {
		for _, col := range m.columns[t.Index] {
			if (charge{cut: cut}).appliesTo(col.paths[0]) {
				terms = append(terms, mip.Term{Index: col.id, Value: -t.Value})
			}
		}
	}
	row := m.generate(mip.Row{Terms: terms, Least: cut.Least}, cut)
	for _, t := range cut.Demands {
		m.charges[t.Index] = append(m.charges[t.Index], charge{row, t.Value, cut})
	}
}
