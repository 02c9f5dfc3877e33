package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/experiments"
	"example.com/brownfield/gen"
)

// randomInstances is a heading in --help.
const randomInstances = "Random instances"

// generatorFlags adds the flags that shape random instances.
func generatorFlags(cmd *cobra.Command, o *gen.Options) {
	flagGroup(cmd, randomInstances, func(f *pflag.FlagSet) {
		f.StringVar(&o.Cost, "cost", "concave", "the `SHAPE` of the costs: concave, convex or mixed")
		f.Var(count(&o.Pieces, 2), "pieces", "the `NUMBER` of slopes per link")
		f.StringVar(&o.Slopes, "slopes", "", "the `ORDER` of drawing slopes: new-first (default for ca), existing-first (for vpr) or sorted (for cd)")
		f.StringVar(&o.Spacing, "spacing", "", "the `SPACING` of later breakpoints: wide (default) or close")
		f.Float64Var(&o.PacketBits, "packet-bits", 0, "ca: the mean packet `LENGTH` (default 400)")
		f.StringVar(&o.Gamma, "gamma", "", "ca: the new network's packet `RATE` is its own (default) or the old one")
		f.StringVar(&o.Connect, "connect", "", "vpr: the `REMEDY` for a topology that is not connected: redraw (default) or repair")
		f.Uint64Var(&o.NetworkSeed, "network-seed", 0, "draw the network from this `SEED`, and only the traffic from --seed")
	})
	complete(cmd, "cost", "concave", "convex", "mixed")
}

// runFlags adds the flags of commands that go through the runner.
func runFlags(cmd *cobra.Command, out string) *experiments.Settings {
	s := &experiments.Settings{}
	flagGroup(cmd, "Running", func(f *pflag.FlagSet) {
		f.StringVar(&s.Out, "out", out, "the `FOLDER` to write to")
		f.Uint64Var(&s.Seed, "seed", 1, "the `SEED` of all random numbers")
		f.Var(count(&s.Workers, 0), "workers", "the `NUMBER` of runs at a time (default: all cores)")
		f.Func("shard", "run only share `I/N`, with I from 1 to N; merge joins the shares", func(text string) error {
			i, n, _ := strings.Cut(text, "/")
			s.Shard, _ = strconv.Atoi(i) // zero is refused below
			s.Shards, _ = strconv.Atoi(n)
			if s.Shard < 1 || s.Shard > s.Shards {
				return errors.New("want I/N with I from 1 to N")
			}
			return nil
		})
	})
	return s
}
