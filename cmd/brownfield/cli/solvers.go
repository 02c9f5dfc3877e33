package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func solversCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "solvers",
		Short:   "List the solvers and their parameters",
		Example: "  brownfield solvers",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			t := &table.Table{}
			t.Add("problem", "solver", "costs", "what it is, and its parameters with their defaults")
			for _, d := range solvers.List() {
				shape := "any"
				if d.Only != network.Linear {
					shape = d.Only.String()
				}
				t.Add(string(d.Problem), d.Name, shape, d.Summary)
				if d.Features != 0 {
					for line := range strings.Lines(table.Wrap("also handles: " + d.Features.String())) {
						t.Add("", "", "", strings.TrimSpace(line))
					}
				}
				for _, p := range d.Params {
					if len(p.Choices) > 0 {
						p.Help += fmt.Sprint(" ", p.Choices)
					}
					t.Add("", "", "", fmt.Sprintf("- %s=%s: %s", p.Name, p.Default, p.Help))
				}
			}
			_, err := io.WriteString(os.Stdout, t.Terminal())
			return err
		},
	}
}
