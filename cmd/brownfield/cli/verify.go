package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify {INSTANCE SOLUTION | PLAN}",
		Short: "Check that a design or a plan is feasible and costs what it says",
		Long: "Check that a design is feasible and costs what it says, without any solver's code. The solution is\n" +
			"JSON or an SNDlib solution file. Give the flags that completed the network when it was solved.\n\n" +
			"A plan is what solve --years --json prints. It holds its network, so it takes only the flags for output,\n" +
			"and --unit if it names none. If links are too small, the check fails and --html shows them.",
		Example: "  brownfield solve net.json --json | brownfield verify net.json -\n" +
			"  brownfield verify germany50.txt germany50.sol --model U-U-M-N-S-A-N-N --failures --html theirs.html\n" +
			"  brownfield verify plan.json --html plan.html --bom plan.xlsx",
		Args: cobra.RangeArgs(1, 2),
	}
	read, out := inputFlags(cmd), &outputs{}
	flagGroup(cmd, "Output", out.define)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		var p *plan.Plan
		var err error
		if len(args) == 1 {
			p, err = checkPlan(ctx, args[0], read, out)
		} else {
			p, err = checkDesign(ctx, args[0], args[1], read, out)
		}
		if err != nil {
			return showFault(ctx, err, out)
		}
		warnOf(p.Warnings)
		if !out.forPeople() {
			warnOf(p.Remarks)
		}
		return out.write(ctx, p, func() error {
			verdict := fmt.Sprintf("feasible, cost %.12g\n", p.Cost)
			for _, remark := range p.Remarks {
				verdict += "\n" + table.Wrap(text.Printable(remark)) + "\n"
			}
			_, err := fmt.Print(verdict)
			return err
		})
	}
	return cmd
}

func checkPlan(ctx context.Context, path string, read *formats.Options, out *outputs) (*plan.Plan, error) {
	if *read != (formats.Options{Unit: read.Unit}) {
		return nil, usage("a plan holds its own network, so of the flags that read one it takes only --unit; a single design needs INSTANCE and SOLUTION")
	}
	if out.sndlib != "" {
		return nil, usage("an SNDlib solution is a single design, so --sndlib-solution needs INSTANCE and SOLUTION")
	}
	if err := out.prepare(path); err != nil {
		return nil, err
	}
	p, err := open(ctx, path, func(name string, r io.Reader) (*plan.Plan, error) { return plan.Read(name, r, read.Unit) })
	if err != nil {
		return nil, err
	}
	return p, out.suit(path, p.Years[0].Instance)
}

// showFault writes the page of a design that fails the check, and returns the reason.
func showFault(ctx context.Context, err error, out *outputs) error {
	short, drawable := errors.AsType[*plan.TooSmallError](err)
	switch {
	case out.html == "" || isMisuse(err):
		return err
	case !drawable:
		return fmt.Errorf("%w\n  note: no page was written", err)
	}
	if failed := output(out.html, func(w io.Writer) error { return short.WritePage(ctx, w, out.page()) }); failed != nil {
		return errors.Join(err, failed)
	}
	return fmt.Errorf("%w\n  note: the page shows every link that is too small", err)
}

func checkDesign(ctx context.Context, instance, solution string, read *formats.Options, out *outputs) (*plan.Plan, error) {
	if instance == "-" && solution == "-" {
		return nil, usage("only one of the two can be standard input")
	}
	if err := out.spare(solution); err != nil {
		return nil, err
	}
	input, err := out.readFor(ctx, instance, read)
	if err != nil {
		return nil, err
	}
	equipped, err := plan.WithToday(ctx, input) // an SNDlib solution counts what is installed among its modules
	if err != nil {
		return nil, err
	}
	sol, err := open(ctx, solution, equipped.ReadSolution)
	if err != nil {
		return nil, qualified(err, input)
	}
	p, err := plan.Check(ctx, input, sol)
	if err != nil && !errors.Is(err, plan.ErrOption) {
		err = qualified(fmt.Errorf("%s: %w", solution, err), input)
	}
	return p, err
}

// qualified adds to the refusal of a design why another release, or SNDlib, might accept it.
func qualified(err error, input *formats.Input) error {
	if errors.As(err, new(*fs.PathError)) {
		return err
	}
	if input.NeedsToday {
		err = fmt.Errorf("%w\n  note: --existing today takes a search, which may give another network in another release; "+
			"if one of those made this design, give its convert the same flags, and verify beside the instance that it writes", err)
	}
	if !input.LooseSurvivability || published.Unprotectable(input.Instance) != "" {
		return err
	}
	return fmt.Errorf("%w\n  note: this check is for our shared protection, in which a demand has one backup and a failed route keeps its capacity; "+
		"SNDlib's survivability S asks less, and accepts some designs that fail here", err)
}
