package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/solvers"
)

const (
	// baselineShare is the most of the time that the report's heuristic gets. It
	// runs first, since it is also the quickest way to any design at all.
	baselineShare = 0.2
	// baselineLimit stops it where there is no time limit.
	baselineLimit = time.Minute
	// stoppedAt is the share of its limit beyond which a run counts as cut short: solvers stop a little early.
	stoppedAt = 0.7
	restarts  = ":case=5"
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
	case in.Problem == network.CD:
		name = "smooth"
	case in.Problem == network.CA && in.Shape() == network.Convex:
		name = "linkset"
	case size <= restartSize:
		name += restarts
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

// baseline is a run of the report's heuristic, or under IGP routing the design with today's metrics.
type baseline struct {
	answer.Baseline
	short   string          // its name without details
	design  *design.Checked // nil if it gave none
	hurried bool            // time ran out before its first start had ended
}

// beatBaseline runs the report's heuristic and then the solver, in a share of
// the time, and returns the design to use.
func (j *job) beatBaseline(spec *solvers.Spec, in *network.Instance, share float64) (*design.Checked, answer.Baseline, error) {
	b := baseline{Baseline: answer.Baseline{Missing: "the report's heuristic was not run"}}
	switch {
	case givenMetrics(in):
		b.Missing, b.Moot = "the metrics are given, and --tune-metrics shows what changing them would save", true
	case in.Routing == network.IGP:
		b = j.keepMetrics(in)
	case !j.opt.NoSaving || promisesBest(spec):
		b = j.runBaseline(in, share*baselineShare)
	}
	if b.design == nil || !promisesBest(spec) {
		d, err := j.run(spec, "", in, nil, share)
		j.remarkIfLate()
		return d, b.Baseline, err
	}
	if j.clock.spent() {
		j.remarkOnHaste()
		return b.design, b.Baseline, nil
	}
	d, err := j.run(spec, "", in, nil, share)
	if errors.Is(err, network.ErrNotFound) {
		j.remark("The solver %s found no design in the time, so this is the design of %s.", spec, b.short)
		return j.shortened(b.design), b.Baseline, nil
	} else if err != nil {
		return nil, b.Baseline, err
	}
	if b.hurried && d.Solution.Status != network.Optimal && d.Solution.LowerBound <= d.Solution.Constant {
		j.remarkOnHaste()
	}
	if b.Saved(d.Solution.Cost) >= 0 {
		return d, b.Baseline, nil
	}
	changes := ""
	if short := j.shortened(b.design); short != b.design {
		b.design, changes = short, ", with shorter routes where those cost no more"
	}
	j.remark("%s found a cheaper design than %s did, so this is its design%s.", strings.ToUpper(b.short[:1])+b.short[1:], spec, changes)
	sol := b.design.Solution
	sol.LowerBound = min(max(sol.LowerBound, d.Solution.LowerBound), sol.Cost)
	sol.Seconds += d.Solution.Seconds
	return b.design, b.Baseline, nil
}

// shortened returns a baseline's design with routes that are as short as is free, which the solver's own have anyway.
func (j *job) shortened(d *design.Checked) *design.Checked {
	if in := d.Instance; in.Problem != network.VPR || in.Routing == network.IGP {
		return d
	}
	lastStep, _ := solvers.Parse(network.VPR, "search:work=1e-6") // which leaves no work for a search
	opt := solvers.Options{Seed: j.opt.Seed, Workers: j.opt.Workers, Start: d.Paths(1), TimeLimit: time.Duration(overrun / 2 * float64(j.clock.limit))}
	short, err := j.clock.run(lastStep, d.Instance, opt)
	if err != nil || short.Solution.Cost > d.Solution.Cost*(1+network.Tolerance) {
		return d
	}
	short.Solution.Solver, short.Solution.Seconds = d.Solution.Solver, d.Solution.Seconds+short.Solution.Seconds
	return short
}

// overrun is the share of the limit by which a solver that has a design may stop late.
const overrun = 0.1

// remarkIfLate is silent where metrics are given: however long the checker takes, nothing was searched for.
func (j *job) remarkIfLate() {
	if c := j.clock; !givenMetrics(j.input.Instance) && c.limit > 0 && c.elapsed().Seconds() > (1+overrun)*c.limit.Seconds() {
		j.remarkOnHaste()
	}
}

func (j *job) remarkOnHaste() {
	if errors.Is(j.ctx.Err(), context.Canceled) {
		j.remark("No design was ready when the search was stopped, so the quickest one was finished.")
		return
	}
	j.remark("No design was ready within the time limit of %v, so the quickest one was finished. More time may give a much cheaper one.", j.clock.limit)
}

func (j *job) runBaseline(in *network.Instance, share float64) baseline {
	missing := baseline{Baseline: answer.Baseline{Missing: "the report's heuristic gave no design for this network"}}
	spec, err := baselineSpec(in)
	if err != nil {
		return missing
	}
	limit := cmp.Or(j.clock.allow(share), baselineLimit)
	d, err := j.clock.run(spec, in, solvers.Options{Seed: j.opt.Seed, Workers: j.opt.Workers, TimeLimit: limit})
	if err != nil {
		if in.Features() != 0 {
			missing.Missing = "the design of the report's heuristic (" + spec.String() + ") does not fit this network"
		}
		return missing
	}
	b, detail := baseline{short: "the report's heuristic", design: d}, spec.String()
	if in.Features()&network.FeatureModules != 0 {
		detail += ", rounded up to modules"
	}
	b.Name, b.Cost = "the report's heuristic ("+detail+")", d.Solution.Cost
	if d.Solution.Seconds >= stoppedAt*limit.Seconds() || j.ctx.Err() != nil { // a saving over such a design would flatter ours
		b.hurried = !strings.HasSuffix(spec.String(), restarts)
		b.Missing = "the report's heuristic did not finish in its share of the time"
	}
	return b
}
