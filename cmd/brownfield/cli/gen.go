package cli

import (
	"io"

	"github.com/spf13/cobra"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:       "gen ca|vpr --nodes N",
		Short:     "Draw a random instance as the report does",
		Example:   "  brownfield gen vpr --nodes 9 --cost convex --seed 7 -o net.json",
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		ValidArgs: []string{"ca", "vpr"},
	}
	var o gen.Options
	generatorFlags(cmd, &o)
	cmd.Flags().IntVar(&o.Nodes, "nodes", 0, "number of nodes")
	cmd.Flags().Uint64Var(&o.Seed, "seed", 1, "seed of the random numbers")
	path := cmd.Flags().StringP("output", "o", "", "write to this `FILE`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		in, err := gen.New(network.Problem(args[0]), o)
		if err != nil {
			return usage("--%w", err)
		}
		return output(*path, func(w io.Writer) error { return formats.WriteJSON(w, in) })
	}
	return cmd
}
