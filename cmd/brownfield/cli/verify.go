package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check that a design is feasible and costs what it says",
		Long: "Check that a design is feasible and costs what it says, without any solver's code.\n" +
			"Give the flags that completed the network when it was solved.",
		Example: "  brownfield solve net.json --json | brownfield verify net.json -",
		Args:    cobra.ExactArgs(2),
	}
	read := inputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "-" && args[1] == "-" {
			return usage("only one of the two can be standard input")
		}
		input, err := readInput(cmd.Context(), args[0], read)
		if err != nil {
			return err
		}
		sol, err := open(cmd.Context(), args[1], formats.ReadSolution)
		if err != nil {
			return err
		}
		if goesOnToCapacities(input, read) {
			_, loads, err := network.Check(input.Instance, &network.Solution{Routes: sol.Routes})
			if err != nil {
				return fmt.Errorf("%s: infeasible design: %w", args[1], err)
			}
			if input, err = assignment(input, loads); err != nil {
				return err
			}
			sol.Routes = nil
		}
		cost, _, err := network.Verify(input.Instance, sol)
		if err != nil {
			return fmt.Errorf("%s: %w", args[1], err)
		}
		_, err = fmt.Fprintf(os.Stdout, "feasible, cost %.12g\n", cost)
		return err
	}
	return cmd
}
