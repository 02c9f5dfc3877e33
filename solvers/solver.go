// Package solvers is the interface that every solver implements, the registry
// that finds one by name, and the runner that times it and checks its design.
//
// The built-in solvers register themselves when their packages are imported:
//
//	import (
//		_ "example.com/brownfield/solvers/ca"
//		_ "example.com/brownfield/solvers/cd"
//		_ "example.com/brownfield/solvers/vpr"
//	)
package solvers

import (
	"context"
	"strconv"
	"time"

	"example.com/brownfield/network"
)

// Solver designs a network. It gets a valid instance, which it must not change,
// and returns at least the capacities or the routes, with backups under
// protection. When the context ends it should return the best design that it
// has. Calls may run concurrently.
type Solver interface {
	Solve(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error)
}

// Func makes a function a [Solver].
type Func func(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error)

// Solve calls f.
func (f Func) Solve(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error) {
	return f(ctx, in, opt)
}

// Options are the conditions of one run.
type Options struct {
	Seed uint64
	// TimeLimit is also the context's deadline. Zero means none, except that
	// solvers which never finish by themselves then take [DefaultTimeLimit].
	TimeLimit time.Duration
	// Allowance is how long after the time limit a solution that a program of
	// [Exec] writes still counts. Zero means [Grace].
	Allowance time.Duration
	// Workers is how many cores the solver may use. Zero means all.
	Workers int
	// Progress, if not nil, hears of better costs and bounds, one call at a time.
	Progress func(cost, lowerBound float64)
	// Stats, if not nil, hears what each task of a solver did, one call at a time.
	// Built-in solvers that are one method say nothing. A program is one task,
	// whose count "late" is of the better solutions that came after the allowance.
	Stats func(Task)
	// Start, if not nil, is a design to begin from, of which only the paths or
	// the metrics count. A solver may ignore it, and must not change it.
	Start *network.Solution

	params map[string]string
}

// Task is what one of a solver's methods did in a run.
type Task struct {
	Name           string
	Seconds, Steps float64 // on a core, and in the unit of a work budget
	// Designs and Bounds count how often it improved on the best that it knew.
	Designs, Bounds int
	Cost            float64        // of the last of those designs
	Bound           float64        // the highest that it gave, whether or not that was the best; or zero
	Counts          map[string]int // whatever else it counts, such as nodes, and cuts by kind
}

// DefaultTimeLimit is how long an anytime solver runs when it is given no limit.
const DefaultTimeLimit = 10 * time.Second

// Text returns the value of one of the solver's declared parameters.
func (o Options) Text(name string) string { return o.params[name] }

// Float returns the value of a declared numeric parameter.
func (o Options) Float(name string) float64 {
	v, _ := strconv.ParseFloat(o.params[name], 64) // Parse has checked it
	return v
}

// Int returns the value of a declared integer parameter.
func (o Options) Int(name string) int { return int(o.Float(name)) }
