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

// Term is one of the numbers that describe a link.
type Term int

// The terms. Options can give the first four.
const (
	Existing Term = iota
	ExistingCost
	NewCost
	SetupCost
	Flow
	MaxCapacity
	Length // in km
	InstalledCost
	ModuleSize // of the module that prices continuous capacity in SNDlib's linear model
	termCount
)

// TermNames are the terms' columns in a table.
var TermNames = [...]string{"existing", "existing_cost", "new_cost", "setup_cost", "flow", "max_capacity", "length", "installed_cost"}

// String returns the term's column in a table.
func (t Term) String() string { return TermNames[t] }

// Price parses a term that is money.
func (t Term) Price(units *quantity.Units, w quantity.Written) (quantity.Price, error) {
	if t == ExistingCost || t == NewCost {
		return units.UnitPrice(w)
	}
	return units.LumpSum(w)
}

// Columns holds each term for every link. A term that no link has takes no memory.
type Columns struct {
	byTerm [termCount][]float64
	room   int // for so many links, once a term is used
}

// Get returns a link's term, or NaN if it has none.
func (c *Columns) Get(t Term, link int) float64 {
	if link >= len(c.byTerm[t]) {
		return math.NaN()
	}
	return c.byTerm[t][link]
}

// OrZero is [Columns.Get] with zero for NaN.
func (c *Columns) OrZero(t Term, link int) float64 {
	if v := c.Get(t, link); !math.IsNaN(v) {
		return v
	}
	return 0
}

// Set gives a link a term.
func (c *Columns) Set(t Term, link int, v float64) {
	if c.byTerm[t] == nil {
		c.byTerm[t] = make([]float64, 0, c.room)
	}
	for len(c.byTerm[t]) <= link {
		c.byTerm[t] = append(c.byTerm[t], math.NaN())
	}
	c.byTerm[t][link] = v
}

// Has reports whether any link was given the term.
func (c *Columns) Has(t Term) bool { return len(c.byTerm[t]) > 0 }

// Clear takes a term from all links.
func (c *Columns) Clear(t Term) { c.byTerm[t] = nil }

// List returns a term for so many links, with zero where it is missing, or nil if none has it.
func (c *Columns) List(t Term, links int) []float64 {
	if !c.Has(t) {
		return nil
	}
	for i := range links {
		c.Set(t, i, c.OrZero(t, i))
	}
	return c.byTerm[t][:links]
}

// Compare orders two links by their terms.
func (c *Columns) Compare(i, j int) int {
	for t := range termCount {
		if order := cmp.Compare(c.Get(t, i), c.Get(t, j)); order != 0 {
			return order
		}
	}
	return 0
}

// Rearrange puts the links into an order, which lists each of them once, and keeps the first so many.
func (d *Draft) Rearrange(order []int32, keep int) {
	for _, c := range []*Columns{&d.Terms, &d.PerKm} {
		for t, column := range c.byTerm {
			old := *c
			c.byTerm[t] = nil
			for to := 0; to < keep && column != nil; to++ {
				c.Set(Term(t), to, old.Get(Term(t), int(order[to])))
			}
		}
	}
	links := d.In.Links
	placed := make([]bool, len(order))
	for start := range order { // cycle by cycle, since a copy of the links may not fit
		first := links[start]
		for to := start; !placed[to]; to = int(order[to]) {
			placed[to] = true
			links[to] = links[order[to]]
			if int(order[to]) == start {
				links[to] = first
			}
		}
	}
	d.In.Links = links[:keep]
}

// Tariff is a price that may depend on a link's length.
type Tariff struct {
	Fixed    float64
	PerKm    float64
	ByLength bool
	Fallback float64 // for a link that has no length; NaN if there is none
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
