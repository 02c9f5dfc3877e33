package plan

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/solvers"
)

const (
	// baselineShare is the most of the time that the report's heuristic gets. It
	// runs first, since it is also the quickest way to any design at all.
	baselineShare = 0.15
	// baselineLimit stops it where there is no time limit.
	baselineLimit = time.Minute
	// restartSize is the size, in links times nodes, up to which the heuristic's
	// hundred restarts take a fraction of a second. A link of a capacity
	// assignment costs as much as assignmentSize of that.
	restartSize    = 30_000
	assignmentSize = 4
)

// baselineSpec returns the report's heuristic for an instance: in case 5, or in
// case 1 on a network so large that restarts would make the user wait.
func baselineSpec(in *network.Instance) (*solvers.Spec, error) {
	name, size := "sp", len(in.Links)*len(in.Nodes)
	if in.Problem == network.CA {
		name, size = "lm", assignmentSize*len(in.Links)
	}
	switch {
	case in.Problem == network.CA && in.Shape() == network.Convex:
		name = "linkset"
	case size <= restartSize:
		name += ":case=5"
	default:
		name += ":case=1"
	}
	return solvers.Parse(in.Problem, name)
}

// promisesBest reports whether a solver stands for the best design that can be
// had in the time. Whoever names any other wants to see that solver's own design.
func promisesBest(spec *solvers.Spec) bool {
	return slices.Contains([]string{"auto", "search", "exact"}, spec.Definition().Name)
}

// beatBaseline runs the report's heuristic and then the solver, in a share of
// the time, and returns the design to use.
func (j *job) beatBaseline(spec *solvers.Spec, in *network.Instance, share float64) (*design.Checked, answer.Baseline, error) {
	var quick *design.Checked
	baseline := answer.Baseline{Missing: "the report's heuristic was not run"}
	if !j.opt.NoSaving || promisesBest(spec) {
		quick, baseline = j.baseline(in, share*baselineShare)
	}
	if quick != nil && promisesBest(spec) && j.clock.spent() {
		j.remarkIfLate()
		j.remark("There was no time for %s, so this is the design of the report's heuristic.", spec)
		return quick, baseline, nil
	}
	late := j.clock.late()
	d, err := j.run(spec, "", in, nil, share)
	if late || quick == nil {
		j.remarkIfLate()
	}
	switch {
	case quick == nil || !promisesBest(spec):
		return d, baseline, err
	case errors.Is(err, network.ErrNotFound):
		j.remark("%s found no design in the time, so this is the design of the report's heuristic.", spec)
		return quick, baseline, nil
	case err != nil || baseline.Saved(d.Solution.Cost) >= 0:
		return d, baseline, err
	}
	j.remark("The report's heuristic found a cheaper design than %s did, so this is its design.", spec)
	sol := quick.Solution
	sol.LowerBound = min(max(sol.LowerBound, d.Solution.LowerBound), sol.Cost)
	sol.Seconds += d.Solution.Seconds
	return quick, baseline, nil
}

// overrun is the share of the limit by which a solver that has a design may stop late.
const overrun = 0.05

func (j *job) remarkIfLate() {
	if c := j.clock; c.limit > 0 && c.elapsed().Seconds() > (1+overrun)*c.limit.Seconds() {
		j.remark("No design was ready within the time limit of %v, so the quickest one was finished.", c.limit)
	}
}

// baseline returns nil for a design if the heuristic gives none.
func (j *job) baseline(in *network.Instance, share float64) (*design.Checked, answer.Baseline) {
	missing := answer.Baseline{Missing: "the report's heuristic gave no design for this network"}
	spec, err := baselineSpec(in)
	if err != nil {
		return nil, missing
	}
	limit := cmp.Or(j.clock.allow(share), baselineLimit)
	d, err := j.clock.run(spec, in, solvers.Options{Seed: j.opt.Seed, Workers: j.opt.Workers, TimeLimit: limit})
	if err != nil {
		return nil, missing
	}
	detail := spec.String()
	if in.Features()&network.FeatureModules != 0 {
		detail += ", rounded up to modules"
	}
	if d.Solution.Seconds >= limit.Seconds() {
		detail += ", stopped early"
	}
	return d, answer.Baseline{Name: "the report's heuristic (" + detail + ")", Cost: d.Solution.Cost}
}
