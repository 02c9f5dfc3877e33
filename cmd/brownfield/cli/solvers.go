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

// descriptionWidth leaves room for the other columns in a terminal of 120.
const descriptionWidth = 85

// wholeModel is every feature, since split routing is the last.
const wholeModel = network.FeatureSplit<<1 - 1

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
				for _, line := range details(d) {
					t.Add("", "", "", line)
				}
			}
			_, err := io.WriteString(os.Stdout, t.Terminal())
			return err
		},
	}
}

// details lists what a solver handles of the planning model, and its parameters.
func details(d solvers.Definition) (lines []string) {
	switch lacking := wholeModel &^ d.Features; {
	case lacking == 0:
		lines = []string{"handles the whole planning model"}
	case d.Features == 0:
	case strings.Count(lacking.String(), ",") < strings.Count(d.Features.String(), ","):
		lines = wrap("handles the planning model, except "+lacking.String(), descriptionWidth)
	default:
		lines = wrap("also handles "+d.Features.String(), descriptionWidth)
	}
	for _, p := range d.Params {
		if len(p.Choices) > 0 {
			p.Help += fmt.Sprint(" ", p.Choices)
		}
		lines = append(lines, wrap(fmt.Sprintf("- %s=%s: %s", p.Name, p.Default, p.Help), descriptionWidth)...)
	}
	return lines
}
