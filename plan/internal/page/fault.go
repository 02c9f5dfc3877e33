package page

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

// needs returns the capacity that link i needs. Under a limit on delay it needs more than that.
func needs(d *design.Checked, i int) float64 {
	if d.Instance.Problem == network.CA {
		return d.Load(i)
	}
	return d.Needed(i)
}

// shortLinks lists the links that are too small, those that lack most first.
func shortLinks(d *design.Checked) (short []int) {
	for i := range d.Instance.Links {
		if d.Short(i) {
			short = append(short, i)
		}
	}
	slices.SortStableFunc(short, func(i, j int) int { return cmp.Compare(needs(d, j)-d.Capacity(j), needs(d, i)-d.Capacity(i)) })
	return short
}

// faultSummary is for a design that fails the check. It has no cost, and no assumptions, which would read as promises.
func faultSummary(a *answer.Answer) summary {
	d, short := a.Last(), shortLinks(a.Last())
	unit, size := a.Scale()
	needed := "needs"
	if d.Instance.Problem == network.CA {
		needed = "needs more than"
	}
	sheet := answer.Sheet{Header: []string{"link", "name", "has", needed}}
	for _, i := range short {
		sheet.Rows = append(sheet.Rows, []any{design.Ends(d.Instance, i), d.Instance.LinkName(i), d.Capacity(i) / size, needs(d, i) / size})
	}
	where := fmt.Sprintf("of %d", len(d.Instance.Links))
	if a.Terms != nil {
		where += fmt.Sprintf(", in year %d", len(a.Years))
	}
	if unit != "" {
		where += "; capacities are in " + unit
	}
	return summary{
		Subject: a.Subject(),
		Figures: []figure{
			{ID: "fault", Label: "Check", Value: "This design fails", Detail: a.Fault},
			{ID: "lacking", Label: "Too small", Value: text.Count(len(short), "link"), Detail: where},
		},
		Remarks: a.Notes(),
		Short:   newGrid(sheet, needed, "link", "has"),
	}
}
