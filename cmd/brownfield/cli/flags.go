package cli

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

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
