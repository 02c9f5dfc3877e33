package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/experiments"
)

func tablesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tables",
		Short: "Recompute the report's tables and figures, with a verdict on each",
		Long: "Recompute the report's tables and figures, with a verdict on each.\n" +
			"It writes results/tables, plots/figures and, unless --only is given, its part of REPORT.md and its page in results.",
		Example: "  brownfield tables\n  brownfield tables --only 3.2,4.1 --patterns 500 --out try\n" +
			"  brownfield tables --part published --networks sndlib\n  brownfield tables --appendices --full --shard 1/4 --out shard1",
		Args: cobra.NoArgs,
	}
	var r experiments.Reproduction
	flagGroup(cmd, "What to compute", func(f *pflag.FlagSet) {
		f.StringSliceVar(&r.Only, "only", nil, "just these `TABLES`, such as 3.2,4.1,B.2")
		f.BoolVar(&r.Appendices, "appendices", false, "the parts appendices and routing-gaps, in place of chapters 3 and 4")
		f.StringSliceVar(&r.Parts, "part", nil, "these `PARTS` of REPORT.md: chapters (default), appendices, routing-gaps, escape, moves, published, circuits")
		f.BoolVar(&r.Full, "full", false, "the appendices with the papers' own numbers of patterns")
		f.Var(count(&r.Patterns, 0), "patterns", "`N` patterns a size, in place of the report's own numbers")
	})
	flagGroup(cmd, "For --part published", func(f *pflag.FlagSet) {
		f.StringVar(&r.Networks, "networks", "", "the `FOLDER` of SNDlib or .dow files, such as cost266.txt and c33.dow, or with the folders sndlib and canad")
		durationFlag(cmd, &r.TimeLimit, "time-limit", "`TIME` for each problem (default: a fixed amount of work)")
	})
	flagGroup(cmd, "What to keep", func(f *pflag.FlagSet) {
		f.StringSliceVar(&r.Figures, "figures", nil, "also draw the figures in these `FORMATS`: pdf, png")
		f.StringVar(&r.Records, "records", "", "keep the run records in this `FOLDER`, and resume from them")
	})
	s := runFlags(cmd, ".")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		defer showProgress(s)()
		return experiments.Tables(cmd.Context(), r, *s)
	}
	return cmd
}
