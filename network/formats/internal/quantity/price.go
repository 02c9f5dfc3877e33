package quantity

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

const (
	// CurrencySigns may stand before a price.
	CurrencySigns = "$€£¥₹"
	currencies    = `[` + CurrencySigns + `]|(?:us|r|a|c|s|hk|nz)\$|eur|euros?|usd|dollars?|gbp|chf|jpy|cny|inr|cad|aud|pln|zł|sek|nok|dkk|kr|czk|brl`
	periods       = `month|mo|year|yr|annum|annual|a`
)

var (
	// moneyWord is a currency, a multiplier, or both in either order.
	moneyWord  = regexp.MustCompile(`^(?i)(k|m|t|mn|mio|bn)?(?:(` + currencies + `)|([a-z]{3}))(k|m|mn|bn|['’]?000s?)?$`)
	perPeriod  = regexp.MustCompile(`(?i)(^|[\s,])(p[./]? ?([ma])\b\.?|(month|year|annum|annual)(ly)?\b)`)
	periodWord = regexp.MustCompile(`^(?i)(` + periods + `)$`)
	perSecond  = regexp.MustCompile(`(?i)(bits?|b)\s*(?:/|per)\s*s(?:ec(?:ond)?)?\b`)
	perWord    = regexp.MustCompile(`(?i)(^|\s)per\s`)

	multipliers = map[string]float64{
		"k": 1e3, "t": 1e3, "000": 1e3, "000s": 1e3, "1000": 1e3, "1000s": 1e3, "x1000": 1e3, "thousand": 1e3, "thousands": 1e3, "tsd": 1e3,
		"m": 1e6, "mn": 1e6, "mio": 1e6, "mln": 1e6, "million": 1e6, "millions": 1e6,
		"bn": 1e9, "mrd": 1e9, "billion": 1e9, "billions": 1e9,
		"hundreds": 100, "tys": 1e3, "lakh": 1e5, "crore": 1e7, "ct": 0.01, "cent": 0.01, "cents": 0.01,
	}
	currencyCodes = map[string]string{"€": "eur", "euro": "eur", "euros": "eur", "$": "usd", "us$": "usd", "£": "gbp"}
)

// priceUnit is what the words around a price say. What they leave open is zero.
type priceUnit struct {
	scale    float64 // 1000 for k€
	currency string
	rate     float64 // the capacity that the price is for, in bit/s
	km       float64 // the length that the price is for
	period   string
}

// Price is an amount of money.
type Price struct {
	Amount float64
	PerKm  bool
}

// UnitPrice parses a price per unit of capacity, such as 3, €3, 2k€/Gbps or 0.5/km.
func (u *Units) UnitPrice(w Written) (Price, error) {
	price, rate, err := u.price(w)
	if err != nil || rate == 0 {
		u.PlainPrices = u.PlainPrices || price.Amount != 0
		return price, err
	}
	if w.Bracket || strings.Contains(w.Text, "/") {
		u.sawNamed(price.Amount, "/"+unitName(rate), rate)
	} else {
		u.Adopt(rate)
	}
	if rate != u.size {
		price.Amount = price.Amount / rate * cmp.Or(u.size, 1)
	}
	return price, nil
}

// LumpSum parses the price of something that is bought whole.
func (u *Units) LumpSum(w Written) (Price, error) {
	price, rate, err := u.price(w)
	if err == nil && rate != 0 {
		err = fmt.Errorf("%.40q is per %s, but this price is paid once, whatever the traffic", w.Text, unitName(rate))
	}
	return price, err
}

