package draft

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/column"
)

// notes is what a reading has to say. The drafts that add to a network share its notes.
type notes struct {
	warnings  []string
	Explained []string // if that is asked for
}

// Warn says what was assumed or left out, once.
func (d *Draft) Warn(format string, args ...any) {
	if warning := d.About + fmt.Sprintf(format, args...); !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, warning)
	}
}

// Warnings returns what has been said so far.
func (d *Draft) Warnings() []string { return d.warnings }

// Explain adds a line to the explanation, if one is asked for.
func (d *Draft) Explain(format string, args ...any) {
	if d.Settings.Explain {
		d.Explained = append(d.Explained, fmt.Sprintf(format, args...))
	}
}

// Adopt takes note of the layout that the next rows are read by.
func (d *Draft) Adopt(l *column.Layout, what string) {
	d.Explain("%s%s\n%v", d.About, what, l)
	for _, warning := range l.Warnings {
		d.Warn("%s", warning)
	}
	if l.Kind&column.AnyLink != 0 {
		d.Links = l
	}
}

// Fate is what became of some rows or cells, in a sentence with %s for their number. Each fate gets one warning.
type Fate struct{ Noun, Sentence, Advice string }

type tally struct {
	Fate
	count    int
	first    string // the place
	examples []string
}

// Note records that the row at [Draft.Place], or one of its cells, met a fate.
func (d *Draft) Note(fate Fate, name, value string) {
	const listed, explained = 3, 1000
	i := slices.IndexFunc(d.tallies, func(t tally) bool { return t.Fate == fate })
	if i < 0 {
		i, d.tallies = len(d.tallies), append(d.tallies, tally{Fate: fate, first: d.Place.String()})
	}
	t := &d.tallies[i]
	if t.count++; t.count > explained {
		return
	}
	example := strings.TrimSpace(fmt.Sprintf("%.40s %.40q", text.Printable(name), value))
	if len(t.examples) < listed && !slices.Contains(t.examples, example) {
		t.examples = append(t.examples, example)
	}
	d.Explain("  %v: %s: %s", d.Place, fmt.Sprintf(fate.Sentence, "this "+fate.Noun), example)
	if t.count == explained {
		d.Explain("  any further ones are only counted")
	}
}

// Place is a row of a table or an edge of a graph, from 1.
type Place struct {
	Noun   string
	Number int
}

func (p Place) String() string { return fmt.Sprint(p.Noun, " ", p.Number) }

// Report warns of each fate that was noted.
func (d *Draft) Report() {
	for _, t := range d.tallies {
		d.Warn("%s, first in %s (%s)%s", fmt.Sprintf(t.Sentence, text.Count(t.count, t.Noun)), t.first, strings.Join(t.examples, ", "), t.Advice)
	}
	d.tallies = nil
}

// InService reports whether a row's status lets it count.
func (d *Draft) InService(r *column.Row) bool {
	verdict, by := r.Status()
	switch verdict {
	case column.Retired:
		d.Note(Fate{d.Place.Noun, "left out %s as not in service", "; --status all keeps every one"}, by.Name, r.Cell(by).Text)
	case column.Doubtful:
		d.Note(Fate{d.Place.Noun, "counted %s as in service", "; --status LIST names the statuses that count"}, by.Name, r.Cell(by).Text)
	}
	return verdict != column.Retired
}

// Mark returns a function that takes back all that has been read into the draft, and said, since now. The draft must be empty.
func (d *Draft) Mark() (undo func()) {
	draft, in, units, said := *d, *d.In, d.Settings.Units, *d.notes
	return func() { *d, *draft.In, draft.Settings.Units, *draft.notes = draft, in, units, said }
}
