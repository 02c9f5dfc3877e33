package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/internal/memory"
	"example.com/brownfield/network/formats"
)

// inputFlags adds the flags that read and complete a network.
func inputFlags(cmd *cobra.Command) *formats.Options {
	o := &formats.Options{}
	flagGroup(cmd, "Traffic", func(f *pflag.FlagSet) {
		f.StringVar(&o.Demands, "demands", "", "`TRAFFIC`: a file, a folder of matrices, uniform[:BANDWIDTH] or gravity[:MEAN]")
		f.StringVar(&o.Growth, "growth", "", "scale the traffic by a `FACTOR` such as 1.5, or an increase such as 50%")
		f.StringVar(&o.Series, "series", "", "the `STATISTIC` of a time series to design for: peak, a percentile such as 95%, mean, sum or at:STAMP")
	})
	flagGroup(cmd, "Capacity and prices", func(f *pflag.FlagSet) {
		f.StringVar(&o.Existing, "existing", "", "existing `CAPACITY`: a quantity, a link ATTRIBUTE[:FALLBACK], or today (a design for the traffic before growth)")
		f.StringVar(&o.Modules, "modules", "", "the `MODULES` to buy: a list such as 100G=21000+35/km,400G=52000, a file with capacity,cost,cost_per_km, or own (the network file's)")
		f.StringVar(&o.ExistingCost, "existing-cost", "", "`PRICE` per unit of existing capacity: a number, PRICE/km[:FALLBACK] or ATTRIBUTE[:FALLBACK]")
		f.StringVar(&o.NewCost, "new-cost", "", "`PRICE` per unit of new capacity, in the same forms; with modules, both are optional usage prices")
		f.StringVar(&o.SetupCost, "setup-cost", "", "`PRICE` paid once on a link that gets new capacity, in the same forms, or own")
		f.StringVar(&o.Direction, "direction", "", "the `KIND` of links: undirected (default), duplex (also folds reverse twins) or directed")
	})
	flagGroup(cmd, "Requirements", func(f *pflag.FlagSet) {
		f.StringVar(&o.Protect, "protect", "", "the `KIND` of protection against any one failure: none (default), dedicated (1+1), shared, or with igp routing reroute")
		f.StringVar(&o.Fail, "fail", "", "a `LIST` of what can fail, from links (always), groups and nodes")
		f.StringVar(&o.RiskGroups, "risk-groups", "", "a `FILE` with group,link or group,from,to: the links that fail together")
		f.StringVar(&o.Routing, "routing", "", "the `KIND` of routing: single (default), split, or igp (shortest paths by metrics, with ECMP)")
		f.StringVar(&o.MaxUtilization, "max-utilization", "", "the `SHARE` of a link's capacity that traffic may fill, such as 80%")
		f.StringVar(&o.MaxHops, "max-hops", "", "the most links on a path: a `NUMBER`, own (the file's) or none")
		f.StringVar(&o.MaxLength, "max-length", "", "the longest route: a `LENGTH` such as 2000km, or none")
		f.StringVar(&o.MaxStretch, "max-stretch", "", "the longest route, as a `MULTIPLE` of its shortest path, such as 1.5")
		f.StringVar(&o.Model, "model", "", "an SNDlib `MODEL`: a name such as U-U-M-N-S-A-N-N, or its file")
		f.StringVar(&o.MaxDelay, "max-delay", "", "limit on the mean packet delay, a `TIME` such as 20ms; a routed network goes on to capacity assignment")
		f.StringVar(&o.PacketRate, "packet-rate", "", "the `NUMBER` of packets a second that enter the network, after growth")
	})
	flagGroup(cmd, "Today's routing", func(f *pflag.FlagSet) {
		f.StringVar(&o.Current, "current", "", "a `FILE` with today's routes: a solution, or a table of from,to,route")
		f.StringVar(&o.MoveCost, "move-cost", "", "the `PRICE` of moving a route")
		f.StringVar(&o.Metric, "metric", "", "today's `METRIC`, for igp routing: a link ATTRIBUTE[:FALLBACK], km[:FALLBACK] or hops")
		f.StringVar(&o.TuneMetrics, "tune-metrics", "", "how many links may get another metric: a `NUMBER`, or all")
	})
	flagGroup(cmd, "Reading files", func(f *pflag.FlagSet) { readingFlags(f, o, cmd.Name() == "compare") })
	complete(cmd, "direction", "undirected", "duplex", "directed")
	complete(cmd, "protect", "none", "dedicated", "shared", "reroute")
	complete(cmd, "routing", "single", "split", "igp")
	complete(cmd, "fail", "links", "groups", "nodes", "groups,nodes")
	complete(cmd, "metric", "km", "hops")
	complete(cmd, "series", "peak", "95%", "mean", "sum")
	complete(cmd, "duplicates", "add", "samples")
	complete(cmd, "coordinates", "degrees", "km", "drawing")
	complete(cmd, "format", "json", "nodelink", "sndlib", "sndlib-xml", "dow", "repetita", "gml", "graphml", "csv", "xlsx")
	return o
}