func (u *Units) price(w Written) (price Price, rate float64, err error) {
	start := 0
	if !startsWithDigit(w.Text) {
		start = max(0, strings.IndexAny(w.Text, "0123456789+-.−"))
	}
	before := strings.TrimSpace(w.Text[:start])
	v, after, err := Parse(w.Text[start:], w.Decimal)
	if err = cmp.Or(w.Fault, err); err != nil {
		return price, 0, err
	}
	if len(before)+len(after)+len(w.Beside)+len(w.Above) == 0 {
		return Price{Amount: v}, 0, nil
	}
	var unit priceUnit
	for distance, words := range [...]string{before, after, w.Beside, w.Above} {
		stated := u.priceUnits[distance/2].Get(words, func(words string) *priceUnit { return parsePriceUnit(words, distance < 2) })
		if distance == 0 && (stated == nil || strings.Contains(words, "(")) { // accountants write (3) for -3
			return price, 0, fmt.Errorf("%.40q is not a finite number", w.Text)
		} else if stated == nil {
			return price, 0, fmt.Errorf("%.40q: unknown unit %.40q; give a price as 3, 3k, 3/Gbps or 3/km", w.Text, words)
		}
		unit = priceUnit{ // the nearer words count
			cmp.Or(unit.scale, stated.scale), cmp.Or(unit.currency, stated.currency), cmp.Or(unit.rate, stated.rate), cmp.Or(unit.km, stated.km), cmp.Or(unit.period, stated.period),
		}
	}
	u.currencies, u.periods = include(u.currencies, unit.currency), include(u.periods, unit.period)
	return Price{v * cmp.Or(unit.scale, 1) / cmp.Or(unit.km, 1), unit.km != 0}, unit.rate, nil
}

// parsePriceUnit reads words such as "k€ per Gbit/s and month". Unless it is strict, the "per" may be left out.
// It returns nil if any word is not known.
func parsePriceUnit(text string, strict bool) *priceUnit {
	unit := &priceUnit{}
	text = perSecond.ReplaceAllString(strings.ReplaceAll(text, "_", " "), "${1}ps")
	if m := perPeriod.FindStringSubmatch(strings.ToLower(text)); m != nil {
		text = perPeriod.ReplaceAllString(text, " ") + "/" + cmp.Or(map[string]string{"m": "month", "a": "year"}[m[3]], m[4])
	}
	money, per, _ := strings.Cut(perWord.ReplaceAllString(text, "/"), "/")
	words := func(s string) []string {
		return strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" /,.-·*×()", r) })
	}
	for _, word := range words(strings.ReplaceAll(money, "1,000", " 1000")) {
		if !unit.readMoney(word) && (strict || !unit.readPer(word)) {
			return nil
		}
	}
	for _, word := range words(per) {
		if !unit.readPer(word) {
			return nil
		}
	}
	return unit
}

// readMoney takes a currency that is not a common one only in capitals or after a k, since many codes are also words.
func (p *priceUnit) readMoney(word string) bool {
	lower := strings.ToLower(word)
	scale := multipliers[strings.TrimLeft(lower, "'’")]
	if scale == 0 {
		m := moneyWord.FindStringSubmatch(lower)
		if m == nil {
			return false
		}
		if _, err := currency.ParseISO(m[3]); m[2] == "" && (err != nil || m[1] != "k" && !strings.Contains(word, strings.ToUpper(m[3]))) {
			return false
		}
		scale, p.currency = multipliers[strings.TrimLeft(m[1]+m[4], "'’")], cmp.Or(currencyCodes[m[2]], m[2], m[3])
	}
	p.scale = cmp.Or(scale, p.scale)
	return true
}

func (p *priceUnit) readPer(word string) bool {
	switch lower := strings.ToLower(word); {
	case word != "M" && IsLength(word):
		p.km = kilometres[lower]
	case BitsPerSecond(word) > 0:
		p.rate = BitsPerSecond(word)
	case strings.HasPrefix(lower, "mo") && periodWord.MatchString(word):
		p.period = "month"
	case periodWord.MatchString(word):
		p.period = "year"
	default:
		return slices.Contains([]string{"and", "unit", "link", "module"}, lower)
	}
	return true
}

func include(list []string, word string) []string {
	if word == "" || slices.Contains(list, word) {
		return list
	}
	return append(list, word)
}

// Currency returns the code of the one currency that prices have named, or "".
func (u *Units) Currency() string {
	if len(u.currencies) != 1 {
		return ""
	}
	return strings.ToUpper(u.currencies[0])
}
