package column

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// MostValues is how many different values of a column are looked at.
const MostValues = 32

// Content is what a decision may know of the rows. It can rule a role out, but never gives one.
type Content struct {
	// Values returns the first different values of a column, but not those that are missing.
	Values func(column int) []string
	// Foreign reports whether a column holds, or in a matrix is named for, something else than the network's nodes.
	Foreign func(column int) bool
}

// decider fills a layout.
type decider struct {
	*Header
	*Layout
	Content
	settled []bool // by column: it is not used, and needs no warning
}

func (h *Header) newDecider(kind Kind, content Content) *decider {
	l := &Layout{Kind: kind, columns: h.Columns, why: make([]string, len(h.Columns)), used: make([]bool, len(h.Columns)), statuses: h.opt.Statuses}
	return &decider{h, l, content, make([]bool, len(h.Columns))}
}

// Decide returns the layout of a list. With an error, it has what was decided until then.
func (h *Header) Decide(kind Kind, content Content) (*Layout, error) {
	d := h.newDecider(kind, content)
	if err := d.chooseEnds(); err != nil {
		return d.Layout, err
	}
	for e := range names {
		if err := d.choose(e); err != nil {
			return d.Layout, err
		}
	}
	return d.Layout, d.finish()
}

// chooseEnds passes over a pair that holds dates, if there is another. Within a rank, sites beat the equipment in them.
func (d *decider) chooseEnds() error {
	pairs := d.pairs()
	if len(pairs) == 0 || d.Kind&(Links|Flows|Circuits|Demands|Groups|Routes) == 0 {
		return nil
	}
	const rival = "other columns could be the ends too"
	for _, p := range pairs {
		d.why[p.columns[0]], d.why[p.columns[1]] = rival, rival
	}
	for len(pairs) > 1 && pairs[0].rank != Flag && slices.ContainsFunc(pairs[0].columns[:], func(i int) bool { return areMoments(d.Values(i)) && !every(d.Values(i), isBare) }) {
		pairs = pairs[1:]
	}
	order := func(p pair) int {
		return 2*int(p.rank) - len(siteWord.FindAllString(d.Columns[p.columns[0]].key, 1))
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return order(a) - order(b) })
	name := func(p int) string {
		return fmt.Sprintf("%.40q and %.40q", d.Columns[pairs[p].columns[0]].Name, d.Columns[pairs[p].columns[1]].Name)
	}
	switch best := pairs[0]; {
	case len(pairs) == 1:
	case order(pairs[1]) == order(best):
		return fmt.Errorf("the ends could be in %s, or in %s: say which with --columns from=NAME,to=NAME", name(0), name(1))
	case best.rank > Documented && pairs[1].rank < vague:
		d.warn("the ends were read from %s, and not from %s; --columns from=NAME,to=NAME names others", name(0), name(1))
	}
	d.use(&entry{role: "from"}, pairs[0].columns[0], pairs[0].rank)
	d.use(&entry{role: "to"}, pairs[0].columns[1], pairs[0].rank)
	return nil
}

// claim is a column's claim to a role.
type claim struct {
	column   int
	named    Rank // by its name alone
	strength Rank // against other columns
}

