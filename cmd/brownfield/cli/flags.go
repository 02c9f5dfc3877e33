package cli

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/brownfield/solvers"
)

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
	cmd.Flags().Func(name, help, func(text string) error {
		*d = parseDuration(text)
		if *d <= 0 {
			return errors.New("want a time above zero, such as 10s")
		}
		return nil
	})
}

// parseDuration returns zero for what is not a time.
func parseDuration(text string) time.Duration {
	const mostSeconds = 1e9 // a Duration overflows at nine times that
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(seconds) < mostSeconds {
		return time.Duration(seconds * float64(time.Second))
	}
	d, _ := time.ParseDuration(text)
	return d
}

// shareFlag adds a flag for a share, such as 8% or 0.08.
func shareFlag(f *pflag.FlagSet, share *float64, name, help string) {
	f.Func(name, help, func(text string) error {
		digits, percent := strings.CutSuffix(text, "%")
		v, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if err != nil {
			return errors.New("want a percentage such as 8%, or a share such as 0.08")
		}
		if percent {
			v /= 100
		}
		*share = v
		return nil
	})
}
