package quantity

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Label is the name of a column or an attribute, taken apart.
type Label struct {
	Stem    string
	Suffix  string // the words that are a unit
	Bracket string // the text in brackets, whatever it is
}

var (
	bracketed   = regexp.MustCompile(`(?s)[(\[【]((?:[^()\[\]】]|\([^()]*\))*)[)\]】]`)
	wordBreak   = regexp.MustCompile(`([a-z]{2})([A-Z])|([a-z]{3})([kmgt]bps$)`)
	wordInLabel = regexp.MustCompile(`/|[^\s_.,:/()\[\]-]+`)
	joiningWord = regexp.MustCompile(`^(?i)(/|per|in)$`)
	closingWord = regexp.MustCompile(`^(?i)(s|sec|second|` + periods + `)$`)
)

// ParseLabel finds the unit in a name such as "Capacity (Gbps)", capacity_gbps, mbpsPeak or "cost in k€ per Gbit/s".
// A name that is nothing but a unit of rate has the stem "rate".
func ParseLabel(name string) (l Label) {
	const longest = 200 // bytes: anything longer is prose
	if len(name) > longest {
		return Label{Stem: name}
	}
	name = strings.TrimRight(norm.NFKC.String(name), "*: ")
	if unit := strings.Trim(name, "()[]"); len(unit) > len("GE") && IsData(unit) {
		return Label{Stem: "rate", Suffix: unit}
	}
	l.Stem = strings.TrimSpace(bracketed.ReplaceAllStringFunc(name, func(text string) string {
		l.Bracket = strings.TrimSpace(l.Bracket + " " + bracketed.FindStringSubmatch(text)[1])
		return ""
	}))
	if l.Stem == "" {
		l = Label{Stem: l.Bracket}
	}
	words := wordInLabel.FindAllString(wordBreak.ReplaceAllString(l.Stem, "$1$3 $2$4"), -1)
	start := len(words)
	for i := len(words) - 1; i > 0; i-- {
		if IsData(words[i]) || IsLength(words[i]) || IsMoney(words[i]) && !joiningWord.MatchString(words[i]) && !closingWord.MatchString(words[i]) ||
			start == i+1 && start < len(words) && joiningWord.MatchString(words[i]) {
			start = i
		} else if !joiningWord.MatchString(words[i]) && !closingWord.MatchString(words[i]) {
			break
		}
	}
	if start < len(words) {
		unit := strings.Join(words[start:], " ")
		return Label{strings.Join(words[:start], " "), strings.TrimPrefix(strings.TrimPrefix(unit, "in "), "/ "), l.Bracket}
	}
	if i := slices.IndexFunc(words, func(word string) bool { return len(word) > len("Gb") && IsData(word) }); i >= 0 {
		l.Suffix = words[i]
		l.Stem = strings.Join(slices.Delete(words, i, i+1), " ")
	}
	return l
}
