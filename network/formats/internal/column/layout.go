package column

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// Layout is what a table's columns mean.
type Layout struct {
	Kind      Kind
	Uses      []*Use
	Unused    bool     // some column has no role, and no flag says so
	Capacity  string   // the name of such a column that looks like a capacity
	NoLengths error    // why the lengths cannot be read, should they be needed
	NoMetrics error    // likewise
	Warnings  []string // of what the decision has assumed

	columns  []Column
	why      []string // by column: why it is not used, if there is more to say than that its name is unknown
	used     []bool   // by column
	statuses []string
}

// Use is a column in one role.
type Use struct {
	Role   string
	Column int
	Name   string
	Rank   Rank
	Why    string
	Unit   string // from its name or a title

	measure     quantity.Measure
	bracket     bool   // Unit stood in brackets
	origin      string // of Unit, if it is not the name
	unitColumns []int  // the first that has a value counts
	verdicts    limit.Memo[Verdict]
}

// IsNumber reports whether the column holds numbers.
func (u *Use) IsNumber() bool { return u.measure != quantity.Words }

// All returns the columns that have one of the roles.
func (l *Layout) All(roles ...string) []*Use {
	return slices.DeleteFunc(slices.Clone(l.Uses), func(u *Use) bool { return !slices.Contains(roles, u.Role) })
}

// Others returns the names of the first few columns but those of the ends.
func (l *Layout) Others() (names []string) {
	const listed = 20 // names fit into a message
	ends := l.All("from", "to")
	for i, c := range l.columns {
		if len(names) < listed && c.Name != "" && !slices.ContainsFunc(ends, func(u *Use) bool { return u.Column == i }) {
			names = append(names, c.Name)
		}
	}
	return names
}

// Moments returns the columns of demands that have no role, and look like the stamps of samples. A date after the
// traffic is more often that of an order, so it counts only if a stamp is expected and there is no other.
func (l *Layout) Moments(values func(column int) []string, expected bool) (stamps []*Use) {
	for i, c := range l.columns {
		if c.flag == nil && !l.used[i] && areMoments(values(i)) && (i < l.Use("bandwidth").Column || slices.ContainsFunc(values(i), HasClock) || expected && stamps == nil) {
			stamps = append(stamps, &Use{Column: i})
		}
	}
	return stamps
}

// Use returns the first column that has a role, or nil.
func (l *Layout) Use(role string) *Use {
	if i := slices.IndexFunc(l.Uses, func(u *Use) bool { return u.Role == role }); i >= 0 {
		return l.Uses[i]
	}
	return nil
}

// String has a line for each column: its role, its unit, and why.
func (l *Layout) String() string {
	lines := make([]string, len(l.columns))
	for _, u := range l.Uses {
		lines[u.Column] += fmt.Sprintf("\n  %.60q\t%s\t%s\t%s", u.Name, u.Role, l.describeUnit(u), u.Why)
	}
	for i, c := range l.columns {
		lines[i] = cmp.Or(lines[i], fmt.Sprintf("\n  %.60q\tnot used\t\t%s", c.Name, cmp.Or(l.why[i], "its name gives it no role here")))
	}
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprint(w, "  column\trole\tunit\twhy", strings.Join(lines, "")) // a builder cannot fail
	_ = w.Flush()
	return out.String()
}

func (l *Layout) describeUnit(u *Use) string {
	var sources []string
	for _, i := range u.unitColumns {
		sources = append(sources, fmt.Sprintf("in %.40q", l.columns[i].Name))
	}
	switch {
	case u.Unit != "":
		sources = append(sources, strings.Join(strings.Fields(u.Unit), " ")+u.origin)
	case len(sources) == 0 && u.IsNumber():
		return "none is stated"
	}
	return strings.Join(sources, ", or else ")
}

// Row is the cells of one row, or the attributes of one edge, and what they mean.
type Row struct {
	*Layout
	Cells   []sheet.Cell
	Decimal quantity.Decimal
}

