package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// readNodes reads no further than the name of a node that the network does not have.
func (t *table) readNodes() error {
	east, north := t.row.Use("longitude"), t.row.Use("latitude")
	switch t.Coordinates = draft.Degrees; {
	case t.name == nil:
		return errors.New("no column has the names of the network's nodes")
	case east.Rank != column.Drawn && north.Rank != column.Drawn:
	case strings.EqualFold(east.Unit, "km"):
		t.Coordinates = draft.Kilometres
	default:
		t.Coordinates = draft.Drawing
	}
	return t.eachRow(func() error {
		name, x, y := t.row.Cell(t.name).Text, t.row.Cell(east), t.row.Cell(north)
		if quantity.IsMissing(x.Text) && quantity.IsMissing(y.Text) {
			return nil // applying the table names the nodes that have no position
		}
		east, errX := quantity.Coordinate(x.Text)
		north, errY := quantity.Coordinate(y.Text)
		switch err := cmp.Or(x.Fault(), y.Fault(), errX, errY); {
		case !t.isNode(name):
		case err != nil:
			return err
		case t.Coordinates == draft.Degrees && (math.Abs(east) > 180 || math.Abs(north) > 90):
			return fmt.Errorf("longitude %g and latitude %g are not degrees: are the two swapped?", east, north)
		}
		return t.AddNode(t.Place.String(), strings.Clone(unguard(name)), &network.Point{X: east, Y: north}) // a name may come twice
	})
}

// namesFewerNodes returns a test for the columns that name none of the network's nodes, or fewer than another does.
func (t *table) namesFewerNodes() func(i int) bool {
	const searched = 64 // columns: the names are near the start
	counts, seen := make([]int, searched), map[[2]int]bool{}
	t.scan(func(_ int, cells []sheet.Cell) bool {
		for i := range min(len(cells), searched) {
			if n, known := t.Network.Lookup(unguard(cells[i].Text)); known && !seen[[2]int{i, n}] {
				seen[[2]int{i, n}] = true
				counts[i]++
			}
		}
		return true
	})
	for i, c := range t.Columns[:min(len(t.Columns), searched)] {
		if column.Axis(c.Name) >= 0 {
			counts[i] = 0
		}
	}
	return func(i int) bool { return i >= searched || counts[i] < max(1, slices.Max(counts)) }
}

// readModules reads capacity,cost,cost_per_km.
func (t *table) readModules() error {
	capacity := t.row.Use("capacity")
	return t.eachRow(func() (err error) {
		var offer draft.Offer
		if offer.Capacity, err = draft.ParseCapacity(t.row.Written(capacity), &t.Settings.Units); err != nil {
			return at(capacity, err)
		}
		offer.Tariff, err = t.tariff()
		if t.Catalogue = append(t.Catalogue, offer); len(t.Catalogue) > limit.Modules {
			return limit.Exceeded("modules", limit.Modules)
		}
		return err
	})
}

// tariff adds up a row's fixed price and its price per km.
func (t *table) tariff() (draft.Tariff, error) {
	tariff, lacking := draft.Tariff{Fallback: math.NaN()}, errors.New("the module has no cost")
	for _, u := range t.row.All("cost", "cost_per_km") {
		if word := t.row.Cell(u).Text; strings.Trim(word, "-–") == "" { // but a price that is N/A is not zero
			t.Note(draft.Fate{Noun: "missing price", Sentence: "read %s as zero"}, u.Name, word)
			continue
		}
		price, err := t.Settings.Units.LumpSum(t.row.Written(u))
		if err != nil {
			return tariff, at(u, err)
		}
		price.PerKm, lacking = price.PerKm || u.Role == "cost_per_km", nil
		if price.Amount > 0 {
			tariff.Add(price)
		}
	}
	return tariff, lacking
}
