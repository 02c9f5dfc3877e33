package table

import (
	"regexp"

	"example.com/brownfield/internal/text"
)

// An underscore between letters is no emphasis, so VPR_SP stays readable.
var markdownSpecial = regexp.MustCompile("[\\\\`*\\[\\]<>|&~$#@]|\\b_|_\\b|://")

// EscapeMarkdown makes text show as it is, on one line.
func EscapeMarkdown(s string) string {
	return markdownSpecial.ReplaceAllString(text.Printable(s), `\$0`)
}
