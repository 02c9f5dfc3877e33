package cli

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/brownfield/experiments"
	"example.com/brownfield/gen"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
)

// inputFlags adds the flags that read and complete a network.
func inputFlags(cmd *cobra.Command) *formats.Options {
	o, f := &formats.Options{}, cmd.Flags()
	f.StringVar(&o.Demands, "demands", "", "traffic: a FILE, uniform[:BANDWIDTH] or gravity[:MEAN]")
	f.StringVar(&o.Existing, "existing", "", "existing capacity: a quantity, a link ATTRIBUTE[:FALLBACK], or today (a design for the traffic before growth)")
	f.StringVar(&o.ExistingCost, "existing-cost", "", "price per unit of existing capacity: PRICE, PRICE/km[:FALLBACK] or ATTRIBUTE[:FALLBACK]")
	f.StringVar(&o.NewCost, "new-cost", "", "price per unit of new capacity, in the same forms")
	f.StringVar(&o.Growth, "growth", "", "scale the traffic: a factor such as 1.5, or an increase such as 50%")
	f.StringVar(&o.MaxDelay, "max-delay", "", "limit on the mean packet delay, such as 20ms; a routed network goes on to capacity assignment")
	f.StringVar(&o.PacketRate, "packet-rate", "", "packets a second that enter the network, after growth")
	f.StringVar(&o.Unit, "unit", "", "unit of plain numbers and of the answer, such as Mbps")
	f.StringVar(&o.Format, "format", "", "json, nodelink, sndlib, sndlib-xml, gml, graphml, csv or xlsx (default: detected)")
	f.StringVar(&o.Encoding, "encoding", "", "of text that is not UTF-8, such as windows-1250")
	f.StringVar(&o.Decimal, "decimal", "", "point or comma, where a table leaves it open")
	complete(cmd, "format", "json", "nodelink", "sndlib", "sndlib-xml", "gml", "graphml", "csv", "xlsx")
	return o
}

// generatorFlags adds the flags that shape random instances.
func generatorFlags(cmd *cobra.Command, o *gen.Options) {
	f := cmd.Flags()
	f.StringVar(&o.Cost, "cost", "concave", "shape of the costs: concave, convex or mixed")
	f.Var(count(&o.Pieces, 2), "pieces", "slopes per link")
	f.StringVar(&o.Slopes, "slopes", "", "order of drawing slopes: new-first (default for ca), existing-first (for vpr) or sorted")
	f.StringVar(&o.Spacing, "spacing", "", "of later breakpoints: wide (default) or close")
	f.Float64Var(&o.PacketBits, "packet-bits", 0, "ca: mean packet length (default 400)")
	f.StringVar(&o.Gamma, "gamma", "", "ca: the new network's packet rate is its own (default) or the old one")
	f.StringVar(&o.Connect, "connect", "", "vpr: redraw (default) or repair a topology that is not connected")
	f.Uint64Var(&o.NetworkSeed, "network-seed", 0, "draw the network from this seed, and only the traffic from --seed")
	complete(cmd, "cost", "concave", "convex", "mixed")
}

// runFlags adds the flags of commands that go through the runner.
func runFlags(cmd *cobra.Command, out string) *experiments.Settings {
	s, f := &experiments.Settings{}, cmd.Flags()
	f.StringVar(&s.Out, "out", out, "folder to write to")
	f.Uint64Var(&s.Seed, "seed", 1, "seed of all random numbers")
	f.Var(count(&s.Workers, 0), "workers", "runs at a time (default: all cores)")
	f.Func("shard", "run only share `I/N`, with I from 1 to N; merge joins the shares", func(text string) error {
		i, n, _ := strings.Cut(text, "/")
		s.Shard, _ = strconv.Atoi(i) // zero is refused below
		s.Shards, _ = strconv.Atoi(n)
		if s.Shard < 1 || s.Shard > s.Shards {
			return errors.New("want I/N with I from 1 to N")
		}
		return nil
	})
	return s
}

func complete(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

func completeSolvers(cmd *cobra.Command) {
	var names []string
	for _, d := range solvers.List() {
		names = append(names, d.Name)
	}
	slices.Sort(names)
	complete(cmd, "solver", slices.Compact(names)...)
}

// countValue is a flag for a whole number above zero.
type countValue int

func count(p *int, standard int) *countValue {
	*p = standard
	return (*countValue)(p)
}

func (c *countValue) String() string { return strconv.Itoa(int(*c)) }
func (*countValue) Type() string     { return "int" }

func (c *countValue) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("want a whole number above zero")
	}
	*c = countValue(n)
	return nil
}

// durationFlag adds a flag for a time above zero, such as 500ms, or plain seconds.
func durationFlag(cmd *cobra.Command, d *time.Duration, name, help string) {
	cmd.Flags().Func(name, help, func(text string) (err error) {
		if seconds, plain := strconv.ParseFloat(text, 64); plain == nil && math.Abs(seconds) < 1e9 {
			*d = time.Duration(seconds * float64(time.Second))
		} else if *d, err = time.ParseDuration(text); err != nil {
			*d = 0
		}
		if *d <= 0 {
			return errors.New("want a time above zero, such as 10s")
		}
		return nil
	})
}
