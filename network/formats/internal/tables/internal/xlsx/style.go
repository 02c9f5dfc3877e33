package xlsx

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// style is what a cell's look says about its value.
type style struct {
	date    bool
	unit    string  // the words of the number format
	divisor float64 // by which the format divides the value that it shows with those words
	struck  bool
}

func (b *book) readStyles(part string) error {
	sections := map[string]*xmlscan.Element{}
	err := b.index(part, func(e *xmlscan.Element) error { sections[e.Name] = e; return nil }, "numFmts", "fonts", "cellXfs")
	formats := map[string]style{}
	for _, format := range sections["numFmts"].All("numFmt") {
		formats[format.Attr("numFmtId")] = parseFormat(format.Attr("formatCode"))
	}
	fonts := sections["fonts"].All("font")
	for _, xf := range sections["cellXfs"].All("xf") {
		s, custom := formats[xf.Attr("numFmtId")]
		if !custom {
			s.date = isBuiltInDate(xf.Attr("numFmtId"))
		}
		if font, err := strconv.Atoi(xf.Attr("fontId")); err == nil && font >= 0 && font < len(fonts) {
			strike := fonts[font].Child("strike")
			s.struck = strike != nil && isTrue(cmp.Or(strike.Attr("val"), "1"))
		}
		b.styles = append(b.styles, s)
	}
	return err
}

// isBuiltInDate knows the formats that ECMA-376 numbers and does not spell out.
func isBuiltInDate(id string) bool {
	n, _ := strconv.Atoi(id) // any other id is no date
	return n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58
}

var (
	formatToken   = regexp.MustCompile(`(?s)"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general|e[+-])|.`)
	quoted        = regexp.MustCompile(`(?s)"[^"]*"|\\.|\[[^\]]*\]`)
	scalingCommas = regexp.MustCompile(`[0#?](,+)(?:\.[0#?]*)?[^0#?,]*$`)
)

// parseFormat reads the first section of a number format, such as 0.0,, "Mbps" or yyyy-mm-dd.
func parseFormat(code string) style {
	var words, pattern strings.Builder
	// Beside digits, letters are words, unless the digits are the fractions of a time.
	bare := quoted.ReplaceAllString(code, "")
	numeric := strings.ContainsAny(bare, "0#?") && !strings.Contains(bare, ":")
	for _, token := range formatToken.FindAllString(code, -1) {
		if token == ";" {
			break
		}
		switch {
		case token[0] == '"':
			words.WriteString(strings.Trim(token, `"`))
		case token[0] == '\\':
			words.WriteString(token[1:])
		case strings.HasPrefix(token, "[$"): // a currency and a locale
			currency, _, _ := strings.Cut(strings.Trim(token[2:], "]"), "-")
			words.WriteString(currency)
		case token[0] == '$' || token[0] == ' ' || token[0] >= utf8.RuneSelf, numeric && len(token) == 1 && (unicode.IsLetter(rune(token[0])) || token == "/"):
			words.WriteString(token)
		case len(token) == 1:
			pattern.WriteString(token)
		}
	}
	s := style{date: strings.ContainsAny(pattern.String(), "ymdhsYMDHS"), unit: strings.Trim(words.String(), " ()\u00a0"), divisor: 1}
	if m := scalingCommas.FindStringSubmatch(pattern.String()); m != nil {
		s.divisor = math.Pow(1000, float64(len(m[1])))
	}
	return s
}

// number returns the cell that a number of this style is.
func (s style) number(v float64, epoch time.Time) sheet.Cell {
	switch {
	case s.date:
		return sheet.Cell{Text: isoDate(v, epoch), Kind: sheet.Date}
	case s.divisor <= 1:
		return sheet.Cell{Text: quantity.Exact(v), Kind: sheet.Number, Unit: s.unit}
	case len(s.unit) > len("G") && quantity.IsData(s.unit) || strings.EqualFold(s.unit, "G"):
		return sheet.Cell{Text: quantity.Exact(v / s.divisor), Kind: sheet.Number, Unit: s.unit}
	}
	return sheet.Cell{Text: quantity.Exact(v), Kind: sheet.Number} // words such as k€ only undo the division
}

func isoDate(days float64, epoch time.Time) string {
	const secondsInADay = 24 * 60 * 60
	at := time.Unix(epoch.Unix()+int64(math.Round(days*secondsInADay)), 0).UTC()
	switch {
	case days < 1:
		return strings.TrimSuffix(at.Format(time.TimeOnly), ":00")
	case days == math.Trunc(days):
		return at.Format(time.DateOnly)
	}
	return strings.TrimSuffix(at.Format(time.DateTime), ":00")
}
