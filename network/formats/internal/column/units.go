package column

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
)

// readUnit takes the unit from a column's name, if all of it is understood.
func (d *decider) readUnit(u *Use) error {
	c := &d.Columns[u.Column]
	label := c.label
	if c.flag != nil && c.flag.unit != nil {
		label = quantity.Label{Bracket: *c.flag.unit}
	} else if length := d.Use("length"); u.measure == quantity.Money && length != nil && length.Column == u.Column {
		return nil // a length that serves as a price is not per km
	}
	unit, isUnderstood := u.measure.Read(label.Bracket)
	switch advice := fmt.Sprintf(`--columns "%s(UNIT)=NAME" gives the unit, and %[1]s() none`, u.Role); {
	case isUnderstood:
	case u.measure == quantity.Words:
		d.warn("%.40q in the name of the column %.80q is not understood; --columns %s=NAME names another column", label.Bracket, c.Name, u.Role)
	case u.measure.Doubts(label.Bracket), u.measure == quantity.Distance && d.Kind != Nodes && len(label.Bracket) <= len("yds"):
		return fmt.Errorf("the column %.80q: unknown unit %.40q for %s: %s", c.Name, label.Bracket, u.Role, advice)
	default:
		d.warn("%.40q in the name of the column %.80q is not understood, and was not taken for a unit; %s", label.Bracket, c.Name, advice)
	}
	if u.measure != quantity.Words {
		u.Unit, u.bracket = strings.TrimSpace(unit+" "+label.Suffix), label.Suffix == ""
	}
	return nil
}

// unitName has in a group the name of the column that the unit is for.
const unitName = `(.*?)(?:units?|uom|unitofmeasure(?:ment)?|currency)|units?of(.+)`

var (
	unitOwner = whole(unitName)
	rateWord  = regexp.MustCompile(`traffic|verkehr|demand|load|flow|rate|peak|avg|average|max|used|usage|spare|free|plan|commit|throughput|volume|value|size`)
	// measureWords are those by which a column of units refers to every number of a measure.
	measureWords = map[quantity.Measure]*regexp.Regexp{
		quantity.Rate:     whole("capacity|cap|speed|rate|bandwidth|bw|traffic|demand|flow|linkspeed"),
		quantity.Money:    whole("cost|price"),
		quantity.Distance: whole("length|distance"),
	}
)

// attach ties a column of units to the numbers that it belongs to, and drops it if there are none.
func (d *decider) attach(unit *Use) error {
	owner, left := d.ownerOf(unit), unit.Column-1
	named := func(c Column) bool { return owner != "" && (c.key == owner || c.stem == owner) }
	numbers := d.numbers(func(u *Use) bool { return named(d.Columns[u.Column]) || Key(u.Role) == owner })
	if len(numbers) == 0 && !slices.ContainsFunc(d.Columns, named) {
		measure, stray := d.measureOf(unit, owner)
		hasTwin := len(slices.DeleteFunc(slices.Clone(d.Columns), func(c Column) bool { return c.key != d.Columns[unit.Column].key })) > 1
		numbers = d.numbers(func(u *Use) bool {
			differs := func(v string) bool {
				return quantity.Rate.Is(v) && quantity.BitsPerSecond(v) != quantity.BitsPerSecond(u.Unit)
			}
			lacksOne := u.Unit == "" || measure == quantity.Money || owner == "" && u.Column == left && slices.ContainsFunc(d.Values(unit.Column), differs)
			return u.measure == measure && lacksOne && (!hasTwin || u.Column == left)
		})
		if len(numbers) > 0 && unit.Rank != Flag {
			if err := d.doubt(unit, numbers[0], owner, stray); err != nil {
				return d.fail(numbers[0].Role, err)
			}
		}
	}
	for _, u := range numbers {
		u.unitColumns = append(u.unitColumns, unit.Column)
	}
	if len(numbers) == 0 {
		d.Uses = slices.DeleteFunc(d.Uses, func(u *Use) bool { return u == unit })
		d.used[unit.Column], d.why[unit.Column] = false, "it holds the unit of no number that is read"
	}
	return nil
}

