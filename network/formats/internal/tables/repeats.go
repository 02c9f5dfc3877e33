package tables

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/sheet"
)

// refuseRepeats refuses a link or a demand that is in service in two groups of rows. The message gets the row, its key, and the two groups.
func (t *table) refuseRepeats(message string, group func(number int, what string, cells []sheet.Cell) string) (err error) {
	const remembered = 1 << 20 // keys: a table repeats long before
	first, keys, row := map[string]string{}, t.row.All("from", "to", "name"), t.row
	t.scan(func(number int, cells []sheet.Cell) bool {
		what, _ := t.whatElse(cells)
		row.Cells = padded(cells, len(t.Columns))
		key, now := row.Join(keys, ", "), group(number, what, cells)
		verdict, _ := row.Status()
		switch before, seen := first[key]; {
		case what != "" || key == "" || verdict == column.Retired:
		case seen && before != now:
			err = fmt.Errorf("row %d: %.160q "+message, number, key, before, now)
		case len(first) < remembered:
			first[strings.Clone(key)] = strings.Clone(now)
		}
		return err == nil
	})
	return err
}

// checkStacked refuses two tables about the same links or demands. A header that only starts a new page repeats none.
func (t *table) checkStacked() error {
	if !t.stacked || t.Settings.Duplicates == "add" {
		return nil
	}
	header := fmt.Sprint(t.line)
	const message = "is listed under the header in row %s, and again under a repeated header in row %s: keep one of the tables, or count both with --duplicates add"
	return t.refuseRepeats(message, func(number int, what string, _ []sheet.Cell) string {
		if what == aHeader {
			header = fmt.Sprint(number)
		}
		return header
	})
}

// checkTimes refuses a link or a demand that is listed at several times.
func (t *table) checkTimes(time int, advice string) error {
	return t.refuseRepeats("is listed at %.40q and at %.40q, as in a time series: "+advice, func(_ int, _ string, cells []sheet.Cell) string { return textAt(cells, time) })
}

// checkUntimed suspects a time series whose column of stamps has an unknown name. A date after the traffic is more often that of an order.
func (t *table) checkUntimed() error {
	seen := map[[2]int]bool{}
	for k := 0; k < len(t.In.Demands) && len(t.row.Uses) < len(t.Columns) && t.Settings.Duplicates != "add"; k++ {
		d := t.In.Demands[k]
		if pair := [2]int{d.From, d.To}; !seen[pair] {
			seen[pair] = true
			continue
		}
		if t.row.Unused {
			t.Warn("the traffic from %.80q to %.80q has several rows, and all count; if they are for different times, name that column with --columns time=NAME",
				t.In.Nodes[d.From].Name, t.In.Nodes[d.To].Name)
		}
		for _, i := range t.row.Moments(t.values) {
			if i < t.row.Use("bandwidth").Column || slices.ContainsFunc(t.values(i), column.HasClock) {
				return t.checkTimes(i, fmt.Sprintf("give --columns time=#%d and --series, or count every row with --duplicates add", i+1))
			}
		}
		break
	}
	return nil
}
