package tables

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/sheet"
)

// refuseRepeats refuses a link or a demand that is in service in two groups of rows. The message gets the row, its key, and the two groups.
func (t *table) refuseRepeats(message string, group func(number int, what string, row *column.Row) string) (err error) {
	const remembered = 1 << 20 // keys: a table repeats long before
	first, keys, row := map[string]string{}, t.row.All("from", "to", "name"), t.row
	t.scan(func(number int, cells []sheet.Cell) bool {
		what, _ := t.whatElse(cells)
		row.Cells = padded(cells, len(t.Columns))
		key, now := row.Join(keys, ", "), group(number, what, &row)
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

// checkStacked refuses two tables about the same links or demands, and demands under a second title. A header that only starts a new page is neither.
func (t *table) checkStacked() (err error) {
	if !t.stacked || t.Settings.Duplicates == "add" {
		return nil
	}
	const advice = "keep one of the tables, or count both with --duplicates add"
	header, titled := fmt.Sprint(t.line), false
	repeat := t.refuseRepeats("is listed under the header in row %s, and again under a repeated header in row %s: "+advice, func(number int, what string, row *column.Row) string {
		if what == aHeader {
			header = fmt.Sprint(number)
		}
		if what == aHeader && titled && t.kind == column.Demands {
			err = cmp.Or(err, fmt.Errorf("row %d: a repeated header under a title of its own starts a second table: %s", number, advice))
		}
		titled = what == aRemark && !strings.Contains(strings.ToLower(firstText(row.Cells)), "page")
		return header
	})
	return cmp.Or(repeat, err)
}

// checkTimes refuses a link or a demand that is listed at several times.
func (t *table) checkTimes(times []*column.Use, advice string) error {
	if len(times) == 0 {
		return nil
	}
	return t.refuseRepeats("is listed at %.40q and at %.40q, as in a time series: "+advice, func(_ int, _ string, row *column.Row) string { return row.Join(times, " ") })
}

// checkUntimed suspects a time series whose column of stamps has an unknown name.
func (t *table) checkUntimed() error {
	seen := map[[2]int]bool{}
	for k := 0; k < len(t.In.Demands) && len(t.row.Uses) < len(t.Columns) && t.Settings.Duplicates != "add"; k++ {
		d := t.In.Demands[k]
		if seen[[2]int{d.From, d.To}] = true; len(seen) > k {
			continue
		}
		err := t.checkTimes(t.row.Moments(t.values, false), "design for a statistic such as --series peak, or count every row with --duplicates add")
		if err == nil && t.row.Unused {
			t.Warn("the traffic from %.80q to %.80q has several rows, and all count; if they are for different times, name that column with --columns time=NAME",
				t.In.Nodes[d.From].Name, t.In.Nodes[d.To].Name)
		}
		return err
	}
	return nil
}
