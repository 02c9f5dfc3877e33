package complete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// IsModuleList tells a value of --modules that lists them from a path.
func IsModuleList(spec string) bool {
	_, err := os.Stat(spec)
	return strings.Contains(spec, "=") && err != nil
}

// addModules gives the links the modules that the options ask for.
func (c *completer) addModules() error {
	offers, err := c.offers()
	if err != nil {
		return err
	}
	if len(offers) > 0 {
		if err := c.equip(offers); err != nil {
			return err
		}
	}
	s := c.Settings
	needsModules := s.Modules == draft.Own || s.Model != nil && s.Model.Capacity != draft.Continuous
	if needsModules && !slices.ContainsFunc(c.In.Links, func(l network.Link) bool { return l.Modular() }) {
		return errors.New("the network's file has no modules: list them, as in --modules 100G=21000,400G=52000")
	}
	return nil
}

func (c *completer) offers() ([]draft.Offer, error) {
	switch spec := c.Settings.Modules; {
	case spec == draft.Own || spec == "" && c.Settings.Model != nil:
		return c.Catalogue, nil
	case spec == "":
		return nil, nil
	case IsModuleList(spec):
		return draft.ParseOffers(spec, &c.Settings.Units)
	}
	other, err := c.open(c.Draft, c.Settings.Modules, draft.ForModules)
	if err == nil && len(other.Catalogue) == 0 {
		err = errors.New("the file has no table of modules with the columns capacity,cost,cost_per_km, or it is empty")
	}
	if err != nil {
		return nil, fmt.Errorf("modules in %s: %w", c.Settings.Modules, err)
	}
	return other.Catalogue, nil
}

func (c *completer) equip(offers []draft.Offer) error {
	if err := c.RoomForModules(len(offers)); err != nil {
		return err
	}
	var unmeasured []int
	chargedTwice := false
	for i := range c.In.Links {
		l := &c.In.Links[i]
		chargedTwice = chargedTwice || !l.Modular() && c.newPrice(i) > 0
		modules := make([]network.Module, len(offers))
		for m, offer := range offers {
			modules[m] = network.Module{Capacity: offer.Capacity, Cost: c.priceOf(offer.Tariff, i)}
		}
		if slices.ContainsFunc(modules, func(m network.Module) bool { return math.IsNaN(m.Cost) }) {
			unmeasured = append(unmeasured, i)
		}
		c.Equipment(i).Modules = modules
	}
	if len(unmeasured) > 0 {
		c.missing = append(c.missing, "--modules: "+noLength+c.describe(unmeasured)+
			": add a column of lengths or --nodes FILE, or give such links a price with CAPACITY=PRICE/km:FALLBACK")
	}
	if chargedTwice && !c.Settings.Sources[draft.NewCost].Given {
		c.Warn("the file's price of new capacity is charged per unit of traffic, on top of the modules; --new-cost 0 leaves it out")
	}
	return nil
}

// newPrice returns the file's price for a link's new capacity.
func (c *completer) newPrice(i int) float64 {
	if slopes := c.In.Links[i].Slopes; len(slopes) > 0 {
		return slopes[len(slopes)-1]
	}
	return c.Terms.OrZero(draft.NewCost, i) + c.PerKm.OrZero(draft.NewCost, i)
}

// restrictModules applies the capacity model, once the usage prices are known.
func (c *completer) restrictModules() {
	m := c.Settings.Model
	if m == nil {
		return
	}
	for i := range c.In.Links {
		if !c.In.Links[i].Modular() {
			continue
		}
		e := c.In.Links[i].Equipment
		e.OneModule = m.Capacity == draft.OneModule
		switch {
		case m.Capacity == draft.Continuous:
			c.PriceByBestModule(i, e.Modules)
			c.Terms.Set(draft.ExistingCost, i, c.Terms.OrZero(draft.ExistingCost, i))
			e.Modules, e.Installed = nil, 0
		case m.Capacity == draft.SmallestModule && len(e.Modules) > 0:
			smallest := slices.MinFunc(e.Modules, func(a, b network.Module) int {
				return cmp.Or(cmp.Compare(a.Capacity, b.Capacity), cmp.Compare(a.Cost, b.Cost))
			})
			e.Modules = []network.Module{smallest}
		}
	}
}

// applyFixedCharge follows SNDlib: a link with installed capacity always pays its setup cost.
func (c *completer) applyFixedCharge() {
	s := c.Settings
	if s.Model == nil || s.Sources[draft.SetupCost].Given {
		return
	}
	if !s.AppliesSetupCosts() {
		c.Terms.Clear(draft.SetupCost)
	}
	for i := range c.In.Links {
		if setup := c.Terms.OrZero(draft.SetupCost, i); setup > 0 && c.existing(i) > 0 {
			c.Terms.Set(draft.InstalledCost, i, c.Terms.OrZero(draft.InstalledCost, i)+setup)
			c.Terms.Set(draft.SetupCost, i, 0)
		}
	}
}
