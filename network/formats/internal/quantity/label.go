package quantity

import (
	"regexp"
	"slices"
	"strings"
)

// Label is the name of a column or an attribute, taken apart.
type Label struct {
	Stem    string // the name without its unit
	Unit    string
	Bracket bool // the unit stood in brackets
}

var (
	bracketed   = regexp.MustCompile(`^(?s)(.*?)\s*[(\[](.*)[)\]]$`)
	wordBreak   = regexp.MustCompile(`([a-z])([A-Z])|([a-z]{3})([kmgt]bps$)`)
	wordInLabel = regexp.MustCompile(`/|[^\s_.,:/()\[\]-]+`)
	joiningWord = regexp.MustCompile(`^(?i)(/|per|in)$`)
	closingWord = regexp.MustCompile(`^(?i)(s|sec|second|` + periods + `)$`)
)

// ParseLabel finds the unit in a name such as "Capacity (Gbps)", capacity_gbps, mbpsPeak or "cost in k€ per Gbit/s".
func ParseLabel(name string) Label {
	const longest = 200 // bytes: anything longer is prose
	if len(name) > longest {
		return Label{Stem: name}
	}
	if m := bracketed.FindStringSubmatch(name); m != nil && m[1] != "" {
		if outer := ParseLabel(m[1]); outer.Unit != "" { // as in "cost per km (k€)"
			return Label{outer.Stem, strings.TrimSpace(m[2]) + " " + outer.Unit, false}
		}
		return Label{m[1], strings.TrimSpace(m[2]), true}
	}
	words := wordInLabel.FindAllString(wordBreak.ReplaceAllString(name, "$1$3 $2$4"), -1)
	start := len(words)
	for i := len(words) - 1; i > 0; i-- {
		if isUnitWord(words[i]) || start == i+1 && start < len(words) && joiningWord.MatchString(words[i]) {
			start = i
		} else if !joiningWord.MatchString(words[i]) && !closingWord.MatchString(words[i]) {
			break
		}
	}
	if start < len(words) {
		unit := strings.Join(words[start:], " ")
		return Label{Stem: strings.Join(words[:start], " "), Unit: strings.TrimPrefix(strings.TrimPrefix(unit, "in "), "/ ")}
	}
	for i, word := range words {
		if len(word) > len("Gb") && IsData(word) {
			return Label{Stem: strings.Join(slices.Delete(words, i, i+1), " "), Unit: word}
		}
	}
	return Label{Stem: name}
}

func isUnitWord(word string) bool {
	return IsData(word) || IsLength(word) || new(priceUnit).readMoney(word)
}

var (
	unitInText  = regexp.MustCompile(`(?i)(\b\d{1,3}[ -]?)?\b((?:[kmgt]|kilo|mega|giga|tera)?(?:bps|b/s|bits?(?:/s| per second)|bytes?/s)|[kmgt]bits?)\b`)
	scaleInText = regexp.MustCompile(`(?i)\b(thousands|millions)\b|\b[kmt](eur\b|usd\b|[€$£])|[€$£] ?['’]?000`)
)

// RateIn returns the unit of rate that a title names, or "" if it names none or several. "100 Gbps backbone" names none.
func RateIn(title string) (unit string) {
	for _, m := range unitInText.FindAllStringSubmatch(strings.ReplaceAll(title, "_", " "), -1) {
		switch {
		case m[1] != "":
		case unit == "":
			unit = m[2]
		case BitsPerSecond(unit) != BitsPerSecond(m[2]):
			return ""
		}
	}
	return unit
}

// ScaleIn returns the words with which a title says that numbers are in thousands or millions, or "".
func ScaleIn(title string) string { return scaleInText.FindString(title) }

// IsMoney reports whether the words name a currency or a multiple of one, perhaps per something.
func IsMoney(words string) bool {
	unit, known := parsePriceUnit(words, true)
	return known && unit != priceUnit{}
}