// claim returns a column's claim to the role of an entry. Its ranks are None if it has none.
func (d *decider) claim(i, entry int) claim {
	c, e := &d.Columns[i], &names[entry]
	rank := c.rank(entry)
	key, replaced := d.opt.Attributes[e.role]
	switch {
	case key != "" && (key == c.key || key == c.stem):
		return claim{i, Flag, Flag}
	case replaced && key != Key(e.role) && rank < Guess:
		d.why[i], d.settled[i] = "--"+strings.ReplaceAll(e.role, "_", "-")+" replaces it", true
	case rank == Flag:
		return claim{i, Flag, Flag}
	case rank == None || replaced && key != Key(e.role),
		d.used[i] && (rank == Guess || e.measure == quantity.Words), // a number may serve twice, as a length does for a price
		rank == Guess && e.role == "time" && !d.opt.Series,
		d.Kind == Edges && c.key == "linkspeed",                                         // few of the Topology Zoo's graphs have it throughout
		e.tie == all && !quantity.IsRemark(c.label.Bracket),                             // as in "Status (upgrade)"
		(e.role == "time" || rank > Documented) && quantity.IsDuration(c.label.Bracket), // as in "Installed (year)"
		d.Kind == Nodes && e.role == "name" && d.Foreign(i):
	case e.bars != nil && slices.ContainsFunc(d.Values(i), e.bars),
		e.needs != nil && (e.role != "status" || rank == Guess) && !slices.ContainsFunc(d.Values(i), e.needs):
		d.why[i] = "its values are not those of " + e.role
	case rank == Guess && e.measure.Knows(c.label.Bracket+c.label.Suffix): // a unit of the right kind is as good as a synonym
		return claim{i, rank, Documented + Rank(len(strings.Split(e.synonyms, " > ")))}
	case rank < Guess && c.Default:
		return claim{i, rank, Guess - 1}
	case rank < Guess && e.tie == together:
		return claim{i, rank, Documented}
	default:
		return claim{i, rank, rank}
	}
	return claim{i, None, None}
}

// choose gives the role of an entry to the column that has the strongest claim.
func (d *decider) choose(entry int) error {
	e, claims := &names[entry], []claim{}
	for i := 0; i < len(d.Columns) && e.in&d.Kind != 0; i++ {
		if c := d.claim(i, entry); c.named != None {
			claims = append(claims, c)
		}
	}
	if len(claims) == 0 && e.role == "bandwidth" && d.Kind == Demands {
		for _, i := range d.Stamped() {
			d.use(e, i, Documented).Why = "it is named for a time"
		}
	}
	if len(claims) == 0 && e.role == "time" && e.in == d.Kind && d.opt.Series && len(d.All("bandwidth")) == 1 {
		for _, u := range d.Moments(d.Values, true) { // the flag says that there is a time
			claims = append(claims, claim{u.Column, Guess, Guess})
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return int(a.strength - b.strength) })
	tied := slices.DeleteFunc(slices.Clone(claims), func(c claim) bool {
		isBareForm := func(o claim) bool {
			return o.strength == c.strength && d.Columns[o.column].key == d.Columns[c.column].stem
		}
		return c.strength > claims[0].strength || // and "existing" beats "existing (last year)"
			e.tie == refuse && d.Columns[c.column].key != d.Columns[c.column].stem && slices.ContainsFunc(claims, isBareForm)
	})
	switch {
	case len(tied) == 0:
		return nil
	case e.tie == first:
		tied = tied[:1]
	case e.tie == refuse && len(tied) > 1:
		for _, c := range tied {
			d.why[c.column], d.settled[c.column] = "another has the same claim to "+e.role, true
		}
		a, b := &d.Columns[tied[0].column], &d.Columns[tied[1].column]
		if a.key == b.key {
			return d.fail(e.role, fmt.Errorf("the column %.40q appears twice: say which counts by its place, as in --columns %s=#%d", b.Name, e.role, tied[1].column+1))
		}
		return d.fail(e.role, fmt.Errorf("the columns %.80q and %.80q could both give %s: say which with --columns %[3]s=NAME", a.Name, b.Name, e.role))
	}
	for _, c := range tied {
		d.use(e, c.column, c.named)
	}
	d.explainChoice(e, claims, tied[0])
	return nil
}

// explainChoice warns where only a synonym or a guess stands behind a number.
func (d *decider) explainChoice(e *entry, claims []claim, winner claim) {
	name, rival := d.Columns[winner.column].Name, ""
	for _, c := range claims {
		if d.used[c.column] {
			continue
		}
		d.why[c.column] = fmt.Sprintf("%.40q has a better claim to %s", name, e.role)
		if near := winner.strength > Documented || c.strength == Documented || d.Kind == Edges && c.named < Guess; near && rival == "" && e.tie == refuse {
			rival = fmt.Sprintf(", and not %.40q", d.Columns[c.column].Name)
		}
	}
	if also := map[string]string{"existing": ", and --existing 0 starts from an empty network"}[e.role]; winner.named == Guess || rival != "" && winner.named != Flag {
		d.warn("the column %.40q was read as %s%s; --columns %[2]s=NAME names another%[4]s", name, e.role, rival, also)
	}
}

