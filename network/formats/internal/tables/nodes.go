package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// axes returns the columns of the two coordinates, and what they measure. Degrees beat x and y.
func (h *header) axes() (columns [2]int, kind draft.Coordinates) {
	for _, wanted := range [2]draft.Coordinates{draft.Degrees, draft.Drawing} {
		columns = [2]int{-1, -1}
		for i, stem := range h.stems {
			if axis, kind := draft.Axis(stem); kind == wanted && columns[axis] < 0 {
				columns[axis] = i
			}
		}
		if columns[0] >= 0 && columns[1] >= 0 {
			return columns, wanted
		}
	}
	return columns, draft.Unstated
}

func hasCoordinates(h *header) bool {
	_, kind := h.axes()
	return kind != draft.Unstated && len(h.names) > 2
}

func (t *table) readNodes() error {
	axes, kind := t.axes()
	t.Coordinates = kind
	if unit := strings.ToLower(quantity.ParseLabel(t.names[axes[0]]).Unit); kind == draft.Drawing && unit == "km" {
		t.Coordinates = draft.Kilometres
	}
	t.from = t.nodeColumn(axes)
	if t.from < 0 {
		return errors.New("no column has the names of the network's nodes")
	}
	return t.eachRow(func(int) bool { return false }, func(_ int, cells []sheet.Cell) error {
		east, north := &cells[axes[0]], &cells[axes[1]]
		if quantity.IsMissing(east.Text) && quantity.IsMissing(north.Text) {
			return nil
		}
		x, errX := quantity.Coordinate(east.Text)
		y, errY := quantity.Coordinate(north.Text)
		switch err := cmp.Or(east.Fault(), north.Fault(), errX, errY); {
		case err != nil:
			return err
		case kind == draft.Degrees && (math.Abs(x) > 180 || math.Abs(y) > 90):
			return fmt.Errorf("longitude %g and latitude %g are not degrees: are the two swapped?", x, y)
		case len(t.Places) == limit.Nodes:
			return limit.Exceeded("nodes", limit.Nodes)
		}
		t.Places = append(t.Places, draft.Place{Name: strings.Clone(unguard(cells[t.from].Text)), Position: network.Point{X: x, Y: y}})
		return nil
	})
}

// nodeColumn returns the one that names the most different nodes of the network, or -1.
func (t *table) nodeColumn(axes [2]int) int {
	const searched = 64 // columns: the names are near the start
	found := make([]map[int]bool, min(len(t.names), searched))
	for i := range found {
		found[i] = map[int]bool{}
	}
	_ = t.sheet.RowsAfter(t.row, func(_ int, cells []sheet.Cell) error { // reading the table reports any error
		for i := range min(len(cells), len(found)) {
			if n, known := t.Network.Lookup(unguard(cells[i].Text)); known && i != axes[0] && i != axes[1] {
				found[i][n] = true
			}
		}
		return nil
	})
	best := max(0, t.column("name", "node", "label", "site"))
	if best >= len(found) {
		best = 0
	}
	for i := range found {
		if len(found[i]) > len(found[best]) {
			best = i
		}
	}
	if len(found[best]) == 0 {
		return -1
	}
	return best
}
