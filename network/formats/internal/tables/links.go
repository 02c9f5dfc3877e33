package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

func (t *table) readLinks() error {
	t.kind = linkList
	if t.from < 0 || t.to < 0 {
		t.from, t.to = -1, -1
	}
	if columns := t.circuitColumns(); columns.present() && t.Role == draft.ForNetwork {
		return t.readCircuits(columns)
	}
	if t.column("flow") >= 0 {
		t.In.Problem = network.CA
	}
	if err := t.fields(t.LinkField, t.usedByLinks); err != nil {
		return err
	}
	if err := t.checkSuppliers(); err != nil {
		return err
	}
	stamps := t.newStampCheck()
	err := t.eachRow(func(i int) bool { return len(t.record.Attributes[i].Terms) > 0 }, func(_ int, cells []sheet.Cell) error {
		return t.readLink(cells, stamps)
	})
	t.ReportStatuses("link")
	t.dropTotal()
	t.warnOfLookalikes()
	return err
}

func (t *table) usedByLinks(_ int, f *draft.Field) bool {
	forRouting := slices.Contains([]string{"setupcost", "installedcost", "modules", "onemodule"}, f.Stem)
	return f.IsKnown() && (t.In.Problem == network.VPR || !forRouting)
}

// checkSuppliers refuses two columns with an equal claim to one term.
func (t *table) checkSuppliers() error {
	type claim struct {
		term  draft.Term
		whole bool
	}
	supplier := map[claim]string{}
	for _, a := range t.record.Attributes {
		for _, term := range a.Terms {
			if other, taken := supplier[claim{term, a.Whole}]; taken {
				return fmt.Errorf("row %d: the columns %.80q and %.80q both give %s", t.row, other, a.Name, term)
			}
			supplier[claim{term, a.Whole}] = a.Name
		}
	}
	for _, a := range t.record.Attributes {
		for _, term := range a.Terms {
			if other, taken := supplier[claim{term, true}]; taken && !a.Whole {
				t.warn("the columns %.80q and %.80q both give %s, and the first counts where it has a value", other, a.Name, term)
			}
		}
	}
	return nil
}

func (t *table) readLink(cells []sheet.Cell, stamps *stampCheck) (err error) {
	t.fill(cells)
	if !t.InService(&t.record) {
		return nil
	}
	var link network.Link
	if t.name >= 0 {
		link.Name = strings.Clone(unguard(cells[t.name].Text)) // or it would keep its whole row alive
	}
	if t.from >= 0 {
		link.From, link.To, err = t.ends(cells)
	}
	if err == nil {
		err = t.AddLinkOf(link, &t.record)
	}
	if err == nil && t.In.Problem == network.CA && math.IsNaN(t.Terms.Get(draft.Flow, len(t.In.Links)-1)) {
		err = fmt.Errorf("flow: %.40q is empty, or not a finite number", cells[t.column("flow")].Text)
	}
	if err == nil && stamps != nil {
		err = stamps.add(&link, cells[stamps.column].Text)
	}
	return err
}

// stampCheck refuses a list that has the same link at several times.
type stampCheck struct {
	column int
	first  map[linkIdentity]string
}

type linkIdentity struct {
	name     string
	from, to int
}

// newStampCheck goes by the plainest names only: a column of dates may say when each circuit was built.
func (t *table) newStampCheck() *stampCheck {
	column := t.column("time", "timestamp", "datetime", "snapshot")
	if column < 0 {
		return nil
	}
	return &stampCheck{column, map[linkIdentity]string{}}
}

func (s *stampCheck) add(l *network.Link, stamp string) error {
	const remembered = 1 << 20 // links: a series repeats long before
	id := linkIdentity{l.Name, l.From, l.To}
	first, seen := s.first[id]
	if seen && first != stamp {
		return fmt.Errorf("the links are a time series, and this one is listed at %.40q and at %.40q: keep the rows of one time, or give parallel links different names", first, stamp)
	}
	if !seen && len(s.first) < remembered {
		s.first[id] = strings.Clone(stamp)
	}
	return nil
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
		t.warn("the last row, %q, adds up the flows and was not read as a link", t.In.Links[last].Name)
		t.In.Links = t.In.Links[:last]
	}
}

// warnOfLookalikes catches a slip in a link list, where every new spelling makes a node.
func (t *table) warnOfLookalikes() {
	first := map[string]string{}
	for _, n := range t.In.Nodes {
		key := strings.ToLower(strings.Join(strings.Fields(strings.Trim(norm.NFKC.String(n.Name), ".,;: ")), " "))
		if other, taken := first[key]; taken {
			t.warn("%.80q and %.80q look alike, but were read as two nodes", other, n.Name)
			return
		}
		first[key] = n.Name
	}
}
