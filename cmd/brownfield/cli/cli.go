// Package cli is the brownfield command. A program that registers solvers of
// its own and then calls [Main] has every command, with those solvers in it.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/brownfield/experiments"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Main runs the command line in os.Args, and exits.
func Main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(run(ctx))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "brownfield",
		Short: "Design networks that already have capacity",
		Long: "Design networks that already have capacity: link capacity assignment (ca), virtual path routing (vpr)\n" +
			"and circuit dimensioning (cd).\n\n" +
			"Exit codes: 0 done, 1 bad input or a failed check, 2 bad usage, 130 interrupted.",
		Example:       "  brownfield tables\n  brownfield solve links.csv --demands demands.csv --growth 50%",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(tablesCommand(), solveCommand(), verifyCommand(), genCommand(), convertCommand(),
		compareCommand(), mergeCommand(), replayCommand(), solversCommand(), childCommand())
	groupFlagsInHelp(root)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(brownfield completion bash)"
		for _, shell := range completion.Commands() {
			shell.Example = fmt.Sprintf("  brownfield completion %[1]s > brownfield.%[1]s", shell.Name())
		}
	}
	return root
}

func run(ctx context.Context) int {
	root, started := rootCommand(), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case ctx.Err() != nil:
		note("interrupted")
		return exitInterrupted
	case err == nil:
		return 0
	case !started || isMisuse(err):
		note(fmt.Sprintf("brownfield: %v\nSee '%s --help'.", err, cmd.CommandPath()))
		return exitUsage
	}
	note("brownfield: " + err.Error())
	return exitFailed
}

// usageError blames the command line.
type usageError struct{ error }

func isMisuse(err error) bool {
	var misuse usageError
	return errors.As(err, &misuse) || errors.Is(err, experiments.ErrUsage) || errors.Is(err, formats.ErrOption) || errors.Is(err, plan.ErrOption)
}

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func note(message string) { fmt.Fprintln(os.Stderr, message) }

// interruptible returns as soon as the context ends, for work that cannot watch it and writes no file.
func interruptible[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, zero T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}
