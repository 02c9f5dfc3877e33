package complete

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

var advice = [...]string{
	draft.Existing:     "existing capacity: add --existing NUMBER, --existing ATTRIBUTE or --existing today",
	draft.ExistingCost: "price of existing capacity: add --existing-cost PRICE or --existing-cost PRICE/km",
	draft.NewCost:      "price of new capacity: add --new-cost PRICE, --new-cost PRICE/km or --modules CAPACITY=PRICE",
}

// Tariff returns what an option gives every link, or those that lack its attribute. It comes to NaN where it gives nothing.
func Tariff(t draft.Term, src draft.Source, units *quantity.Units) (draft.Tariff, error) {
	value, fallback := src.Value, src.Fallback
	if value == "" {
		value, fallback = fallback, ""
	}
	switch {
	case value == "":
		return draft.Tariff{Fixed: math.NaN()}, nil
	case t != draft.Existing:
		return draft.ParseTariff(t, value, fallback, units)
	case fallback != "":
		return draft.Tariff{}, errors.New("only an attribute or a price per km takes a fallback")
	}
	capacity, err := units.Rate(quantity.Given(value))
	return draft.Tariff{Fixed: capacity}, err
}

// addTerms fills in every link's existing capacity and prices from the options.
func (c *completer) addTerms() error {
	for t, src := range c.Settings.Sources {
		if err := c.addTerm(draft.Term(t), src); err != nil {
			return err
		}
	}
	if c.PerKm.Has(draft.InstalledCost) {
		return errors.New("installed_cost is a constant, and cannot be per km")
	}
	c.restrictModules()
	c.applyFixedCharge()
	for _, i := range c.Frozen {
		if existing := c.Terms.Get(draft.Existing, i); !math.IsNaN(existing) {
			c.Terms.Set(draft.MaxCapacity, i, existing)
		}
	}
	if len(c.Frozen) > 0 {
		c.Warn("%s with no modules cannot grow: the installed capacity is a hard limit there", text.Count(len(c.Frozen), "link"))
	}
	if c.Settings.OwnSetup && !c.Terms.Has(draft.SetupCost) && !c.Terms.Has(draft.InstalledCost) {
		c.Warn("--setup-cost own: the file has no setup costs")
	}
	return nil
}

func (c *completer) addTerm(t draft.Term, src draft.Source) error {
	tariff, err := Tariff(t, src, &c.Settings.Units)
	if err != nil {
		return err
	}
	if src.Given && (src.Attribute == "" || c.Links == nil) {
		c.Terms.Clear(t)
		c.PerKm.Clear(t)
	}
	inFile := c.Terms.Has(t)
	var lacking []int
	for i := range c.In.Links {
		v, perKm := c.Terms.Get(t, i), c.PerKm.Get(t, i)
		if math.IsNaN(v) && !math.IsNaN(perKm) {
			v = perKm * c.length(i)
		}
		if math.IsNaN(v) {
			v = c.priceOf(tariff, i)
		}
		if !math.IsNaN(v) {
			c.Terms.Set(t, i, v)
		} else if !math.IsNaN(perKm) || c.needs(i, t, inFile) {
			lacking = append(lacking, i)
		}
	}
	switch {
	case len(lacking) > 0:
		c.missing = append(c.missing, c.explainMissing(t, lacking, tariff.ByLength))
	case t != draft.Existing || inFile || src.Given || c.Native:
	case c.Links != nil && c.Links.Capacity != "":
		c.missing = append(c.missing, fmt.Sprintf("no existing capacity: add --existing %.80q if that is it, or --existing 0 to start from an empty network", c.Links.Capacity))
	default:
		c.Warn("no existing capacity is given, so every link starts empty; --existing gives it some%s", c.knownFields())
	}
	return nil
}

// needs reports whether a link cannot do without a term. With modules, it can do without any.
func (c *completer) needs(i int, t draft.Term, inFile bool) bool {
	l, src := &c.In.Links[i], c.Settings.Sources[t]
	switch {
	case src.Today:
		return false
	case t == draft.ExistingCost && c.Terms.Get(draft.Existing, i) == 0:
		return false
	case src.Given:
		return true
	case t == draft.SetupCost || l.Slopes != nil:
		return false
	}
	return !l.Modular() || t == draft.Existing && inFile
}

func (c *completer) explainMissing(t draft.Term, lacking []int, byLength bool) string {
	src, flag := c.Settings.Sources[t], "--"+strings.ReplaceAll(t.String(), "_", "-")
	which, everyLink := c.describe(lacking), len(lacking) == len(c.In.Links)
	switch {
	case c.PerKm.Has(t):
		return fmt.Sprintf("%s is per km, but has no value or there is %s", t, noLength+which)
	case byLength:
		return fmt.Sprintf("%s: %s: add --nodes FILE, or give such links a price with %s PRICE/km:FALLBACK", flag, noLength+which, flag)
	case src.Given:
		return fmt.Sprintf("%s: the attribute is missing on %s%s: give such links a value with %s ATTRIBUTE:FALLBACK", flag, which, c.knownFields(), flag)
	case everyLink && t == draft.Existing:
		return "no " + advice[t] + c.knownFields()
	case everyLink:
		return "no " + advice[t]
	}
	return fmt.Sprintf("no %s for %s: fill it in, or add %s %s:FALLBACK", t, which, flag, t)
}

// describe counts some links and names the first.
func (c *completer) describe(links []int) string {
	return fmt.Sprintf("%s, first %s", text.Count(len(links), "link"), c.link(links[0]))
}

// link names a link and its ends.
func (c *completer) link(i int) string {
	in, l := c.In, &c.In.Links[i]
	which := fmt.Sprintf("link %.80q", in.LinkName(i))
	if len(in.Nodes) > 0 {
		which += fmt.Sprintf(" from %.80q to %.80q", in.Nodes[l.From].Name, in.Nodes[l.To].Name)
	}
	return which
}

func (c *completer) knownFields() string {
	if c.Links == nil || c.Links.Others() == nil {
		return ""
	}
	return fmt.Sprintf(" (links have %.60q)", c.Links.Others())
}
