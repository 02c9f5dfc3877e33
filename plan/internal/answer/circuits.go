package answer

import (
	"fmt"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

func circuitSubject(in *network.Instance) string {
	finals := 0
	for i := range in.Links {
		if in.Links[i].Circuits.Final() {
			finals++
		}
	}
	return fmt.Sprintf("%d high-usage and %s", len(in.Links)-finals, text.Count(finals, "final link"))
}

// circuitRecord returns the columns that circuit dimensioning adds to link i.
func circuitRecord(d *design.Checked, i int, number func(float64) string) []string {
	c, kind := d.Instance.Links[i].Circuits, "high-usage"
	if c.Final() {
		kind = "final"
	}
	return []string{
		"kind", kind,
		"traffic", number(c.Traffic),
		"offered", number(d.Audit.Offered[i].Mean),
		"blocking", number(d.Audit.Blocking[i]),
	}
}

// blockingLine names the final link that is nearest to its limit, if the problem has any.
func blockingLine(d *design.Checked) string {
	in := d.Instance
	if in.Problem != network.CD {
		return ""
	}
	tightest, most := 0, -1.0
	for i := range in.Links {
		if c := in.Links[i].Circuits; c.Final() && d.Audit.Blocking[i]/c.MaxBlocking > most {
			tightest, most = i, d.Audit.Blocking[i]/c.MaxBlocking
		}
	}
	return line("blocking", "nearest to its limit on %s: %s of %s, by the equivalent random method",
		in.LinkName(tightest), table.Significant(d.Audit.Blocking[tightest], 3), table.Amount(in.Links[tightest].Circuits.MaxBlocking))
}

// circuitAssumptions follow the one on traffic.
var circuitAssumptions = []Assumption{
	{"Blocking", "Calls arrive at random and are not repeated. Blocking is estimated by Wilkinson's equivalent random method."},
	{"Capacity", "Bought in whole circuits."},
}
