package tables

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
)

func (t *table) readLinks() error {
	switch t.kind {
	case column.Flows:
		t.In.Problem = network.CA
	case column.Circuits:
		if err := t.startCircuits(); err != nil {
			return fmt.Errorf("row %d: %w", t.line, err)
		}
	}
	flow := t.row.Use("flow")
	err := t.eachRow(func() error {
		switch err := t.readLink(); {
		case err != nil:
			return err
		case flow != nil && math.IsNaN(t.Terms.Get(draft.Flow, len(t.In.Links)-1)):
			return fmt.Errorf("%.40s: %.40q is empty, or not a finite number", flow.Name, t.row.Cell(flow).Text)
		case t.kind == column.Circuits:
			return t.addCircuits(len(t.In.Links) - 1)
		}
		return nil
	})
	t.dropTotal()
	t.warnOfNames()
	if err != nil {
		return err
	}
	return cmp.Or(t.checkTimes(t.row.All("time"), "keep the rows of one time, or set the column aside with --columns unused=NAME"), t.checkStacked())
}

func (t *table) readLink() (err error) {
	var l network.Link
	if t.name != nil && !t.isBlank(t.row.Cell(t.name).Text) {
		l.Name = strings.Clone(unguard(t.row.Cell(t.name).Text)) // or it would keep its whole row alive
	}
	if t.from != nil {
		l.From, l.To, err = t.ends()
	}
	if err != nil {
		return err
	}
	return t.AddLinkOf(l, &t.row)
}

// dropTotal leaves out a last row that is called Total and adds up the flows.
func (t *table) dropTotal() {
	const rounding = 0.01 // of a total that adds up numbers shown with few digits
	last, sum := len(t.In.Links)-1, 0.0
	if last < 1 || !isTotal(t.In.Links[last].Name) {
		return
	}
	for i := range last {
		sum += t.Terms.Get(draft.Flow, i)
	}
	if math.Abs(t.Terms.Get(draft.Flow, last)-sum) <= rounding*sum {
		t.Warn("left out the last row: %q adds up the flows", t.In.Links[last].Name)
		t.Explain("  the last row: left out as the total of the flows")
		t.In.Links = t.In.Links[:last]
	}
}

// doubtfulName matches what may be a node's name, but is more often a placeholder or a total.
var doubtfulName = regexp.MustCompile(`^(NA|(?i:none|nil|null|unknown|undefined|unassigned|tb[ac]|(grand |sub)?totals?))$`)

// warnOfNames catches a slip in a link list, where every new spelling makes a node.
func (t *table) warnOfNames() {
	first := map[string]string{}
	for _, n := range t.In.Nodes {
		if doubtfulName.MatchString(n.Name) {
			t.Warn("%q was read as the name of a node; if it is none, fill it in or take its rows out", n.Name)
		}
		key := strings.ToLower(strings.Join(strings.Fields(strings.Trim(norm.NFKC.String(n.Name), ".,;: ")), " "))
		if other, taken := first[key]; taken {
			t.Warn("%.80q and %.80q look alike, but were read as two nodes", other, n.Name)
			return
		}
		first[key] = n.Name
	}
}
