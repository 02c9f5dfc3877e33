package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check that a design is feasible and costs what it says",
		Long: "Check that a design is feasible and costs what it says, without any solver's code. The solution is\n" +
			"JSON or an SNDlib solution file. Give the flags that completed the network when it was solved.",
		Example: "  brownfield solve net.json --json | brownfield verify net.json -\n" +
			"  brownfield verify germany50.txt germany50.sol --model U-U-M-N-S-A-N-N --failures --html theirs.html",
		Args: cobra.ExactArgs(2),
	}
	read, out := inputFlags(cmd), &outputs{}
	flagGroup(cmd, "Output", out.define)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return verify(cmd.Context(), args[0], args[1], read, out)
	}
	return cmd
}

func verify(ctx context.Context, instance, solution string, read *formats.Options, out *outputs) error {
	if instance == "-" && solution == "-" {
		return usage("only one of the two can be standard input")
	}
	if err := out.spare(solution); err != nil {
		return err
	}
	input, err := out.readFor(ctx, instance, read)
	if err != nil {
		return err
	}
	if input, err = plan.WithToday(ctx, input); err != nil {
		return err
	}
	sol, err := open(ctx, solution, input.ReadSolution)
	if err != nil {
		return err
	}
	p, err := plan.Check(ctx, input, sol)
	if errors.Is(err, plan.ErrOption) {
		return err
	} else if err != nil {
		return fmt.Errorf("%s: %w", solution, err)
	}
	warnOf(p.Warnings)
	return out.write(ctx, p, func() error {
		_, err := fmt.Printf("feasible, cost %.12g\n", p.Cost)
		return err
	})
}