// Cell returns the row's cell in a column.
func (r *Row) Cell(u *Use) *sheet.Cell { return &r.Cells[u.Column] }

// Join returns the texts of some columns as one.
func (r *Row) Join(uses []*Use, between string) string {
	words := make([]string, len(uses))
	for i, u := range uses {
		words[i] = r.Cell(u).Text
	}
	return strings.Join(words, between)
}

func decimalPoint(string) byte { return '.' }

// Written returns a cell's number, with the units that the table states for it.
func (r *Row) Written(u *Use) quantity.Written {
	cell := r.Cell(u)
	w := quantity.Written{Text: cell.Text, Above: u.Unit, Bracket: u.bracket, Decimal: r.Decimal, Fault: cell.Fault()}
	if cell.Kind == sheet.Number {
		w.Decimal = decimalPoint
	}
	if cell.Unit != "" && u.measure.Is(cell.Unit) {
		w.Beside = cell.Unit
	}
	for _, i := range u.unitColumns {
		if unit := r.Cells[i].Text; !quantity.IsMissing(unit) && !isBare(unit) {
			w.Beside = unit
			break
		}
	}
	return w
}

// Verdict is what a row's status says.
type Verdict int

// The verdicts, from the mildest.
const (
	listed Verdict = iota // by --status
	Live
	Doubtful // such as planned: the row counts, with a warning
	Retired
)

var (
	retiredWord = whole(`decom.*|deprovision.*|deactivated|inactive|disabled|disconnected|dismantled|` +
		`(admin(istratively)?|oper|lowerlayer)?down|shut(down)?|off(line)?|outof(service|use|order)|oos|not(inservice|inuse|active)|` +
		`retired|ceased|cancell?ed|terminated|removed|deleted|closed|dead|failed|abandoned|obsolete|expired|suspended|false|no`)
	liveWord = whole(`active|enabled|in(service|use|production|operation)|live|up|on(line)?|ok|operational|` +
		`connected|current|existing|installed|production|provisioned|working|true|yes`)
)

// isStatus passes over the words that are also the codes of states, such as OK and ON.
func isStatus(value string) bool {
	word := Key(value)
	return word == "up" || word == "planned" || len(word) > len("OK") && (liveWord.MatchString(word) || retiredWord.MatchString(word))
}

// Truth reads yes or no.
func Truth(word string) (value, known bool) {
	word = strings.ToLower(word)
	value = slices.Contains([]string{"true", "yes", "y", "1", "1.0"}, word)
	return value, value || slices.Contains([]string{"false", "no", "n", "0", "0.0"}, word)
}

func isCount(value string) bool {
	_, known := Truth(value)
	return !known && quantity.IsNumber(value)
}

// Status returns the row's harshest verdict, and the column that gives it. With --status, a row needs one status that is listed.
func (r *Row) Status() (worst Verdict, by *Use) {
	var unlisted *Use
	isListed := r.statuses == nil
	for _, u := range r.Uses {
		if u.Role != "status" && u.Role != "enabled" && u.Role != "disabled" || r.Cell(u).Text == "" {
			continue
		}
		v := u.verdicts.Get(r.Cell(u).Text, func(value string) Verdict { return u.verdict(value, r.statuses) })
		if u.Role == "status" {
			isListed, unlisted = isListed || v == listed, u
		}
		if v > worst {
			worst, by = v, u
		}
	}
	if !isListed && unlisted != nil {
		return Retired, unlisted
	}
	return worst, by
}

func (u *Use) verdict(value string, wanted []string) Verdict {
	word := Key(value)
	switch isTrue, isBoolean := Truth(value); {
	case slices.Contains(wanted, "all") || slices.Contains(wanted, word):
		return listed
	case u.Role != "status" && isBoolean && isTrue != (u.Role == "enabled"), u.Role == "status" && retiredWord.MatchString(word):
		return Retired
	case u.Role != "status" && isBoolean, liveWord.MatchString(word):
		return Live
	}
	return Doubtful
}
