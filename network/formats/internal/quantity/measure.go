package quantity

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Measure is the kind of a number.
type Measure int

// The measures.
const (
	Words Measure = iota // no number at all
	Rate
	Money
	Distance
	Erlangs
	Share
	Count // a number that has no unit
)

// Parts says how many of each unit make one Erlang, or the whole. An Erlang is 36 hundred call-seconds an hour.
var Parts = map[Measure]map[string]float64{
	Erlangs: {"": 1, "e": 1, "erl": 1, "erlang": 1, "erlangs": 1, "ccs": 36},
	Share:   {"": 1, "%": 100},
}

var (
	// channels count capacity, but do not say how much.
	channels = regexp.MustCompile(`^(?i)(wavelengths?|waves|lambdas?|λ|channels?|[et][13]s?|(ds|stm|oc|vc|odu)-?\d+|[km]?pps)$`)
	duration = regexp.MustCompile(`^(?i)([mμun]s|s|sec|seconds|min|minutes|h|hours|days|weeks|months|years?)$`)
	factor   = regexp.MustCompile(`[%/]|[x×*] ?\d|\d[\pL\d×]`)
	// remark is the words that leave a number as it is.
	remark = regexp.MustCompile(`(?i)\b(in|of|at|peak|busy|hour|avg|average|mean|max|total|today|current|forecast|planned|existing|installed|lit|p\d\d|(19|20)\d\d|` +
		`approx|about|(full[ -])?duplex|symmetric|net|gross|list|prices?|est|estimated?|budget|(ex|in)cl?|vat|capex|opex|one-(off|time)|each (way|direction)|` +
		`utc|deg|degrees|decimal|wgs ?84|site|node|name|id)\b\.?|°[EN]?|[,;](\s|$)|;`)
)

// Is reports whether a value, with no more to go by, is meant as a unit of the measure. It may be one that cannot be converted.
func (m Measure) Is(value string) bool {
	switch m {
	case Rate:
		return value != "m" && m.Knows(withoutRemarks(value))
	case Money:
		return IsMoney(value)
	}
	return m.Knows(value)
}

// Knows is [Measure.Is] for words in the name of a column that is known to be of the measure.
func (m Measure) Knows(unit string) bool {
	switch m {
	case Rate:
		return IsData(unit) || channels.MatchString(unit)
	case Money:
		return parsePriceUnit(unit, false).saysSomething()
	case Distance:
		return IsLength(unit)
	}
	return unit != "" && Parts[m][strings.ToLower(unit)] > 0
}

func withoutRemarks(text string) string {
	return strings.Trim(remark.ReplaceAllString(text, " "), " ,")
}

// Read returns the unit that a text in brackets states, which may be none, if the whole text is understood.
func (m Measure) Read(text string) (unit string, understood bool) {
	if unit = withoutRemarks(text); unit == "" || m.Knows(unit) {
		return unit, true
	}
	return "", false
}

// Doubts reports whether a text that is not understood has a part that may change a number of the measure.
func (m Measure) Doubts(text string) bool {
	text = withoutRemarks(text)
	return factor.MatchString(text) || slices.ContainsFunc(wordInLabel.FindAllString(text, -1), func(word string) bool {
		price := parsePriceUnit(word, true)
		scales := strings.EqualFold(word, "per") || price != nil && (m != Money || price.scale != 0) || m != Money && IsDuration(word)
		return len(word) > 1 && (scales || Rate.Knows(word) || Erlangs.Knows(word) || IsLength(word))
	})
}

// IsRemark reports whether a text in brackets leaves its column as it is.
func IsRemark(text string) bool { return withoutRemarks(text) == "" }

// IsDuration reports whether the word is a unit of time.
func IsDuration(unit string) bool { return duration.MatchString(unit) }

// IsMoney reports whether the words name a currency or a multiple of one, perhaps per something.
func IsMoney(words string) bool { return parsePriceUnit(words, true).saysSomething() }

func (p *priceUnit) saysSomething() bool { return p != nil && *p != priceUnit{} }

// IsPerLength reports whether the words are those of a price per km or per mile.
func IsPerLength(words string) bool {
	return cmp.Or(parsePriceUnit(withoutRemarks(words), false), &priceUnit{}).km != 0
}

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
