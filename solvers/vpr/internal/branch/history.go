package branch

import "example.com/brownfield/solvers/vpr/internal/mip"

// The two ways to round a variable.
const (
	down = iota
	up
)

// origin is the branching that made a node. Its distance is zero if there is nothing to learn.
type origin struct {
	variable, side      int
	distance, objective float64
}

// history holds pseudocosts: by how much rounding a variable has raised the
// objective, for each unit of distance.
type history struct {
	program *mip.Program
	means   [][2]mean // by variable and side
	// relative is the same over all variables, as a share of their costs.
	relative [2]mean
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) {
	m.sum += x
	m.count++
}

func newHistory(p *mip.Program) history {
	guess := mean{sum: 0.5, count: 1}
	return history{program: p, means: make([][2]mean, len(p.Variables)), relative: [2]mean{guess, guess}}
}

// learn records the objective that a branching led to, once.
func (h *history) learn(o *origin, objective float64) {
	const leastDistance = 0.01 // a tiny step says little about the rate
	if o.distance == 0 {
		return
	}
	rate := max(0, objective-o.objective) / max(o.distance, leastDistance)
	h.means[o.variable][o.side].add(rate)
	h.relative[o.side].add(rate / h.scale(o.variable))
	o.distance = 0
}

// scale is a variable's cost, or a typical one if it has none.
func (h *history) scale(variable int) float64 {
	if cost := h.program.Variables[variable].Cost; cost > 0 {
		return cost
	}
	return 1
}

func (h *history) rate(variable, side int) float64 {
	if m := h.means[variable][side]; m.count > 0 {
		return m.sum / m.count
	}
	return h.scale(variable) * h.relative[side].sum / h.relative[side].count
}

// reliable asks for one sample on each side: a probe costs as much as a node.
func (h *history) reliable(variable int) bool {
	return min(h.means[variable][down].count, h.means[variable][up].count) > 0
}
