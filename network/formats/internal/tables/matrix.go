package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/quantity"
)

// readMatrix makes a demand of every cell that is off the diagonal and not zero.
func (t table) readMatrix() error {
	t.HasDemands = true
	t.spellAsRows()
	unread, values := map[string]bool{}, map[[2]string]float64{}
	for _, name := range t.names[1:] {
		unread[name] = true
	}
	unit := ""
	if m := unitSuffix.FindStringSubmatch(" " + t.names[0]); m != nil && quantity.BitsPerSecond(m[2]) > 0 {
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
				bandwidth, err := t.Settings.Units.Rate(cell, unit, t.Decimal)
				if err == nil && bandwidth > 0 {
					values[[2]string{from, to}] = bandwidth
					err = cmp.Or(t.declare(from, to), t.AddDemand(from, to, bandwidth))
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
		t.Warn("the demand matrix is symmetric and both halves are routed; clear one half if they state the same traffic")
	}
	return err
}

// spellAsRows lets a matrix have its header in capitals.
func (t table) spellAsRows() {
	exact, folded := map[string]bool{}, map[string]string{}
	_ = t.rows.rowsAfter(t.row, func(_ int, cells []string) error { // reading the table reports any error
		exact[cells[0]], folded[strings.ToLower(cells[0])] = true, cells[0]
		return nil
	})
	for i, name := range t.names[1:] {
		if row, found := folded[strings.ToLower(name)]; found && !exact[name] && !slices.Contains(t.names, row) {
			t.names[i+1] = row
		}
	}
}
