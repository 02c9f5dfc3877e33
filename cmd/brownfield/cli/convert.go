package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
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
			"With -o NAME.csv, demands go to NAME.demands.csv and coordinates to NAME.nodes.csv. With\n" +
			"--max-delay, a routing problem is solved, and the capacity assignment problem of its loads is written.",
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
		in, err := instanceToConvert(cmd.Context(), args[0], read, *to)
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

func instanceToConvert(ctx context.Context, path string, read *formats.Options, to string) (*network.Instance, error) {
	input, err := readInput(ctx, path, read)
	if err != nil {
		return nil, err
	}
	if input.IdleLengths && to != "lp" {
		note("warning: the links' lengths are not written, since no route is limited in length; --max-stretch or --max-length keeps them")
	}
	progress := showSearch()
	in, warnings, err := plan.Problem(ctx, input, plan.Options{Seed: 1, Progress: progress.update})
	progress.stop()
	warnOf(warnings)
	return in, cmp.Or(err, ctx.Err())
}

// besideCSV writes or names what a list of links cannot hold.
func besideCSV(in *network.Instance, path string) error {
	if in.Problem == network.CA {
		note(fmt.Sprintf("warning: CSV holds only the links; read it with --max-delay %v --packet-rate %v", in.MaxDelay, in.PacketRate))
	}
	if linked := linkedNodes(in); linked < len(in.Nodes) {
		note(fmt.Sprintf("warning: CSV holds only the nodes that have links: %d of %d", linked, len(in.Nodes)))
	}
	tables := []struct {
		wanted bool
		name   string // of the table, and of its flag
		write  func(io.Writer, *network.Instance) error
	}{
		{in.Problem == network.VPR, "demands", formats.WriteDemandsCSV},
		{slices.ContainsFunc(in.Nodes, func(n network.Node) bool { return n.Position != nil }), "nodes", formats.WriteNodesCSV},
	}
	for _, t := range tables {
		switch {
		case !t.wanted:
		case path == "" || path == "-":
			note(fmt.Sprintf("warning: these are only the links; with -o NAME.csv, the %[1]s go to NAME.%[1]s.csv", t.name))
		default:
			beside := strings.TrimSuffix(path, filepath.Ext(path)) + "." + t.name + ".csv"
			if err := output(beside, func(w io.Writer) error { return t.write(w, in) }); err != nil {
				return err
			}
			note(fmt.Sprintf("the %[1]s are in %[2]s, for --%[1]s", t.name, beside))
		}
	}
	return nil
}

func linkedNodes(in *network.Instance) int {
	linked := map[int]bool{}
	for i := range in.Links {
		linked[in.Links[i].From], linked[in.Links[i].To] = true, true
	}
	return len(linked)
}
