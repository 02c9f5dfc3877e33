package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Tariff is a price that may depend on a link's length.
type Tariff struct {
	Fixed    float64
	PerKm    float64
	ByLength bool
	Fallback float64 // for a link that has no length; NaN if there is none
}

// At returns the price for a length, which is NaN if it is not known.
func (t Tariff) At(km float64) float64 {
	switch {
	case !t.ByLength:
		return t.Fixed
	case math.IsNaN(km):
		return t.Fallback
	}
	return t.Fixed + t.PerKm*km
}

// Add adds a part of the price.
func (t *Tariff) Add(p quantity.Price) {
	if p.PerKm {
		t.PerKm += p.Amount
		t.ByLength = true
	} else {
		t.Fixed += p.Amount
	}
}

// plus separates the parts of a tariff, but not the digits of 1e+3.
var plus = regexp.MustCompile(`(?:\d[eE]\+|[^+])+`)

// ParseTariff reads a price of the term's kind, such as 21000+35/km. The fallback may be empty.
func ParseTariff(t Term, value, fallback string, units *quantity.Units) (Tariff, error) {
	tariff := Tariff{Fallback: math.NaN()}
	parts := plus.FindAllString(value, -1)
	if len(parts) == 0 || strings.HasSuffix(value, "+") {
		return tariff, errors.New("a price is missing")
	}
	for _, part := range parts {
		price, err := t.Price(units, quantity.Given(part))
		if err != nil {
			return tariff, err
		}
		tariff.Add(price)
	}
	if fallback == "" {
		return tariff, nil
	}
	price, err := t.Price(units, quantity.Given(fallback))
	if err == nil && (price.PerKm || !tariff.ByLength) {
		err = errors.New("only an attribute or a price per km takes a fallback, which is a plain price")
	}
	tariff.Fallback = price.Amount
	return tariff, err
}

// Offer is a module that any link may buy.
type Offer struct {
	Capacity float64
	Tariff
}

// ParseOffers reads a list such as 100G=21000,400G=52000+80/km.
func ParseOffers(list string, units *quantity.Units) ([]Offer, error) {
	items := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ';' })
	if len(items) > limit.Modules {
		return nil, limit.Exceeded("modules", limit.Modules)
	}
	offers := make([]Offer, len(items))
	for m, item := range items {
		capacity, price, found := strings.Cut(item, "=")
		if !found {
			return nil, fmt.Errorf("%.40q is not CAPACITY=PRICE; numbers in this list have no commas", item)
		}
		price, fallback, _ := strings.Cut(price, ":")
		var capacityErr, priceErr error
		offers[m].Capacity, capacityErr = ParseCapacity(quantity.Given(capacity), units)
		offers[m].Tariff, priceErr = ParseTariff(SetupCost, price, fallback, units)
		if err := cmp.Or(capacityErr, priceErr); err != nil {
			return nil, fmt.Errorf("module %d: %w", m+1, err)
		}
	}
	return offers, nil
}

// ParseCapacity reads the capacity of a module.
func ParseCapacity(w quantity.Written, units *quantity.Units) (float64, error) {
	capacity, err := units.Rate(w)
	if err == nil && capacity == 0 {
		err = errors.New("its capacity must be above zero")
	}
	return capacity, err
}
