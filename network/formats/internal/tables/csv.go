package tables

import (
	"errors"
	"fmt"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// ErrNoHeader says that a text or a workbook holds no table that is known.
var ErrNoHeader = errors.New("no known format")

var headerAdvice = map[draft.Role]string{
	draft.ForNetwork: "from,to,existing,existing_cost,new_cost or name,flow,existing,existing_cost,new_cost",
	draft.ForDemands: "from,to,bandwidth, or a matrix with the names of the nodes along the top and down the side",
	draft.ForNodes:   "name,longitude,latitude or name,x,y",
	draft.ForModules: "capacity,cost,cost_per_km",
}

func noHeader(role draft.Role) error {
	return fmt.Errorf("%w: as a table, it needs a header with the columns %s; --columns, as in --columns from=Origin,to=Sink, accepts other names",
		ErrNoHeader, headerAdvice[role])
}

func newFinder(d *draft.Draft, s *sample) finder {
	return finder{sample: s, settings: d.Settings, network: d.Network, forDemands: d.Role == draft.ForDemands}
}

// ReadCSV reads the one table of a text, with the separator that reveals a header.
func ReadCSV(d *draft.Draft, content *source.Text) error {
	lines := content.Count("\n")
	if lines > limit.Lines {
		return limit.Exceeded("lines", limit.Lines)
	}
	t, err := findInText(d, content)
	if err != nil {
		return err
	}
	if d.Role == draft.ForDemands && t.kind == linkList {
		return t.lacksBandwidth()
	}
	if d.Role == draft.ForDemands && t.kind == demandMatrix && otherQuantity.MatchString(t.title) {
		t.warn("the matrix was read as traffic, though its title says %q", otherQuantity.FindString(t.title))
	}
	if d.Role == draft.ForNetwork && t.kind == demandList && pricesLinks(d.Settings) {
		t.kind = linkList
	}
	if t.kind == linkList && lines > limit.Links && t.countRows() > limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	if t.kind == linkList {
		const shortestRow = int64(len("a,b\n"))
		d.Reserve(min(lines+1, int(content.Size()/shortestRow)))
	}
	return t.read()
}

// pricesLinks reports whether the options make a network of a list whose "bandwidth" could be either capacity or traffic.
func pricesLinks(s *draft.Settings) bool {
	return s.Sources[draft.NewCost].Given || s.Sources[draft.Existing].Given || s.Modules != ""
}

func (t *table) lacksBandwidth() error {
	return fmt.Errorf("row %d: no column is named bandwidth: say which it is with --columns bandwidth=NAME", t.row)
}

func (t *table) countRows() (rows int) {
	_ = t.sheet.RowsAfter(t.row, func(_ int, cells []sheet.Cell) error { // reading the table reports any error
		if !isComment(cells) {
			rows++
		}
		return nil
	})
	return rows
}

// findInText prefers the widest header, then one between spaces, and then a list without any.
func findInText(d *draft.Draft, content *source.Text) (*table, error) {
	var finders []finder
	best := newTable(d, nil, &header{})
	for _, separator := range ",;\t| " {
		if separator == ' ' && best.kind != noTable {
			break
		}
		f := newFinder(d, sampleOf(sheet.CSV(content, separator)))
		finders = append(finders, f)
		if h := f.find(d.Role); h.kind != noTable && len(h.names) > len(best.names) {
			best = newTable(d, f.sheet, h)
		}
	}
	for _, f := range finders {
		if best.kind == noTable && (d.Role == draft.ForNetwork || d.Role == draft.ForDemands) {
			best = newTable(d, f.sheet, f.unnamed())
		}
	}
	switch cause := finders[0].err; {
	case best.kind != noTable:
		return best, nil
	case cause != nil:
		return nil, fmt.Errorf("%w (%w)", noHeader(d.Role), cause)
	}
	return nil, noHeader(d.Role)
}