// readingFlags adds the flags that settle what a file leaves open. In a command that generates instances, --nodes is their size.
func readingFlags(f *pflag.FlagSet, o *formats.Options, generates bool) {
	nodes := "nodes"
	if generates {
		nodes = "node-table"
	} else {
		f.BoolVar(&o.Explain, "explain", false, "say what each column of each file was taken for, in which unit and why, and which rows were left out")
	}
	f.StringVar(&o.Unit, "unit", "", "the `UNIT` of plain numbers and of the answer, such as Mbps")
	f.StringVar(&o.Nodes, nodes, "", "a `FILE` with name,longitude,latitude, for the map and for prices per km")
	f.StringVar(&o.Coordinates, "coordinates", "", "the `KIND` of the nodes' coordinates: degrees, km or drawing")
	f.StringVar(&o.Columns, "columns", "", "a `LIST` of what a table's columns are, such as from=Origin,to=Sink,bandwidth(Mbps)=Load,unused=Date")
	f.StringVar(&o.Sheets, "sheets", "", "a `LIST` of the sheets of a workbook to read")
	f.StringVar(&o.Status, "status", "", "a `LIST` of the statuses that count as in service, or all")
	f.StringVar(&o.Duplicates, "duplicates", "", "the `MEANING` of rows that repeat a pair at one time or under a repeated header: add, or samples (as when the clocks go back)")
	f.StringVar(&o.Match, "match", "", "the `KEY` by which other files name a graph's nodes: label or id")
	f.StringVar(&o.Format, "format", "", "the `FORMAT`: json, nodelink, sndlib, sndlib-xml, dow, repetita, gml, graphml, csv or xlsx (default: detected)")
	f.StringVar(&o.Encoding, "encoding", "", "the `ENCODING` of text that is not UTF-8, such as windows-1250")
	f.StringVar(&o.Decimal, "decimal", "", "the decimal `MARK`, point or comma, where a table leaves it open")
}

func readInput(ctx context.Context, path string, opt *formats.Options) (*formats.Input, error) {
	if path == "-" && slices.Contains([]string{opt.Demands, opt.Nodes, opt.Modules, opt.RiskGroups, opt.Current}, "-") {
		return nil, usage("only one file can be standard input")
	}
	input, err := open(ctx, path, func(name string, r io.Reader) (*formats.Input, error) { return formats.Read(name, r, *opt) })
	if err != nil {
		return nil, err
	}
	if input.Explanation != "" {
		note(input.Explanation)
	}
	warn(input)
	runtime.GC() // what the readers held can be as large as the instance
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	memory.Hold(float64(stats.HeapAlloc)) // for the rest of the command, which keeps the instance
	return input, nil
}

func warn(input *formats.Input) {
	for _, warning := range input.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
}