// doubt refuses a column of units that may well belong to something else than the number, and warns if it only could.
func (d *decider) doubt(unit, number *Use, owner, stray string) error {
	left, why := unit.Column-1, ""
	follows := (owner == "" || d.Columns[unit.Column].stem == "currency") && left >= 0 && !d.used[left] && !d.settled[left] && slices.ContainsFunc(d.Values(left), quantity.IsNumber) && !areMoments(d.Values(left))
	switch {
	case stray != "":
		return fmt.Errorf("the column %.40q has units, but also %.40q: correct that, or set it aside with --columns unused=NAME", unit.Name, stray)
	case number.measure == quantity.Money && (!follows || !slices.ContainsFunc(d.Values(unit.Column), scaleInText.MatchString)):
		return nil
	case number.Unit != "" && number.measure != quantity.Money:
		why = "contradicts the name before it"
	case owner == "" && left > number.Column && d.Columns[left].Name == "":
		why = "stands apart from the table"
	case !follows:
		return nil
	case number.measure == quantity.Rate && !d.mayBeRate(left) && !rateWord.MatchString(d.Columns[left].key):
		d.warn("the column %.40q was read as the unit of %.40q, though it follows %.40q; --columns unused=NAME sets it aside", unit.Name, number.Name, d.Columns[left].Name)
		return nil
	default:
		why = fmt.Sprintf("follows %.40q", d.Columns[left].Name)
	}
	return fmt.Errorf("the column %.40q %s: if it is the unit of %.40q, say so with --columns unit=NAME, or set it aside with --columns unused=NAME", unit.Name, why, number.Name)
}

// measureOf returns what a column's units measure, and a value that is no such unit. The number that
// stands before it comes first. A letter such as G counts only if every value is a unit.
func (d *decider) measureOf(unit *Use, owner string) (measure quantity.Measure, stray string) {
	values := slices.DeleteFunc(slices.Clone(d.Values(unit.Column)), isBare)
	measures := []quantity.Measure{quantity.Rate, quantity.Distance, quantity.Money, quantity.Erlangs, quantity.Share}
	for _, before := range d.numbers(func(u *Use) bool { return u.Column == unit.Column-1 }) {
		measures = slices.Insert(measures, 0, before.measure)
	}
	if unit.Rank == Flag {
		measure = quantity.Rate
	}
	for _, m := range measures {
		others := slices.DeleteFunc(slices.Clone(values), m.Is)
		switch {
		case len(values) == 0 || owner != "" && (measureWords[m] == nil || !measureWords[m].MatchString(owner)):
		case len(others) == 0:
			return m, ""
		case stray == "" && slices.ContainsFunc(values, func(v string) bool { return len(v) > 1 && m.Is(v) }):
			measure, stray = m, others[0]
		}
	}
	return measure, stray
}

func (d *decider) ownerOf(unit *Use) string {
	m := unitOwner.FindStringSubmatch(d.Columns[unit.Column].stem)
	if m == nil || unit.Rank == Flag {
		return ""
	}
	return cmp.Or(m[1], m[2], map[string]string{"currency": "cost"}[m[0]])
}

func (d *decider) numbers(keep func(*Use) bool) []*Use {
	return slices.DeleteFunc(slices.Clone(d.Uses), func(u *Use) bool { return u.measure == quantity.Words || !keep(u) })
}

// isBare reports whether a value is a number and nothing else, such as a count of units.
func isBare(value string) bool { return strings.Trim(value, "0123456789.,") == "" }

// Title is a text above a table, the corner of a matrix, or the name of a sheet.
type Title struct {
	Text    string
	Comment bool
}

var (
	clauseBreak = regexp.MustCompile(`[,;:=()\[\]|–—]|\s-\s|\.(\s|$)`)
	rateInText  = regexp.MustCompile(`(?i)(\b\d+[ -]?)?\b((?:[kmgt]|kilo|mega|giga|tera)?(?:bps|b/s|bits?(?:/s| per second)|bytes?/s)|[kmgt]bits?)\b`)
	scaleInText = regexp.MustCompile(`(?i)\b(thousands|millions)\b|\b[kmt](eur\b|usd\b|[€$£])|[€$£'’] ?['’]?000|[x×] ?1[,.]?000`)
	// statement is all that a clause may say beside a unit, if it is to be understood.
	statement = whole(`(?i)(\W|\b(all|the|are|is|in|and|given|values?|numbers?|figures?|units?|rates?|speeds?|bandwidths?|capacity|capacities|existing|installed|` +
		`sum|total|column|row|labels|backbone|core|network|plan|table|list|of|for|between|sites|nodes|traffic|demands?|matrix|flows?|links?|from|to|forecast|peak|average|busy|hour|(19|20)\d\d)\b)*`)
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
			u.Unit, u.bracket, u.origin = stated[0], false, ", from the title"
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
