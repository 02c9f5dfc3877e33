package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	groupAnnotation = "group"
	helpWidth       = 100 // columns
)

// flagGroup shows the flags that define adds under a heading of their own in
// --help. Several calls may share a heading, and headings come in the order of
// their first flags.
func flagGroup(cmd *cobra.Command, heading string, define func(f *pflag.FlagSet)) {
	flags, earlier := cmd.Flags(), map[*pflag.Flag]bool{}
	flags.SortFlags = false
	flags.VisitAll(func(flag *pflag.Flag) { earlier[flag] = true })
	define(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		if !earlier[flag] && flag.Annotations[groupAnnotation] == nil {
			cobra.CheckErr(flags.SetAnnotation(flag.Name, groupAnnotation, []string{heading}))
		}
	})
}

// groupFlagsInHelp replaces the one list of flags in cobra's help by the groups.
func groupFlagsInHelp(root *cobra.Command) {
	const list = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), list, "{{groupedFlags .}}", 1))
}

// groupedFlags lists a command's flags by heading, and last those without one.
func groupedFlags(cmd *cobra.Command) string {
	var headings []string
	groups, indent := map[string][]*pflag.Flag{}, 0
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		heading := strings.Join(flag.Annotations[groupAnnotation], "")
		if heading != "" && !slices.Contains(headings, heading) {
			headings = append(headings, heading)
		}
		groups[heading] = append(groups[heading], flag)
		indent = max(indent, len(synopsis(flag))+2)
	})
	rest := "Flags"
	if len(headings) > 0 {
		rest = "Other flags"
	}
	var out strings.Builder
	for _, heading := range append(headings, "") {
		fmt.Fprintf(&out, "\n%s:\n", cmp.Or(heading, rest))
		for _, flag := range groups[heading] {
			text := strings.Join(wrap(meaning(flag), helpWidth-indent), "\n"+strings.Repeat(" ", indent))
			fmt.Fprintf(&out, "%-*s%s\n", indent, synopsis(flag), text)
		}
	}
	return strings.TrimSpace(out.String())
}

// synopsis is a flag as it is typed: a switch has no value.
func synopsis(flag *pflag.Flag) string {
	text := "      --" + flag.Name
	if flag.Shorthand != "" {
		text = "  -" + flag.Shorthand + ", --" + flag.Name
	}
	if flag.Value.Type() == "bool" {
		return text
	}
	value, _ := pflag.UnquoteUsage(flag)
	return text + " " + value
}

func meaning(flag *pflag.Flag) string {
	_, text := pflag.UnquoteUsage(flag)
	if slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		return text
	}
	return text + " (default " + flag.DefValue + ")"
}

// wrap breaks text between words into lines of at most width bytes.
func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
