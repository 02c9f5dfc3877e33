// Package tables reads links and demands from CSV files and workbooks, and writes CSV.
package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

var errNoHeader = errors.New("no known format: as a table, it needs a header with the columns " +
	"name,flow,existing,existing_cost,new_cost or from,to,existing,existing_cost,new_cost, or for demands from,to,bandwidth or a square matrix")

// table reads the rows below a header into the draft.
type table struct {
	*draft.Draft
	*header
	rows           sheet
	commaSeparated bool
}

func (t table) read() error {
	for i, name := range t.names {
		if name != "" && slices.IndexFunc(t.names[:i], func(other string) bool {
			return other == name || t.kind != demandMatrix && draft.Key(other) == draft.Key(name)
		}) >= 0 {
			return fmt.Errorf("row %d: the column %.40q appears twice", t.row, name)
		}
	}
	switch {
	case t.kind == noTable:
		return errNoHeader
	case t.kind == demandMatrix:
		return t.readMatrix()
	case t.kind == demandList && (t.DemandsOnly || len(t.In.Links) > 0 || !t.Settings.Terms[draft.NewCost].Given):
		return t.readDemands()
	case t.DemandsOnly:
		return fmt.Errorf("row %d: no column is named bandwidth", t.row)
	}
	return t.readLinks()
}

// eachRow visits the rows, padded to the header's width.
func (t table) eachRow(numeric func(column int) bool, visit func(cells []string) error) error {
	t.Decimal = t.rows.decimalRule(t.header, t.Settings.Decimal, t.commaSeparated, numeric)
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
		if name == "" {
			return errors.New("from or to is empty")
		}
		if _, known := t.FindNode(name); !known && (t.kind == linkList || len(t.In.Links) == 0) {
			if err := t.AddNode(name, "", nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t table) readLinks() error {
	t.kind = linkList
	supplies, supplier := make([][]draft.Term, len(t.names)), map[draft.Term]string{}
	var unused []string
	for i, name := range t.names {
		if i == t.from || i == t.to || i == t.name {
			continue
		}
		supplies[i] = t.TermsOf(name)
		for _, s := range supplies[i] {
			if other, taken := supplier[s]; taken {
				return fmt.Errorf("row %d: the columns %q and %q both give %s", t.row, other, name, draft.TermNames[s])
			}
			supplier[s] = name
		}
		if _, known := draft.TermOfKey[draft.Key(name)]; !known && len(supplies[i]) == 0 && name != "" {
			unused = append(unused, fmt.Sprintf("%.40q%s", name, text.Suggest(name, draft.TermNames[:])))
		}
	}
	if len(unused) > 0 {
		t.Warn("columns that were not used: %s", unused[:min(len(unused), 10)])
	}
	if supplier[draft.Flow] != "" {
		t.In.Problem = network.CA
	}
	err := t.eachRow(func(i int) bool { return i < len(supplies) && len(supplies[i]) > 0 }, func(cells []string) error {
		return t.readLink(cells, supplies)
	})
	t.dropTotal()
	t.warnOfLookalikes()
	return err
}

// dropTotal leaves out a last row that is called Total and adds up the flows.
func (t table) dropTotal() {
	last, sum := len(t.Terms)-1, 0.0
	if last < 1 || !slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, draft.Key(t.In.Links[last].Name)) {
		return
	}
	for _, link := range t.Terms[:last] {
		sum += link[draft.Flow]
	}
	if math.Abs(t.Terms[last][draft.Flow]-sum) <= 0.01*sum {
		t.Warn("the last row, %q, adds up the flows and was not read as a link", t.In.Links[last].Name)
		t.In.Links, t.Terms = t.In.Links[:last], t.Terms[:last]
	}
}

// warnOfLookalikes catches a slip in a link list, where every new spelling makes a node.
func (t table) warnOfLookalikes() {
	first := map[string]string{}
	for _, n := range t.In.Nodes {
		key := strings.ToLower(strings.Trim(norm.NFKC.String(n.Name), ".,;: "))
		if other, taken := first[key]; taken {
			t.Warn("%.80q and %.80q look alike, but were read as two nodes", other, n.Name)
			return
		}
		first[key] = n.Name
	}
}

func (t table) readLink(cells []string, supplies [][]draft.Term) (err error) {
	var link network.Link
	if t.name >= 0 {
		link.Name = strings.Clone(text.UnguardCell(cells[t.name])) // or it would keep its whole row alive
	}
	if t.from >= 0 && t.to >= 0 {
		from, to := text.UnguardCell(cells[t.from]), text.UnguardCell(cells[t.to])
		if err := t.declare(from, to); err != nil {
			return err
		}
		link.From, link.To, err = t.Ends(from, to)
	}
	values := draft.NoTerms()
	for i, cell := range cells {
		for _, s := range supplies[i] {
			err = cmp.Or(err, t.SetTerm(&values, s, t.names[i], cell, t.units[i]))
		}
	}
	if err == nil && t.In.Problem == network.CA && math.IsNaN(values[draft.Flow]) {
		err = errors.New("flow is empty")
	}
	return cmp.Or(err, t.AddLink(link, values))
}

func (t table) readDemands() error {
	t.HasDemands = true
	return t.eachRow(func(i int) bool { return i == t.bandwidth }, func(cells []string) error {
		from, to := text.UnguardCell(cells[t.from]), text.UnguardCell(cells[t.to])
		bandwidth, err := t.Settings.Units.Rate(cells[t.bandwidth], t.units[t.bandwidth], t.Decimal)
		if err != nil {
			return fmt.Errorf("%s: %w", t.names[t.bandwidth], err)
		}
		return cmp.Or(t.declare(from, to), t.AddDemand(from, to, bandwidth))
	})
}
