package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

var writers = map[string]func(io.Writer, *network.Instance) error{"json": formats.WriteJSON, "csv": formats.WriteCSV, "lp": formats.WriteLP}

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Write a network as JSON, as CSV, or as a MILP for another solver",
		Long: "Write a network as JSON, as CSV, or as a MILP for another solver.\n" +
			"With -o NAME.csv, demands go to NAME.demands.csv. With --max-delay, a routing problem is\n" +
			"solved, and the capacity assignment problem of its loads is written.",
		Example: "  brownfield convert germany50.txt --existing 40 --existing-cost 0 -o germany50.json\n  brownfield convert net.json --to lp -o net.lp",
		Args:    cobra.ExactArgs(1),
	}
	read := inputFlags(cmd)
	to := cmd.Flags().String("to", "", "json, csv or lp (default: the output's extension, or json)")
	path := cmd.Flags().StringP("output", "o", "", "write to this `FILE`")
	complete(cmd, "to", "json", "csv", "lp")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(*path), ".")); writers[extension] != nil {
			*to = cmp.Or(*to, extension)
		}
		write := writers[cmp.Or(*to, "json")]
		if write == nil {
			return usage("--to is %q, want json, csv or lp", *to)
		}
		in, err := instanceToConvert(cmd.Context(), args[0], read)
		if err != nil {
			return err
		}
		if err := output(*path, func(w io.Writer) error { return write(w, in) }); err != nil || *to != "csv" {
			return err
		}
		return besideCSV(in, *path)
	}
	return cmd
}

func instanceToConvert(ctx context.Context, path string, read *formats.Options) (*network.Instance, error) {
	input, err := readInput(ctx, path, read)
	if err != nil {
		return nil, err
	}
	progress := showSearch()
	in, warnings, err := plan.Problem(ctx, input, plan.Options{Seed: 1, Progress: progress.update})
	progress.stop()
	warnOf(warnings)
	return in, cmp.Or(err, ctx.Err())
}

// besideCSV writes or names what a list of links cannot hold.
func besideCSV(in *network.Instance, path string) error {
	switch {
	case in.Problem == network.CA:
		note(fmt.Sprintf("warning: CSV holds only the links; read it with --max-delay %v --packet-rate %v", in.MaxDelay, in.PacketRate))
	case path == "" || path == "-":
		note("warning: these are only the links; with -o NAME.csv, the demands go to NAME.demands.csv")
	default:
		path = strings.TrimSuffix(path, filepath.Ext(path)) + ".demands.csv"
		if err := output(path, func(w io.Writer) error { return formats.WriteDemandsCSV(w, in) }); err != nil {
			return err
		}
		note("the demands are in " + path + ", for --demands")
	}
	return nil
}
