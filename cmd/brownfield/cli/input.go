package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/network/formats"
)

// inputFlags adds the flags that read and complete a network.
func inputFlags(cmd *cobra.Command) *formats.Options {
	o := &formats.Options{}
	flagGroup(cmd, "Traffic", func(f *pflag.FlagSet) {
		f.StringVar(&o.Demands, "demands", "", "traffic: a FILE, uniform[:BANDWIDTH] or gravity[:MEAN]")
		f.StringVar(&o.Growth, "growth", "", "scale the traffic: a factor such as 1.5, or an increase such as 50%")
	})
	flagGroup(cmd, "Capacity and prices", func(f *pflag.FlagSet) {
		f.StringVar(&o.Existing, "existing", "", "existing capacity: a quantity, a link ATTRIBUTE[:FALLBACK], or today (a design for the traffic before growth)")
		f.StringVar(&o.ExistingCost, "existing-cost", "", "price per unit of existing capacity: PRICE, PRICE/km[:FALLBACK] or ATTRIBUTE[:FALLBACK]")
		f.StringVar(&o.NewCost, "new-cost", "", "price per unit of new capacity, in the same forms")
	})
	flagGroup(cmd, "Requirements", func(f *pflag.FlagSet) {
		f.StringVar(&o.Model, "model", "", "an SNDlib `MODEL`: a name such as U-U-M-N-S-A-N-N, or its file")
		f.StringVar(&o.MaxDelay, "max-delay", "", "limit on the mean packet delay, such as 20ms; a routed network goes on to capacity assignment")
		f.StringVar(&o.PacketRate, "packet-rate", "", "packets a second that enter the network, after growth")
	})
	flagGroup(cmd, "Reading files", func(f *pflag.FlagSet) {
		f.StringVar(&o.Unit, "unit", "", "unit of plain numbers and of the answer, such as Mbps")
		f.StringVar(&o.Format, "format", "", "json, nodelink, sndlib, sndlib-xml, gml, graphml, csv or xlsx (default: detected)")
		f.StringVar(&o.Encoding, "encoding", "", "of text that is not UTF-8, such as windows-1250")
		f.StringVar(&o.Decimal, "decimal", "", "point or comma, where a table leaves it open")
	})
	complete(cmd, "format", "json", "nodelink", "sndlib", "sndlib-xml", "gml", "graphml", "csv", "xlsx")
	return o
}

func readInput(ctx context.Context, path string, opt *formats.Options) (*formats.Input, error) {
	input, err := open(ctx, path, func(name string, r io.Reader) (*formats.Input, error) { return formats.Read(name, r, *opt) })
	if err == nil {
		warn(input)
		runtime.GC() // the file's text can be as large as the instance
	}
	return input, err
}

func warn(input *formats.Input) {
	for _, warning := range input.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
}
