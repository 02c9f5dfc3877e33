package answer

import (
	"slices"
	"strconv"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

func exact(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// plain formats a number without an exponent, and without the noise of its last digits.
func plain(v float64) string {
	const digits = 13
	short, _ := strconv.ParseFloat(table.Significant(v, digits), 64) // it has just been formatted
	return strconv.FormatFloat(short, 'f', -1, 64)
}

// CSV returns every link, in the instance's order, year after year.
func (a *Answer) CSV() []byte {
	t := &table.Table{}
	planning := a.Terms != nil || a.First().Features() != 0
	metrics := a.First().Metrics()
	for year, d := range a.Years {
		peaks := a.Peaks(year + 1)
		for i := range d.Instance.Links {
			record := changeRecord(d, i, exact)
			if a.Terms != nil {
				record = slices.Insert(record, 0, "year", strconv.Itoa(year+1))
			}
			if planning {
				record = append(record,
					"to_buy", Shopping(d.Purchases(i), 1, plain),
					"capacity", exact(d.Capacity(i)),
					"load", exact(d.Load(i)),
					"utilization", plain(d.Utilization(i)))
			}
			if peaks != nil {
				worst := d.Load(i)
				if d.Instance.Protection == network.Unprotected {
					worst = peaks[i].Worst
				}
				record = append(record,
					"working_load", plain(peaks[i].Working),
					"normal_load", plain(peaks[i].Normal),
					"worst_load", plain(worst),
					"worst_failure", a.nameOrEmpty(peaks[i].Failure))
			}
			if a.ByMetrics() {
				record = append(record, "old_metric", strconv.Itoa(metrics[i]), "metric", strconv.Itoa(d.Solution.Metrics[i]))
			}
			t.Record(record...)
		}
	}
	return t.CSV()
}

// nameOrEmpty is [Answer.FailureName] for programs, which know a link by its own name.
func (a *Answer) nameOrEmpty(failure int) string {
	switch {
	case failure < 0:
		return ""
	case failure < len(a.First().Links):
		return a.First().LinkName(failure)
	}
	return a.FailureName(failure)
}

// changeRecord returns the columns of link i, as names and values in turn.
func changeRecord(d *design.Checked, i int, number func(float64) string) []string {
	in, l := d.Instance, &d.Instance.Links[i]
	record := []string{"link", in.LinkName(i)}
	if len(in.Nodes) > 0 {
		record = append(record, "from", in.Nodes[l.From].Name, "to", in.Nodes[l.To].Name)
	}
	if in.Problem == network.CA {
		record = append(record, "flow", number(l.Flow))
	}
	if in.Problem == network.CD {
		record = append(record, circuitRecord(d, i, number)...)
	}
	return append(record,
		"existing", number(l.Owned()),
		"needed", number(d.Needed(i)),
		"to_add", number(d.Added(i)),
		"unused", number(d.Unused(i)),
		"cost", number(d.Audit.LinkCost(in, i)))
}
