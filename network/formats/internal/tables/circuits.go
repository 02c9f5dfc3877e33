package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// circuitColumns are those of circuit dimensioning. One that the table lacks is -1.
type circuitColumns struct{ traffic, blocking, overflow int }

func (h *header) circuitColumns() circuitColumns {
	return circuitColumns{
		traffic:  h.column("traffic", "erlangs"),
		blocking: h.column("maxblocking"),
		overflow: h.column("overflow"),
	}
}

// present reports whether the columns make the table one of circuits.
func (c circuitColumns) present() bool { return c.blocking >= 0 || c.overflow >= 0 && c.traffic >= 0 }

func (c circuitColumns) has(column int) bool {
	return column == c.traffic || column == c.blocking || column == c.overflow
}

// readCircuits reads a list of links for circuit dimensioning.
func (t *table) readCircuits(c circuitColumns) error {
	t.In.Problem = network.CD
	if c.traffic < 0 {
		return fmt.Errorf("row %d: no column is named traffic: say which it is with --columns traffic=NAME", t.row)
	}
	if foreign := t.column("flow", "modules", "onemodule", "setupcost", "installedcost"); foreign >= 0 {
		return fmt.Errorf("row %d: the column %.40q does not apply to circuit dimensioning: --columns unused=NAME leaves it out", t.row, t.names[foreign])
	}
	used := func(column int, f *draft.Field) bool {
		return c.has(column) || f.IsKnown() && !strings.HasPrefix(f.Key, "network") // what holds for a routed network
	}
	if err := cmp.Or(t.fields(t.LinkField, used), t.checkSuppliers()); err != nil {
		return err
	}
	numeric := func(i int) bool { return i == c.traffic || i == c.blocking || len(t.record.Attributes[i].Terms) > 0 }
	err := t.eachRow(numeric, func(_ int, cells []sheet.Cell) error {
		link := len(t.In.Links)
		if err := t.readLink(cells, nil); err != nil || len(t.In.Links) == link { // it may be out of service
			return err
		}
		return t.addCircuits(link, c)
	})
	t.ReportStatuses("link")
	t.warnOfLookalikes()
	return err
}

// The units of the two numbers, and how many of each make a plain one. An Erlang is 36 hundred call-seconds an hour.
var (
	trafficUnits  = map[string]float64{"": 1, "e": 1, "erl": 1, "erlang": 1, "erlangs": 1, "ccs": 36}
	blockingUnits = map[string]float64{"": 1, "%": 100}
)

func (t *table) addCircuits(link int, c circuitColumns) (err error) {
	circuits := &network.Circuits{}
	t.In.Links[link].Circuits = circuits
	if circuits.Traffic, err = t.circuitNumber(c.traffic, trafficUnits); err != nil {
		return fmt.Errorf("%.40s: %w", t.names[c.traffic], err)
	}
	if circuits.MaxBlocking, err = t.circuitNumber(c.blocking, blockingUnits); err != nil {
		return fmt.Errorf("%.40s: %w", t.names[c.blocking], err)
	}
	if c.overflow < 0 {
		return nil
	}
	a := &t.record.Attributes[c.overflow]
	if a.Fault != nil {
		return fmt.Errorf("%.40s: %w", a.Name, a.Fault)
	}
	isFinal := a.Text == "" || quantity.IsMissing(a.Text) && circuits.MaxBlocking > 0
	if !isFinal {
		cell := strings.Clone(unguard(a.Text))
		t.Overflows = append(t.Overflows, draft.Overflow{Link: link, Names: splitNames(cell), Cell: cell})
	}
	return nil
}

// circuitNumber returns zero for a column or a value that is missing.
func (t *table) circuitNumber(column int, units map[string]float64) (float64, error) {
	if column < 0 {
		return 0, nil
	}
	a := &t.record.Attributes[column]
	if a.Fault != nil || quantity.IsMissing(a.Text) {
		return 0, a.Fault
	}
	v, unit, err := quantity.Parse(a.Text, t.record.Written(a, draft.Rate).Decimal)
	unit = cmp.Or(unit, a.Label.Unit)
	per, known := units[strings.ToLower(unit)]
	switch {
	case err != nil:
		return 0, err
	case !known:
		return 0, fmt.Errorf("the unit %.40q does not apply here", unit)
	case unit == "%" && a.Exact && v < 1:
		return 0, errors.New("a workbook stores 1% as 0.01, so under a name with % this could mean two things: take % out of the name, and give shares")
	}
	return v / per, nil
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
