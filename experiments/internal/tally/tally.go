// Package tally aggregates run records. It keeps a few numbers of each, in a
// fixed order, so that no result depends on the order in which runs finished.
package tally

import (
	"iter"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/results"
)

// Run is what the tables need of a record. Its cost and bound leave out the
// constant that every design pays, and so all ratios and gaps do.
type Run struct {
	Cost, Bound, Seconds float64
	OnBreakpoints        int32
	// CPU is the processor time in seconds, or zero if it was not measured.
	// Cores is how many the run kept busy, if that was plainly more than one.
	CPU, Cores                 float32
	Done, Failed, Proven, Late bool
}

// One core explains a processor time up to oneCore times the wall time, plus
// clockError seconds. The rest is for a runtime's own threads, and coarse clocks.
const (
	oneCore    = 1.25
	clockError = 0.02
)

// Of reduces a record. A failed run costs +Inf, and takes at least its time limit.
func Of(r *results.Record) Run {
	run := Run{Seconds: r.Seconds, CPU: float32(r.CPUSeconds), Done: true, Late: r.Late}
	if r.WallSeconds > 0 && r.CPUSeconds > oneCore*r.WallSeconds+clockError {
		run.Cores = float32(r.CPUSeconds / r.WallSeconds)
	}
	if r.Status == results.Failed {
		run.Cost, run.Seconds, run.Failed = math.Inf(1), max(r.Seconds, r.TimeLimit), true
		return run
	}
	run.Cost, run.Bound = Net(*r.Cost, r.Constant), Net(r.LowerBound, r.Constant)
	run.OnBreakpoints, run.Proven = int32(r.OnBreakpoints), r.Status == string(network.Optimal)
	return run
}

// cancellation is the share of a constant that rounding can leave when it is taken from a sum that holds it.
const cancellation = 1e-13

// Net takes the constant out of a cost.
func Net(cost, constant float64) float64 {
	if cost-constant <= cancellation*constant {
		return 0
	}
	return cost - constant
}

// Case is the runs on one instance.
type Case struct {
	Size, Nodes int
	Reference   Run   // the search for its optimum, if there was one
	Runs        []Run // by solver, then by repeat
	// Published, if not zero, is a cost from elsewhere that no run reaches and no bound rules out.
	Published float64
	Constant  float64 // what the costs leave out; set only for the tables of published costs
}

// refutation is how far a design must lie below a bound to show that it is
// wrong. The proofs of general solvers are no more precise.
const refutation = 1e-6

// Best returns the best known cost and bound, and whether that cost is proven
// optimal. A bound or a proof that a checked design refutes does not count.
func (c *Case) Best() (cost, bound float64, proven bool) {
	cost = math.Inf(1)
	for r := range c.finished {
		cost = min(cost, r.Cost)
	}
	for r := range c.finished {
		if r.Bound <= cost*(1+refutation) {
			bound = max(bound, r.Bound)
			proven = proven || r.Proven
		}
	}
	if c.Published > 0 {
		cost = min(cost, c.Published)
	}
	return cost, min(bound, cost), proven
}

func (c *Case) finished(yield func(*Run) bool) {
	if c.Reference.Done && !yield(&c.Reference) {
		return
	}
	for i := range c.Runs {
		if c.Runs[i].Done && !yield(&c.Runs[i]) {
			return
		}
	}
}

// Grid is the runs of one experiment, or of some of its instances.
type Grid struct {
	Solvers []string
	Repeats int
	Cases   []Case
}

// BySize splits the grid, smallest instances first.
func (g *Grid) BySize() (parts []*Grid) {
	cases := g.Cases
	bySize := func(a, b Case) int { return a.Size - b.Size }
	if !slices.IsSortedFunc(cases, bySize) {
		cases = slices.SortedStableFunc(slices.Values(cases), bySize)
	}
	for from, to := 0, 0; from < len(cases); from = to {
		for to < len(cases) && cases[to].Size == cases[from].Size {
			to++
		}
		parts = append(parts, &Grid{g.Solvers, g.Repeats, cases[from:to]})
	}
	return parts
}

// Pool returns a grid whose solvers are equally large groups of this one's, with
// all their runs as repeats. The best known costs stay the same.
func (g *Grid) Pool(names []string, groups [][]int) *Grid {
	pooled := &Grid{Solvers: names, Repeats: g.Repeats * len(groups[0]), Cases: slices.Clone(g.Cases)}
	members := slices.Concat(groups...)
	for i := range pooled.Cases {
		c := &pooled.Cases[i]
		cost, bound, proven := c.Best()
		c.Reference, c.Runs = Run{Cost: cost, Bound: bound, Proven: proven, Done: true}, nil
		for _, solver := range members {
			c.Runs = append(c.Runs, g.Cases[i].Runs[solver*g.Repeats:][:g.Repeats]...)
		}
	}
	return pooled
}

// Size returns the size of the first instance.
func (g *Grid) Size() int { return g.Cases[0].Size }

// Runs yields all the runs of a solver.
func (g *Grid) Runs(solver int) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for i := range len(g.Cases) * g.Repeats {
			if !yield(g.Cases[i/g.Repeats].Runs[solver*g.Repeats+i%g.Repeats]) {
				return
			}
		}
	}
}

// Each returns one number per instance: the mean over a solver's repeats of measure, given the best known cost.
func (g *Grid) Each(solver string, measure func(r Run, best float64) float64) []float64 {
	first, values := slices.Index(g.Solvers, solver)*g.Repeats, make([]float64, len(g.Cases))
	for i := range g.Cases {
		best, _, _ := g.Cases[i].Best()
		for _, r := range g.Cases[i].Runs[first : first+g.Repeats] {
			values[i] += measure(r, best)
		}
		values[i] /= float64(g.Repeats)
	}
	return values
}

// Ratio is a run's cost over the best known. It is +Inf for a failure.
func Ratio(r Run, best float64) float64 {
	switch {
	case r.Failed:
		return math.Inf(1)
	case r.Cost <= best*(1+network.Tolerance):
		return 1
	}
	return r.Cost / best
}

// Seconds is a run's time.
func Seconds(r Run, _ float64) float64 { return r.Seconds }

// Cost is a run's cost.
func Cost(r Run, _ float64) float64 { return r.Cost }
