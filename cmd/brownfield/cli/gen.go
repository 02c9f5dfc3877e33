package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/memory"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen ca|vpr|cd --nodes N",
		Short: "Draw a random instance as the report does, or with modules and protection",
		Example: "  brownfield gen vpr --nodes 9 --cost convex --seed 7 -o net.json\n" +
			"  brownfield gen vpr --nodes 12 --modules random --direction duplex --protect shared",
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		ValidArgs: []string{"ca", "vpr", "cd"},
	}
	var o gen.Options
	var planning formats.Options
	flagGroup(cmd, randomInstances, func(f *pflag.FlagSet) {
		f.IntVar(&o.Nodes, "nodes", 0, "the `NUMBER` of nodes")
		f.Uint64Var(&o.Seed, "seed", 1, "the `SEED` of the random numbers")
	})
	generatorFlags(cmd, &o)
	flagGroup(cmd, "The planning model, for vpr", func(f *pflag.FlagSet) {
		f.StringVar(&planning.Modules, "modules", "", "`MODULES` in place of cost curves: random, or a list such as 10=4,40=10; demands are up to 20 Mbit/s")
		f.StringVar(&planning.SetupCost, "setup-cost", "", "the `PRICE` paid once on a link that grows")
		f.StringVar(&planning.Direction, "direction", "", "how traffic loads a link, a `KIND`: undirected (default), duplex or directed")
		f.StringVar(&planning.Protect, "protect", "", "protection of some `KIND`: none (default), dedicated or shared")
		f.StringVar(&planning.Routing, "routing", "", "routing of some `KIND`: single (default) or split")
		f.StringVar(&planning.MaxUtilization, "max-utilization", "", "the `SHARE` of a link's capacity that may be used, such as 80%")
		f.StringVar(&planning.MaxHops, "max-hops", "", "the `NUMBER` of links that a path may have")
	})
	path := cmd.Flags().StringP("output", "o", "", "write to this `FILE`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := applyPlanningFlags(&o, planning); err != nil {
			return err
		}
		in, err := gen.New(network.Problem(args[0]), o)
		if err != nil {
			return usage("--%w", err)
		}
		defer memory.Hold(memory.InUse())()
		return output(*path, func(w io.Writer) error { return formats.WriteJSON(w, in) })
	}
	return cmd
}

// sampleLink is a network for the readers to apply flags to.
const sampleLink = `{"format": "brownfield/1", "problem": "vpr", "nodes": ["A", "B"],
	"links": [{"from": "A", "to": "B", "slopes": [0], "breakpoints": []}],
	"demands": [{"from": "A", "to": "B", "bandwidth": 1}]}`

// applyPlanningFlags gives the generator the flags of the planning model. The
// readers interpret their quantities, so that they mean what they do for a file.
func applyPlanningFlags(o *gen.Options, flags formats.Options) error {
	o.Direction, o.Protect, o.Routing = flags.Direction, flags.Protect, flags.Routing
	if flags.Modules == "random" || flags.Modules == "own" {
		o.Modules, flags.Modules = "random", ""
	}
	if strings.Contains(flags.Modules+flags.SetupCost, "/km") {
		return usage("a generated link has no length, so --modules and --setup-cost take no price per km")
	}
	input, err := formats.Read("a generated network", strings.NewReader(sampleLink), formats.Options{
		Unit:           cmp.Or(flags.Unit, "Mbps"),
		Modules:        flags.Modules,
		SetupCost:      flags.SetupCost,
		MaxUtilization: flags.MaxUtilization,
		MaxHops:        flags.MaxHops,
	})
	if err != nil {
		return usageError{err}
	}
	sample := input.Instance
	o.MaxUtilization, o.MaxHops = sample.MaxUtilization, sample.HopLimit(0)
	if e := sample.Links[0].Equipment; e != nil {
		o.SetupCost = e.SetupCost
		for _, m := range e.Modules {
			o.Modules = strings.TrimPrefix(fmt.Sprintf("%s,%g=%g", o.Modules, m.Capacity, m.Cost), ",")
		}
	}
	return nil
}
