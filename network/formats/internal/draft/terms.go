package draft

import (
	"cmp"
	"math"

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

func (c *Columns) rearrange(order []int32) {
	for t := range termCount {
		if !c.Has(t) {
			continue
		}
		column := make([]float64, len(order))
		for to, from := range order {
			column[to] = c.Get(t, int(from))
		}
		c.byTerm[t] = column
	}
}

// Rearrange puts the links into an order, which lists each of them once, and keeps the first so many.
func (d *Draft) Rearrange(order []int32, keep int) {
	d.Terms.rearrange(order[:keep])
	d.PerKm.rearrange(order[:keep])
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
