package cli

import (
	"github.com/spf13/cobra"

	"example.com/brownfield/experiments"
)

func tablesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tables",
		Short: "Recompute the report's tables and figures, with a verdict on each",
		Long: "Recompute the report's tables and figures, with a verdict on each.\n" +
			"It writes results/tables, plots/figures and, unless --only is given, its part of REPORT.md.",
		Example: "  brownfield tables\n  brownfield tables --only 3.2,4.1 --patterns 500 --out try\n  brownfield tables --appendices --full --shard 1/4 --out shard1",
		Args:    cobra.NoArgs,
	}
	var r experiments.Reproduction
	s, f := runFlags(cmd, "."), cmd.Flags()
	f.StringSliceVar(&r.Only, "only", nil, "just these tables, such as 3.2,4.1,B.2")
	f.Var(count(&r.Patterns, 0), "patterns", "patterns a size, in place of the report's own numbers")
	f.BoolVar(&r.Appendices, "appendices", false, "the appendix papers and the new experiments, in place of chapters 3 and 4")
	f.BoolVar(&r.Full, "full", false, "the appendices with the papers' own numbers of patterns")
	f.StringSliceVar(&r.Figures, "figures", nil, "also draw the figures as pdf or png")
	f.StringVar(&r.Records, "records", "", "keep the run records in this folder, and resume from them")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		defer showProgress(s)()
		return experiments.Tables(cmd.Context(), r, *s)
	}
	return cmd
}