// fail puts off the error of a length, or of a metric, which may not be needed.
func (d *decider) fail(role string, err error) error {
	switch role {
	case "length":
		d.NoLengths = err
	case "metric":
		d.NoMetrics = err
	default:
		return err
	}
	return nil
}

var reasons = map[Rank]string{Flag: "a flag names it", Documented: "its documented name", Guess: "a guess, for want of a better name"}

func (d *decider) use(e *entry, i int, rank Rank) *Use {
	u := &Use{Role: e.role, Column: i, Name: d.Columns[i].Name, Rank: rank, Why: cmp.Or(reasons[rank], "a synonym"), measure: e.measure}
	d.Uses, d.used[i] = append(d.Uses, u), true
	return u
}

func (d *decider) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// aboutRoute matches the other columns that solve --routes writes.
var aboutRoute = whole("bandwidth|share|stretch|km|delayms|backup(links|km|delayms)?")

// finish settles the units, and names the columns that are left.
func (d *decider) finish() error {
	for _, u := range d.Uses {
		if err := d.readUnit(u); err != nil && d.fail(u.Role, err) != nil {
			return err
		}
	}
	if len(d.All("unit")) > limit.UnitColumns {
		return limit.Exceeded("columns of units", limit.UnitColumns)
	}
	for _, unit := range slices.Backward(d.All("unit")) { // a graph's own unit comes first, and counts last
		if err := d.attach(unit); err != nil {
			return err
		}
	}
	d.readTitles()
	var documented, listed []string
	for _, e := range names {
		if e.in&d.Kind != 0 && e.measure != quantity.Words && d.Use(e.role) == nil {
			documented = append(documented, e.role)
		}
	}
	for i, c := range d.Columns {
		const most = 10 // names fit into a warning
		if c.flag != nil {
			c.flag.found = true
		}
		switch {
		case d.used[i] || c.Name == "" || d.settled[i] || d.Kind == Routes && aboutRoute.MatchString(c.key):
		case c.flag != nil && c.flag.role == "unused":
			d.why[i] = "--columns sets it aside"
		case d.Capacity == "" && d.Use("existing") == nil && d.Kind&AnyLink != 0 && !otherRate.MatchString(c.key) && d.mayBeRate(i):
			d.Capacity = c.Name
			fallthrough
		case len(listed) < most:
			d.Unused, listed = true, append(listed, fmt.Sprintf("%.40q%s", c.Name, text.Suggest(c.Name, documented)))
		}
	}
	if len(listed) > 0 && d.Kind != Edges {
		d.warn("columns that were not used: %s; --explain says why", strings.Join(listed, ", "))
	}
	return nil
}

// mayBeRate goes by a column's name, and in a table also by the units in its cells.
func (d *decider) mayBeRate(i int) bool {
	c := &d.Columns[i]
	hasUnit := func(value string) bool {
		digits, unit := quantity.Split(value)
		return digits != "" && quantity.BitsPerSecond(unit) > 0 && (len(unit) > 1 || unit == "G")
	}
	return quantity.IsData(c.label.Suffix+c.label.Bracket) || capacityWord.MatchString(c.key) || d.Kind != Edges && every(d.Values(i), hasUnit)
}

// DecideMatrix returns the layout of a matrix whose rows are named in the column side.
func (h *Header) DecideMatrix(side int, content Content) (*Layout, error) {
	d := h.newDecider(Matrix, content)
	d.use(&entry{role: "from"}, side, None).Why = "it names the rows"
	for i := range h.Columns {
		c := &h.Columns[i]
		c.label = quantity.Label{} // a node's name holds no unit
		switch {
		case i == side:
		case !d.Foreign(i):
			d.use(&entry{role: "bandwidth", measure: quantity.Rate}, i, None).Why = "it is named for the node that the traffic goes to"
		case strings.HasPrefix(c.key, "unit"):
			d.use(&entry{role: "unit"}, i, Documented)
		default:
			d.why[i] = "it is not named for a node"
		}
	}
	return d.Layout, d.finish()
}
