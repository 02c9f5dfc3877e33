package draft

import (
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Field is a column of a table or an attribute of a graph, and what its name says about it.
type Field struct {
	Name  string
	Key   string // of the whole name
	Stem  string // the key of the name without its unit
	Label quantity.Label
	Terms []Term // that it gives a link, considering the options
	Whole bool   // it gives them by its whole name, which beats a match of the stem

	unitOf  string // the key of the field whose unit it holds
	isUnit  bool
	status  statusKind
	setting func(d *Draft, link int, a *Attribute) error // nil unless it holds words, not a number
}

// IsKnown reports whether the field means something on a link, even if an option replaces it.
func (f *Field) IsKnown() bool {
	_, isTerm := termOfKey[f.Stem]
	return isTerm && f.fits(termOfKey[f.Stem]) || len(f.Terms) > 0 || f.setting != nil || f.Qualifies()
}

// Qualifies reports whether the field says something about the rest of its record: a unit or a status.
func (f *Field) Qualifies() bool { return f.isUnit || f.status != noStatus }

// Attribute is the value of a field in one record.
type Attribute struct {
	*Field
	Text    string
	Unit    string // that the value is displayed with
	Exact   bool   // the text is a program's number, whose mark is a point
	Default bool   // the file gives it to every record that has none of its own
	Fault   error  // why the value cannot be used, should it be needed
}

// Record is a row of a table, or the attributes of an edge.
type Record struct {
	Attributes []Attribute
	Decimal    quantity.Decimal
	Unitless   bool   // no field is one of units, which saves looking for one
	Unit       string // of rates that have none nearer, as from a title
}

type fieldIndex struct {
	byName map[string]*Field
	names  []string // the first few, for messages
}

var keyNoise = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "", "\u00a0", "", "\n", "", "\r", "")

// Key makes "Existing Cost" and "existing_cost" the same name.
func Key(name string) string { return strings.ToLower(keyNoise.Replace(name)) }

var unitField = regexp.MustCompile(`^(?:(.*?)(?:units?|uom|unitofmeasure(?:ment)?|currency)|units?of(.+))$`)

// NewField interprets a name.
func (s *Settings) NewField(name string) *Field {
	f := &Field{Name: name, Key: Key(name), Label: quantity.ParseLabel(name)}
	if f.Key == "linkspeedraw" { // the Topology Zoo's
		f.Label.Unit = "bit/s"
	}
	f.Stem = Key(f.Label.Stem)
	f.Terms = s.termsOf(f, f.Key)
	f.Whole = len(f.Terms) > 0
	if !f.Whole {
		f.Terms = s.termsOf(f, f.Stem)
	}
	if len(f.Terms) > 0 {
		return f
	}
	if m := unitField.FindStringSubmatch(f.Key); m != nil && !strings.HasSuffix(m[1], "per") {
		f.isUnit, f.unitOf = true, m[1]+m[2]
	}
	f.status, f.setting = statusKindOf(f.Key), linkSettings[f.Key]
	return f
}

func (s *Settings) termsOf(f *Field, key string) (terms []Term) {
	for t, src := range s.Sources {
		if src.Attribute == key && key != "" {
			terms = append(terms, Term(t))
		}
	}
	t, known := termOfKey[key]
	replaced := int(t) < len(s.Sources) && s.Sources[t].Given
	if known && !replaced && (key == f.Key || f.fits(t)) {
		terms = append(terms, t)
	}
	return terms
}

// fits keeps a name such as existing_km from being read as a capacity.
func (f *Field) fits(t Term) bool {
	return f.Label.Unit == "" || f.Label.Bracket || t.measure() != Rate || quantity.IsData(f.Label.Unit)
}

// LinkField returns the field of that name, and notes that links have it.
func (d *Draft) LinkField(name string) *Field {
	if f := d.fields.byName[name]; f != nil {
		return f
	}
	const listed = 20 // names fit into a message
	f := d.Settings.NewField(strings.Clone(name))
	if d.fields.byName == nil {
		d.fields.byName = map[string]*Field{}
	}
	if len(d.fields.byName) < limit.Columns {
		d.fields.byName[f.Name] = f
	}
	if len(d.fields.names) < listed {
		d.fields.names = append(d.fields.names, f.Name)
	}
	return f
}

// LinkFields returns the names of some fields that links have, or nil if the format has none.
func (d *Draft) LinkFields() []string { return d.fields.names }

func decimalPoint(string) byte { return '.' }

// Written returns an attribute's number, with the units that the record states for it.
func (r *Record) Written(a *Attribute, m Measure) quantity.Written {
	w := quantity.Written{Text: a.Text, Above: a.Label.Unit, Bracket: a.Label.Bracket, Decimal: r.Decimal}
	if a.Exact {
		w.Decimal = decimalPoint
	}
	if m == Rate && w.Above == "" {
		w.Above = r.Unit
	}
	if a.Unit != "" && m.hasUnit(a.Unit) {
		w.Beside = a.Unit
	}
	if r.Unitless {
		return w
	}
	var general string
	for i := range r.Attributes {
		switch unit := &r.Attributes[i]; {
		case !unit.isUnit || quantity.IsMissing(unit.Text) || strings.Trim(unit.Text, "0123456789.") == "":
		case unit.unitOf != "" && (unit.unitOf == a.Key || unit.unitOf == a.Stem):
			w.Beside = unit.Text
			return w
		case w.Beside == "" && (general == "" || !unit.Default) && r.coversAll(unit, m):
			general = unit.Text
		}
	}
	if general != "" && (a.Label.Unit == "" || m == Money) {
		w.Beside = general
	}
	return w
}

// unitStems are the words with which a field of units refers to any number of a measure.
var unitStems = map[Measure][]string{
	Rate:     {"capacity", "cap", "speed", "rate", "bandwidth", "bw", "traffic", "demand", "flow", "linkspeed"},
	Money:    {"cost", "price"},
	Distance: {"length", "distance"},
}

// coversAll reports whether a field of units holds the one for all numbers of a measure.
func (r *Record) coversAll(unit *Attribute, m Measure) bool {
	switch {
	case unit.unitOf != "":
		isOwner := func(a Attribute) bool { return a.Stem == unit.unitOf }
		return slices.Contains(unitStems[m], unit.unitOf) && !slices.ContainsFunc(r.Attributes, isOwner)
	case unit.Key == "currency":
		return m == Money
	case quantity.IsData(unit.Text):
		return m == Rate
	case m == Rate: // an unknown unit must be an error, and not be passed over
		return !Money.hasUnit(unit.Text) && !Distance.hasUnit(unit.Text)
	}
	return m.hasUnit(unit.Text)
}

func (m Measure) hasUnit(words string) bool {
	switch m {
	case Money:
		return quantity.IsMoney(words)
	case Distance:
		return quantity.IsLength(words)
	}
	return quantity.IsData(words)
}
