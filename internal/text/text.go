// Package text keeps users' words harmless in output, and helps with their typing errors.
package text

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Suggest returns ` (did you mean "x"?)` for the candidate nearest to word, or "" if none is near.
func Suggest(word string, candidates []string) string {
	const longest = 200 // edit distance is quadratic
	// A slip is one edit, and one more for every four letters.
	best, limit := "", 2+len(word)/4
	for _, c := range candidates {
		if len(word) > longest || len(c) > longest {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(c)); d < limit {
			best, limit = c, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

// Printable replaces control characters, line breaks among them, with spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF { // XML forbids these two
			return ' '
		}
		return r
	}, s)
}

// A spreadsheet that splits at semicolons or tabs does not see the quotes around a
// cell between commas. It starts a cell at each of those, and at each line break.
var (
	innerFormula = regexp.MustCompile(`([;\t\r\n])(['" ]*[-+=@])`)
	innerGuard   = regexp.MustCompile(`([;\t\r\n])'(['" ]*[-+=@])`)
)

// GuardCell puts an apostrophe before text that a spreadsheet would run as a
// formula, whichever separator it splits at.
func GuardCell(s string) string {
	if strings.ContainsAny(s, ";\t\r\n") {
		s = innerFormula.ReplaceAllString(s, "$1'$2")
	}
	if formulaLike(s) {
		return "'" + s
	}
	return s
}

// UnguardCell undoes [GuardCell].
func UnguardCell(s string) string {
	if strings.Contains(s, "'") {
		s = innerGuard.ReplaceAllString(s, "$1$2")
	}
	if strings.HasPrefix(s, "'") && formulaLike(s) {
		return s[1:]
	}
	return s
}

func formulaLike(s string) bool {
	s = strings.TrimLeft(s, "'")
	return s != "" && strings.ContainsRune("=+-@\t\r", rune(s[0]))
}

// Count returns "1 link" or "2 links".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
