package tables

import (
	"errors"
	"math"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
)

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
