package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// startCircuits refuses a table that lacks the traffic, or that has a price which the problem cannot hold.
func (t *table) startCircuits() error {
	t.In.Problem = network.CD
	if t.row.Use("traffic") == nil {
		return errors.New("no column is named traffic: say which it is with --columns traffic=NAME")
	}
	for _, role := range []string{"flow", "modules", "one_module", "setup_cost", "installed_cost"} {
		if t.has(column.AnyLink, role) {
			return fmt.Errorf("the column %q does not apply to circuit dimensioning: --columns unused=NAME leaves it out", role)
		}
	}
	return nil
}

func (t *table) addCircuits(link int) error {
	traffic, trafficErr := t.circuitNumber("traffic", quantity.Erlangs)
	blocking, blockingErr := t.circuitNumber("max_blocking", quantity.Share)
	t.In.Links[link].Circuits = &network.Circuits{Traffic: traffic, MaxBlocking: blocking}
	overflow := t.row.Use("overflow")
	if err := cmp.Or(trafficErr, blockingErr); err != nil || overflow == nil {
		return err
	}
	cell := t.row.Cell(overflow)
	if isFinal := cell.Text == "" || quantity.IsMissing(cell.Text) && blocking > 0; !isFinal {
		names := strings.Clone(unguard(cell.Text))
		t.Overflows = append(t.Overflows, draft.Overflow{Link: link, Names: splitNames(names), Cell: names})
	}
	return at(overflow, cell.Fault())
}

// circuitNumber returns zero for a column or a value that is missing.
func (t *table) circuitNumber(role string, measure quantity.Measure) (float64, error) {
	u := t.row.Use(role)
	if u == nil {
		return 0, nil
	}
	w := t.row.Written(u)
	if quantity.IsMissing(w.Text) {
		if w.Text != "" && measure == quantity.Erlangs {
			t.Note(draft.NotGiven, u.Name, w.Text)
		}
		return 0, nil
	}
	v, unit, err := quantity.Parse(w.Text, w.Decimal)
	unit = cmp.Or(unit, w.Beside, w.Above)
	per, known := quantity.Parts[measure][strings.ToLower(unit)]
	switch err = cmp.Or(w.Fault, err); {
	case err != nil:
	case !known:
		err = fmt.Errorf("the unit %.40q does not apply here", unit)
	case unit == "%" && t.row.Cell(u).Kind == sheet.Number && v < 1:
		err = errors.New("a workbook stores 1% as 0.01, so under a name with % this could mean two things: take % out of the name, and give shares")
	}
	return v / per, at(u, err)
}

// nameSeparator stands between the names in a cell. Others are read too.
const nameSeparator = ";"

// splitNames splits a cell at the first kind of separator that it has.
func splitNames(cell string) (names []string) {
	for _, separator := range []string{nameSeparator, "|", ",", "+"} {
		if !strings.Contains(cell, separator) {
			continue
		}
		for name := range strings.SplitSeq(cell, separator) {
			names = append(names, strings.TrimSpace(name))
		}
		return slices.DeleteFunc(names, func(name string) bool { return name == "" })
	}
	return strings.Fields(cell)
}

// columnsOfCircuits returns the columns that circuit dimensioning adds, if that is the problem.
func columnsOfCircuits(in *network.Instance) ([]csvColumn, error) {
	if in.Problem != network.CD {
		return nil, nil
	}
	for i := range in.Links {
		if name := in.LinkName(i); strings.Contains(name, nameSeparator) || name != strings.TrimSpace(name) {
			return nil, fmt.Errorf("the name of link %q would not be read back from a list of overflows: write JSON", name)
		}
	}
	blocking := func(i int) string {
		if c := in.Links[i].Circuits; c.Final() {
			return quantity.Exact(c.MaxBlocking)
		}
		return ""
	}
	overflow := func(i int) string {
		var names []string
		for _, next := range in.Links[i].Circuits.Overflow {
			names = append(names, in.LinkName(next))
		}
		return guard(strings.Join(names, nameSeparator))
	}
	return []csvColumn{
		{"name", true, func(i int) string { return guard(in.LinkName(i)) }},
		{"traffic", true, func(i int) string { return quantity.Exact(in.Links[i].Circuits.Traffic) }},
		{"max_blocking", true, blocking},
		{"overflow", true, overflow},
	}, nil
}
