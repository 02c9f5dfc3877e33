package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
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
		f.StringVar(&planning.Protect, "protect", "", "protection of some `KIND`: none (default), dedicated, shared or reroute")
		f.StringVar(&planning.Routing, "routing", "", "routing of some `KIND`: single (default), split or igp")
		f.StringVar(&planning.MaxUtilization, "max-utilization", "", "the `SHARE` of a link's capacity that may be used, such as 80%")
		f.StringVar(&planning.MaxHops, "max-hops", "", "the `NUMBER` of links that a path may have")
	})
	flagGroup(cmd, "The operations model, for vpr; links get lengths from 50 to 1000 km", func(f *pflag.FlagSet) {
		f.StringVar(&planning.Fail, "fail", "", "a `LIST` of what can fail, from links (always), groups (ducts, which are drawn) and nodes")
		f.StringVar(&planning.MaxLength, "max-length", "", "the longest route: a `LENGTH` such as 2000km")
		f.StringVar(&planning.MaxStretch, "max-stretch", "", "the longest route, as a `MULTIPLE` of its shortest path")
		f.StringVar(&planning.MoveCost, "move-cost", "", "the `PRICE` of moving a route; today's routes are the shortest paths")
		f.StringVar(&planning.Metric, "metric", "", "today's `METRIC`, for igp routing: km (default) or hops")
		f.StringVar(&planning.TuneMetrics, "tune-metrics", "", "how many links may get another metric: a `NUMBER`, or all")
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

// sampleLink is a network for the readers to apply flags to. It takes the link's length.
const sampleLink = `{"format": "brownfield/3", "problem": "vpr", "nodes": ["A", "B"],
	"links": [{"from": "A", "to": "B", "slopes": [0], "breakpoints": [], "length": %d}],
	"demands": [{"from": "A", "to": "B", "bandwidth": 1}]}`

func readSample(km int, flags formats.Options) (*network.Instance, error) {
	input, err := formats.Read("a generated network", strings.NewReader(fmt.Sprintf(sampleLink, km)), flags)
	if err != nil {
		return nil, usageError{err}
	}
	return input.Instance, nil
}

// applyPlanningFlags gives the generator the flags of the planning model. The
// readers interpret their quantities, so that they mean what they do for a file.
func applyPlanningFlags(o *gen.Options, flags formats.Options) error {
	o.Direction, o.Protect, o.Routing, o.Metric = flags.Direction, flags.Protect, flags.Routing, flags.Metric
	if flags.Current != "" || flags.RiskGroups != "" {
		return usage("--current and --risk-groups are for instances in files; --move-cost and --fail groups draw them for generated ones")
	}
	switch count, err := strconv.Atoi(flags.TuneMetrics); {
	case flags.TuneMetrics == "all":
		o.TuneMetrics = math.MaxInt32
	case err == nil:
		o.TuneMetrics = count
	case flags.TuneMetrics != "" && flags.TuneMetrics != "none":
		return usage("--tune-metrics is %q, want a whole number of links, or all", flags.TuneMetrics)
	}
	if flags.MaxStretch != "" {
		stretched, err := readSample(1, formats.Options{MaxStretch: flags.MaxStretch})
		if err != nil {
			return err
		}
		o.MaxStretch = stretched.LengthLimit(0)
	}
	if flags.Modules == "random" || flags.Modules == "own" {
		o.Modules, flags.Modules = "random", ""
	}
	if strings.Contains(flags.Modules+flags.SetupCost, "/km") {
		return usage("the prices of a generated link do not depend on its length, so --modules and --setup-cost take no price per km")
	}
	sample, err := readSample(0, formats.Options{
		Unit:           cmp.Or(flags.Unit, "Mbps"),
		Modules:        flags.Modules,
		SetupCost:      flags.SetupCost,
		MaxUtilization: flags.MaxUtilization,
		MaxHops:        flags.MaxHops,
		MaxLength:      flags.MaxLength,
		MoveCost:       flags.MoveCost,
		Fail:           flags.Fail,
	})
	if err != nil {
		return err
	}
	if sample.Failures != 0 {
		o.Fail = strings.TrimPrefix(sample.Failures.String(), "links,")
	}
	o.MaxUtilization, o.MaxHops, o.MoveCost = sample.MaxUtilization, sample.HopLimit(0), sample.MoveCost(0)
	if km := sample.LengthLimit(0); km == 0 {
		return usage("--max-length is %s, want a length above 0", flags.MaxLength)
	} else if !math.IsInf(km, 1) {
		o.MaxLength = km
	}
	if e := sample.Links[0].Equipment; e != nil {
		o.SetupCost = e.SetupCost
		for _, m := range e.Modules {
			o.Modules = strings.TrimPrefix(fmt.Sprintf("%s,%g=%g", o.Modules, m.Capacity, m.Cost), ",")
		}
	}
	return nil
}
