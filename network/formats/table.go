package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

var errNoHeader = errors.New("no known format: as a table, it needs a header with the columns " +
	"name,flow,existing,existing_cost,new_cost or from,to,existing,existing_cost,new_cost, or for demands from,to,bandwidth or a square matrix")

// table reads the rows below a header into the draft.
type table struct {
	*draft
	*header
	rows           sheet
	commaSeparated bool
}

func (t table) read() error {
	for i, name := range t.names {
		if name != "" && slices.IndexFunc(t.names[:i], func(other string) bool {
			return other == name || t.kind != demandMatrix && attributeKey(other) == attributeKey(name)
		}) >= 0 {
			return fmt.Errorf("row %d: the column %.40q appears twice", t.row, name)
		}
	}
	switch {
	case t.kind == noTable:
		return errNoHeader
	case t.kind == demandMatrix:
		return t.readMatrix()
	case t.kind == demandList && (t.demandsOnly || len(t.in.Links) > 0 || !t.settings.terms[newCost].given):
		return t.readDemands()
	case t.demandsOnly:
		return fmt.Errorf("row %d: no column is named bandwidth", t.row)
	}
	return t.readLinks()
}

// eachRow visits the rows, padded to the header's width.
func (t table) eachRow(numeric func(column int) bool, visit func(cells []string) error) error {
	t.decimal = t.rows.decimalRule(t.header, t.settings.Decimal, t.commaSeparated, numeric)
	return t.rows.rowsAfter(t.row, func(_ int, cells []string) error {
		if len(cells) > len(t.names) {
			return fmt.Errorf("%d cells under %d column names: a name or a number that contains the separator needs quotes", len(cells), len(t.names))
		}
		return visit(append(cells, make([]string, len(t.names)-len(cells))...))
	})
}

// declare adds the nodes that a link list names. A table of demands beside it adds none.
func (t table) declare(names ...string) error {
	for _, name := range names {
		if _, known := t.findNode(name); !known && (t.kind == linkList || len(t.in.Links) == 0) {
			if err := t.addNode(name, "", nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t table) readLinks() error {
	t.kind = linkList
	supplies, supplier := make([][]term, len(t.names)), map[term]string{}
	var unused []string
	for i, name := range t.names {
		if i == t.from || i == t.to || i == t.name {
			continue
		}
		supplies[i] = t.termsOf(name)
		for _, s := range supplies[i] {
			if other, taken := supplier[s]; taken {
				return fmt.Errorf("row %d: the columns %q and %q both give %s", t.row, other, name, termNames[s])
			}
			supplier[s] = name
		}
		if _, known := termOfKey[attributeKey(name)]; !known && len(supplies[i]) == 0 && name != "" {
			unused = append(unused, fmt.Sprintf("%.40q%s", name, text.Suggest(name, termNames[:])))
		}
	}
	if len(unused) > 0 {
		t.warn("columns that were not used: %s", unused[:min(len(unused), 10)])
	}
	if supplier[flow] != "" {
		t.in.Problem = network.CA
	}
	return t.eachRow(func(i int) bool { return i < len(supplies) && len(supplies[i]) > 0 }, func(cells []string) error {
		return t.readLink(cells, supplies)
	})
}

func (t table) readLink(cells []string, supplies [][]term) (err error) {
	var link network.Link
	if t.name >= 0 {
		link.Name = text.UnguardCell(cells[t.name])
	}
	if t.from >= 0 && t.to >= 0 {
		from, to := text.UnguardCell(cells[t.from]), text.UnguardCell(cells[t.to])
		if err := t.declare(from, to); err != nil {
			return err
		}
		link.From, link.To, err = t.ends(from, to)
	}
	values := noTerms()
	for i, cell := range cells {
		for _, s := range supplies[i] {
			err = cmp.Or(err, t.setTerm(&values, s, t.names[i], cell, t.units[i]))
		}
	}
	if err == nil && t.in.Problem == network.CA && math.IsNaN(values[flow]) {
		err = errors.New("flow is empty")
	}
	return cmp.Or(err, t.addLink(link, values))
}

func (t table) readDemands() error {
	t.hasDemands = true
	return t.eachRow(func(i int) bool { return i == t.bandwidth }, func(cells []string) error {
		from, to := text.UnguardCell(cells[t.from]), text.UnguardCell(cells[t.to])
		bandwidth, err := t.settings.units.rate(cells[t.bandwidth], t.units[t.bandwidth], t.decimal)
		if err != nil {
			return fmt.Errorf("%s: %w", t.names[t.bandwidth], err)
		}
		return cmp.Or(t.declare(from, to), t.addDemand(from, to, bandwidth))
	})
}

// readMatrix makes a demand of every cell that is off the diagonal and not zero.
func (t table) readMatrix() error {
	t.hasDemands = true
	unread, values := map[string]bool{}, map[[2]string]float64{}
	for _, name := range t.names[1:] {
		unread[name] = true
	}
	unit := ""
	if m := unitSuffix.FindStringSubmatch(" " + t.names[0]); m != nil && bitsPerSecond(m[2]) > 0 {
		unit = m[2]
	}
	err := t.eachRow(func(i int) bool { return i > 0 }, func(cells []string) error {
		from := cells[0]
		if !unread[from] {
			return fmt.Errorf("%.80q is not a column of the matrix, or has two rows%s", from, text.Suggest(from, t.names[1:]))
		}
		delete(unread, from)
		for i, to := range t.names[1:] {
			if cell := cells[i+1]; cell != "" && cell != "-" && to != from {
				bandwidth, err := t.settings.units.rate(cell, unit, t.decimal)
				if err == nil && bandwidth > 0 {
					values[[2]string{from, to}] = bandwidth
					err = cmp.Or(t.declare(from, to), t.addDemand(from, to, bandwidth))
				}
				if err != nil {
					return fmt.Errorf("column %.80q: %w", to, err)
				}
			}
		}
		return nil
	})
	if i := slices.IndexFunc(t.names[1:], func(name string) bool { return unread[name] }); err == nil && i >= 0 {
		err = fmt.Errorf("the matrix is not square: %.80q has a column but no row", t.names[i+1])
	}
	symmetric := len(values) > 0
	for pair, v := range values {
		symmetric = symmetric && values[[2]string{pair[1], pair[0]}] == v
	}
	if symmetric {
		t.warn("the demand matrix is symmetric and both halves are routed; clear one half if they state the same traffic")
	}
	return err
}
