// Package cd registers the solvers for circuit dimensioning, one algorithm a
// file. Import it for that effect, and find them through [solvers.Parse].
// docs/circuits.md describes them. The machinery under them is in internal.
package cd

import (
	"embed"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

//go:embed *.go internal
var source embed.FS

func init() {
	builtin.Register(source,
		solvers.Definition{
			Name:    "auto",
			Problem: network.CD,
			Solver:  solvers.Func(auto),
			Summary: "smooth, then annealing, and enumerate where it can finish",
			Params:  []solvers.Param{builtin.Work},
		},
		solvers.Definition{
			Name:    "enumerate",
			Problem: network.CD,
			Solver:  solvers.Func(enumerate),
			Summary: "proves the optimum of a small network",
		},
		solvers.Definition{
			Name:    "smooth",
			Problem: network.CD,
			Solver:  solvers.Func(smooth),
			Summary: "multipliers on smoothed costs, then rounding (§2.5.1)",
			Params: []solvers.Param{{
				Name:    "width",
				Default: strconv.FormatFloat(usualWidth, 'g', -1, 64),
				Help:    "a breakpoint b is rounded from b/(1+width) to b(1+width)",
				Min:     1e-9,
				Max:     1, // a wider cubic would not be convex
			}},
		},
	)
}
