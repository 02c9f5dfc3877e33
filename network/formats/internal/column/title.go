package column

import (
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
)

// Title is a text above a table, the corner of a matrix, or the name of a sheet.
type Title struct {
	Text    string
	Comment bool
}

var (
	clauseBreak = regexp.MustCompile(`[,;:=()\[\]|–—]|\s-\s|\.(\s|$)`)
	rateInText  = regexp.MustCompile(`(?i)(\b\d+[ -]?)?\b((?:[kmgt]|kilo|mega|giga|tera)?(?:bps|b/s|bits?(?:/s| per second)|bytes?/s)|[kmgt]bits?)\b`)
	scaleInText = regexp.MustCompile(`(?i)\b(thousands|millions)\b|\b[kmt](eur\b|usd\b|[€$£])|[€$£] ?['’]?000`)
	// statement is all that a clause may say beside a unit, if it is to be understood.
	statement = whole(`(?i)(\W|\b(all|the|are|is|in|and|given|values?|numbers?|figures?|units?|rates?|speeds?|bandwidths?|capacity|capacities|existing|installed|` +
		`backbone|core|network|plan|table|list|of|for|between|sites|nodes|traffic|demands?|matrix|flows?|links?|from|to|forecast|peak|average|busy|hour|(19|20)\d\d)\b)*`)
	ofTraffic  = regexp.MustCompile(`(?i)traffic|demand`)
	ofCapacity = regexp.MustCompile(`(?i)capacit|speed`)
)

// readTitles gives the rates that have no unit of their own the one that the titles state.
func (d *decider) readTitles() {
	rates := d.numbers(func(u *Use) bool { return u.measure == quantity.Rate && u.Unit == "" })
	var stated []string
	for _, title := range d.Titles {
		if scale := scaleInText.FindString(title.Text); scale != "" {
			d.warn("the title says %q, which was not applied: put it into the names of the columns, as in new_cost (k€)", scale)
		}
		if len(rates) > 0 {
			stated = append(stated, d.unitsIn(title)...)
		}
	}
	differs := func(unit string) bool { return quantity.BitsPerSecond(unit) != quantity.BitsPerSecond(stated[0]) }
	if other := slices.IndexFunc(stated, differs); other >= 0 {
		d.warn("the titles name both %s and %s, and neither was applied; --unit says what plain numbers are", stated[0], stated[other])
	} else if len(stated) > 0 {
		for _, u := range rates {
			u.Unit, u.bracket, u.titled = stated[0], false, true
		}
		if quantity.BitsPerSecond(stated[0]) != d.opt.Unit {
			d.warn("numbers without a unit of their own were read as %s, which the title names", stated[0])
		}
	}
}

// unitsIn returns the units that a title states for this table. Only one that is wholly understood, and no comment, beats --unit.
func (d *decider) unitsIn(title Title) (units []string) {
	line := strings.ReplaceAll(title.Text, "_", " ")
	traffic, capacity := ofTraffic.MatchString(line), ofCapacity.MatchString(line)
	belongs := traffic == capacity || d.Kind == Flows || traffic == (d.Kind&(Demands|Matrix) != 0)
	for _, clause := range clauseBreak.Split(line, -1) {
		m := rateInText.FindStringSubmatch(clause)
		if m == nil || !statement.MatchString(m[1]) { // "100 Gbps backbone" is about something else
			continue
		}
		isUnderstood := statement.MatchString(strings.Replace(clause, m[2], "", 1))
		switch {
		case belongs && isUnderstood && !title.Comment, belongs && d.opt.Unit == 0 && (isUnderstood || strings.HasSuffix(strings.TrimSpace(clause), " in "+m[2])):
			units = append(units, m[2])
		case quantity.BitsPerSecond(m[2]) != d.opt.Unit:
			d.warn("the remark %.80q was not taken for the table's unit; --unit says what plain numbers are", title.Text)
		}
	}
	return units
}
