// Package presolve takes out of a routing instance what cannot matter or leaves
// no choice, and knows the way back. Every reduction keeps the optimum, so a bound
// or a proof for what is left holds for the whole, with a constant added.
package presolve

import (
	"context"
	"slices"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

const none = -1

// Reduction is an instance on its way to being solved.
type Reduction struct {
	// Instance is what is left. It has a demand for each of the original's, which may be zero.
	Instance *network.Instance
	// Constant is what every design of the original costs beyond the same design here.
	Constant float64

	original *network.Instance
	leader   []int   // by demand: the one whose paths it takes, or nil if each has its own
	trees    *trees  // nil if none was cut off
	nodeIn   []int   // by node of the original: its number here, or nil if all are the same
	linkIn   []int   // by link of the original: the one that carries its traffic here, or none
	chains   [][]int // by link here: those of the original, from its From to its To
}

// Normalize removes the options that every solver can do without: constants,
// the utilization, and limits that cannot bind. Nodes and links keep their numbers.
func Normalize(in *network.Instance) *Reduction {
	r := &Reduction{Instance: in, original: in}
	if in.Features() == 0 && !builtin.HasLimits(in) {
		return r
	}
	r.own()
	r.dropConstants()
	r.dropUtilization()
	r.dropIdleLimits()
	return r
}

// Reduce makes every reduction of an instance that is normalized already.
func Reduce(in *network.Instance) *Reduction {
	r := &Reduction{Instance: in, original: in}
	r.foldMirroredDemands()
	r.keepDemandsWhole()
	r.shrinkNetwork()
	r.mergeDemands()
	return r
}

// own makes the instance safe to change, down to the fields of its links.
func (r *Reduction) own() {
	if r.Instance == r.original {
		in := *r.original
		in.Links, in.Demands, in.MaxHops = slices.Clone(in.Links), slices.Clone(in.Demands), slices.Clone(in.MaxHops)
		r.Instance = &in
	}
}

// Before returns a solver that gives another a reduction of each instance.
// Costs, bounds and paths go in and out in terms of the original.
func Before(reduce func(*network.Instance) *Reduction, solve solvers.Func) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		began := time.Now()
		r := reduce(in)
		if r.Instance == in {
			return solve(ctx, in, opt)
		}
		inner := opt
		inner.Start = r.restrict(opt.Start)
		if opt.Progress != nil {
			inner.Progress = func(cost, bound float64) { opt.Progress(r.Constant+cost, r.Constant+bound) }
		}
		if opt.Stats != nil {
			r.report(opt.Stats, time.Since(began))
			inner.Stats = func(t solvers.Task) {
				t.Cost += r.Constant
				if t.Bound > 0 {
					t.Bound += r.Constant
				}
				opt.Stats(t)
			}
		}
		sol, err := solve(ctx, r.Instance, inner)
		if err != nil {
			return nil, err
		}
		return r.restore(sol), nil
	}
}

// report tells what was removed, if anything.
func (r *Reduction) report(hear func(solvers.Task), took time.Duration) {
	demands := 0
	for k, d := range r.Instance.Demands {
		if d.Bandwidth == 0 && r.original.Demands[k].Bandwidth > 0 {
			demands++
		}
	}
	nodes, links := len(r.original.Nodes)-len(r.Instance.Nodes), len(r.original.Links)-len(r.Instance.Links)
	if nodes+links+demands > 0 {
		hear(solvers.Task{Name: "presolve", Seconds: took.Seconds(), Counts: map[string]int{"nodes removed": nodes, "links removed": links, "demands removed": demands}})
	}
}
