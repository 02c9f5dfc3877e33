package tables

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
)

// ErrNoHeader says that a text or a workbook holds no table that is known.
var ErrNoHeader = errors.New("no known format")

var headerAdvice = map[draft.Role]string{
	draft.ForNetwork: "from,to,existing,existing_cost,new_cost or name,flow,existing,existing_cost,new_cost",
	draft.ForDemands: "from,to,bandwidth, or a matrix with the names of the nodes along the top and down the side",
	draft.ForNodes:   "name,longitude,latitude or name,x,y",
	draft.ForModules: "capacity,cost,cost_per_km",
	draft.ForGroups:  "group,link or group,from,to",
	draft.ForRoutes:  "from,to,route",
}

func noHeader(role draft.Role) error {
	return fmt.Errorf("%w: as a table, it needs a header with the columns %s; --columns, as in --columns from=Origin,to=Sink, accepts other names",
		ErrNoHeader, headerAdvice[role])
}

// ReadCSV reads the one table of a text, with the separator that reveals a header.
func ReadCSV(d *draft.Draft, content *source.Text) error {
	lines := content.Count("\n")
	if lines > limit.Lines {
		return limit.Exceeded("lines", limit.Lines)
	}
	h, err := findInText(d, content)
	if err != nil {
		return err
	}
	if d.Role == draft.ForNetwork && h.kind == column.Demands && pricesLinks(d.Settings) {
		h.kind = h.linkKind(true)
	}
	if other := otherQuantity.FindString(h.title()); other != "" && d.Role == draft.ForDemands && h.kind == column.Matrix {
		d.Warn("demands: the matrix was read as traffic, though its title says %q", other)
	}
	const shortestRow = int64(len("a,b\n"))
	links := min(lines+1, int(content.Size()/shortestRow))
	switch {
	case h.kind&column.AnyLink == 0:
		return readTable(d, h)
	case d.Role == draft.ForDemands:
		return h.lacksBandwidth()
	case lines >= limit.Links:
		links = 0
		(&table{header: h}).scan(func(int, []sheet.Cell) bool { links++; return true })
	}
	if err := d.Reserve(links); err != nil {
		return err
	}
	return readTable(d, h)
}

// pricesLinks reports whether the options make a network of a list whose "bandwidth" could be either capacity or traffic.
func pricesLinks(s *draft.Settings) bool {
	return s.Sources[draft.NewCost].Given || s.Sources[draft.Existing].Given || s.Modules != ""
}

// findInText prefers the widest header, then one between spaces, and then a list without any.
// A network's file is a matrix only if it can be nothing else.
func findInText(d *draft.Draft, content *source.Text) (best *header, err error) {
	var finders []finder
	for _, separator := range ",;\t| " {
		if separator == ' ' && best != nil {
			break
		}
		f := newFinder(d, sampleOf(sheet.CSV(content, separator)))
		finders = append(finders, f)
		if h := f.find(d.Role); h != nil && (best == nil || len(h.Columns) > len(best.Columns)) {
			best = h
		}
	}
	for _, f := range finders {
		if best == nil && d.Role == draft.ForDemands || d.Role == draft.ForNetwork && (best == nil || best.kind == column.Matrix) {
			best = cmp.Or(f.unnamed(), best)
		}
		if err == nil && errors.Is(f.err, limit.ErrExceeded) {
			err = f.err
		}
	}
	switch cause := finders[0].err; {
	case best != nil:
		return best, nil
	case err == nil && cause != nil:
		return nil, fmt.Errorf("%w (%w)", noHeader(d.Role), cause)
	}
	return nil, cmp.Or(err, noHeader(d.Role))
}
