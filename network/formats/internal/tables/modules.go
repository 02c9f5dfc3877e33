package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

var priceStems = []string{"cost", "price", "fixedcost", "modulecost", "costkm", "pricekm"}

func (h *header) capacityColumn() int {
	return h.column("capacity", "modulecapacity", "size", "rate", "speed", "bandwidth")
}

func hasModules(h *header) bool {
	h.plainEnds()
	return h.from < 0 && h.capacityColumn() >= 0 && h.column(priceStems...) >= 0
}

// readModules reads capacity,cost,cost_per_km. A column's name says whether its price is per km.
func (t *table) readModules() error {
	capacity := t.capacityColumn()
	t.from, t.to, t.name = -1, -1, t.column("name", "module", "type", "id")
	isPrice := func(column int) bool { return slices.Contains(priceStems, t.stems[column]) }
	err := t.fields(t.Settings.NewField, func(column int, f *draft.Field) bool { return column == capacity || isPrice(column) || f.Qualifies() })
	if err != nil {
		return err
	}
	defer t.ReportStatuses("module")
	return t.eachRow(func(i int) bool { return i == capacity || isPrice(i) }, func(_ int, cells []sheet.Cell) (err error) {
		t.fill(cells)
		if !t.InService(&t.record) {
			return nil
		}
		var offer draft.Offer
		a := &t.record.Attributes[capacity]
		offer.Capacity, err = draft.ParseCapacity(t.record.Written(a, draft.Rate), &t.Settings.Units)
		if err := cmp.Or(a.Fault, err); err != nil {
			return fmt.Errorf("%.40s: %w", a.Name, err)
		}
		offer.Tariff, err = t.tariff(isPrice)
		t.Catalogue = append(t.Catalogue, offer)
		if len(t.Catalogue) > limit.Modules {
			return limit.Exceeded("modules", limit.Modules)
		}
		return err
	})
}

// tariff adds up a row's fixed price and its price per km.
func (t *table) tariff(isPrice func(column int) bool) (draft.Tariff, error) {
	tariff := draft.Tariff{Fallback: math.NaN()}
	given := map[bool]string{} // the column, by whether it is per km
	for i := range t.record.Attributes {
		a := &t.record.Attributes[i]
		if !isPrice(i) || strings.Trim(a.Text, "-–") == "" { // but a price that is N/A is not zero
			continue
		}
		price, err := t.Settings.Units.LumpSum(t.record.Written(a, draft.Money))
		if err := cmp.Or(a.Fault, err); err != nil {
			return tariff, fmt.Errorf("%.40s: %w", a.Name, err)
		}
		price.PerKm = price.PerKm || strings.HasSuffix(a.Stem, "km")
		if other, taken := given[price.PerKm]; taken {
			return tariff, fmt.Errorf("the columns %.40q and %.40q both give the price", other, a.Name)
		}
		given[price.PerKm] = a.Name
		if price.Amount > 0 {
			tariff.Add(price)
		}
	}
	if len(given) == 0 {
		return tariff, errors.New("the module has no cost")
	}
	return tariff, nil
}
