package cli

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
)

const childName = "__run-solver"

// inChild has this same program run a user's Go solver, so that nothing it does can end a comparison.
func inChild(spec *solvers.Spec) *solvers.Spec {
	self, err := os.Executable()
	if err != nil {
		self = os.Args[0]
	}
	return spec.InChild(self, childName, spec.String())
}

// childCommand is the other end of inChild.
func childCommand() *cobra.Command {
	return &cobra.Command{
		Use: childName, Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			input, err := formats.Read("standard input", os.Stdin, formats.Options{})
			if err != nil {
				return err
			}
			spec, err := solvers.Parse(input.Instance.Problem, args[0])
			if err != nil {
				return err
			}
			seed, _ := strconv.ParseUint(os.Getenv("BROWNFIELD_SEED"), 10, 64) // the parent has set both
			limit, _ := time.ParseDuration(os.Getenv("BROWNFIELD_TIME_LIMIT") + "s")
			stdout := os.Stdout
			os.Stdout = os.Stderr // for whatever the solver prints
			opt := solvers.Options{Seed: seed, TimeLimit: limit, Workers: 1, Progress: forwardProgress(stdout)}
			sol, err := spec.Run(cmd.Context(), input.Instance, opt)
			if err != nil {
				return err
			}
			return formats.WriteSolution(stdout, sol)
		},
	}
}

// forwardProgress tells the parent of each better cost.
func forwardProgress(parent io.Writer) func(cost, bound float64) {
	best := math.Inf(1)
	return func(cost, bound float64) {
		if cost < best {
			best = cost
			_ = json.NewEncoder(parent).Encode(map[string][2]float64{"progress": {cost, bound}}) // the solution's own write reports a broken pipe
		}
	}
}
