package tables

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// sheet is a CSV file or a worksheet. It calls visit with the number and the
// trimmed cells of each row until visit returns an error, and can do so again.
type sheet func(visit func(row int, cells []string) error) error

var errStop = errors.New("stop")

// rowsAfter visits the rows below a line, blank ones and comments aside, and adds the row to errors.
func (s sheet) rowsAfter(line int, visit func(row int, cells []string) error) error {
	err := s(func(row int, cells []string) error {
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if row <= line || len(cells) == 0 || len(cells) == 1 && strings.HasPrefix(cells[0], "#") {
			return nil
		}
		if err := visit(row, cells); err != nil {
			return fmt.Errorf("row %d: %w", row, err)
		}
		return nil
	})
	if errors.Is(err, errStop) {
		return nil
	}
	return err
}

func (s sheet) countAfter(line int) (rows int) {
	_ = s.rowsAfter(line, func(int, []string) error { // reading the table reports any error
		rows++
		return nil
	})
	return rows
}

type tableKind int

const (
	noTable tableKind = iota
	linkList
	demandList
	demandMatrix
)

// header is the row that names a table's columns.
type header struct {
	kind         tableKind
	row          int
	names, units []string
	// The columns with a fixed meaning, or -1.
	from, to, name, bandwidth int
}

var unitSuffix = regexp.MustCompile(`^(?s)(.+?)\s*[(\[](.*)[)\]]$`)

func parseHeader(row int, cells []string) *header {
	h := &header{row: row, names: slices.Clone(cells), units: make([]string, len(cells))}
	keys := make([]string, len(cells))
	for i, cell := range cells {
		if m := unitSuffix.FindStringSubmatch(cell); m != nil {
			h.names[i], h.units[i] = m[1], strings.TrimSpace(m[2])
		}
		keys[i] = draft.Key(strings.TrimPrefix(h.names[i], "#"))
	}
	column := func(aliases ...string) int {
		for _, alias := range aliases {
			if i := slices.Index(keys, alias); i >= 0 {
				return i
			}
		}
		return -1
	}
	h.from, h.to = column("from", "source", "src", "origin"), column("to", "target", "dst", "destination")
	h.name, h.bandwidth = column("name", "link", "id"), column("bandwidth", "demand", "traffic")
	switch priced := column("existing", "existingcost", "newcost") >= 0; {
	case h.from >= 0 && h.to >= 0 && h.bandwidth >= 0 && !priced:
		h.kind = demandList
	case h.from >= 0 && h.to >= 0, column("flow") >= 0 && (priced || h.name >= 0 || len(cells) == 1):
		h.kind = linkList
	}
	return h
}

// findHeader looks below any title rows for column names, or for the node names
// on top of a matrix: the row after them starts with one. Where the sheet must
// hold demands, an empty corner is enough.
func (s sheet) findHeader(mustHoldDemands bool) *header {
	const titleRows = 50
	found, above, seen, certain := &header{}, &header{}, 0, false
	_ = s.rowsAfter(0, func(row int, cells []string) error { // reading the table reports any error
		h := parseHeader(row, cells)
		if seen++; h.kind != noTable {
			found = h
			return errStop
		}
		if !certain && len(above.names) > 2 && cells[0] != "" {
			certain = slices.ContainsFunc(above.names[1:], func(name string) bool { return strings.EqualFold(name, cells[0]) })
			if certain || mustHoldDemands && found.kind == noTable && above.names[0] == "" && len(cells) == len(above.names) {
				found, above.kind = above, demandMatrix
			}
		}
		if above = (&header{row: row, names: slices.Clone(cells)}); seen > titleRows {
			return errStop
		}
		return nil
	})
	return found
}

// decimalRule settles numbers such as 1,234: by the flag, or by the other
// numbers in the sheet, or, where commas separate cells, as programs write them.
func (s sheet) decimalRule(h *header, flag string, commaSeparated bool, numeric func(column int) bool) func(string) byte {
	var marks map[byte]bool
	return func(digits string) byte {
		if flag != "" {
			return map[string]byte{"point": '.', "comma": ','}[flag]
		}
		if marks == nil {
			marks = map[byte]bool{}
			_ = s.rowsAfter(h.row, func(_ int, cells []string) error { // reading the table reports any error
				for i, cell := range cells {
					if number, _ := quantity.Split(cell); numeric(i) {
						marks[quantity.DecimalMark(number)] = true
					}
				}
				return nil
			})
		}
		switch {
		case marks['.'] && !marks[',']:
			return '.'
		case marks[','] && !marks['.']:
			return ','
		case commaSeparated && !marks[',']:
			return quantity.PointOnly(digits)
		}
		return 0
	}
}
