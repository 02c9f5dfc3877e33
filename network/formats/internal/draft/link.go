package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/quantity"
)

// AddLinkOf adds a link with the terms that a record gives it.
func (d *Draft) AddLinkOf(l network.Link, r *Record) error {
	link, err := d.AddLink(l)
	if err != nil {
		return err
	}
	var ranks [termCount]int
	for i := range r.Attributes {
		a := &r.Attributes[i]
		if a.setting != nil && a.Text != "" && d.In.Problem == network.VPR {
			err = a.setting(d, link, a)
		}
		for _, t := range a.Terms {
			if err == nil && a.rank() >= ranks[t] && !quantity.IsMissing(a.Text) {
				ranks[t] = a.rank()
				err = d.setTerm(link, t, r, a)
			}
		}
		if err == nil && len(a.Terms) > 0 {
			err = a.Fault
		}
		if err != nil {
			return fmt.Errorf("%.80s: %w", a.Name, err)
		}
	}
	return nil
}

// rank decides between two attributes that give one term. A value beats a default, and a whole name a stem.
func (a *Attribute) rank() int {
	switch {
	case a.Default:
		return 0
	case !a.Whole:
		return 1
	}
	return 2
}

func (d *Draft) setTerm(link int, t Term, r *Record, a *Attribute) error {
	units := &d.Settings.Units
	switch w := r.Written(a, t.measure()); {
	case t == Flow && d.In.Problem != network.CA: // it is some other tool's result
	case a.Fault != nil:
		return a.Fault
	case quantity.IsInfinite(a.Text):
		d.Terms.Set(t, link, math.NaN())
		if t != MaxCapacity {
			d.Warn("%.80s is infinite on some links, which was read as not given", a.Name)
		}
	case t.measure() == Money:
		price, err := t.Price(units, w)
		if price.PerKm {
			d.Terms.Set(t, link, math.NaN())
			d.PerKm.Set(t, link, price.Amount)
		} else {
			d.Terms.Set(t, link, price.Amount)
		}
		return err
	case t == Length: // it matters only to prices per km
		if km, err := quantity.Kilometres(w); err == nil {
			d.Terms.Set(t, link, km)
		} else if d.LengthFault == nil {
			d.LengthFault = fmt.Errorf("%.80s: %w", a.Name, err)
		}
	default:
		v, err := units.Rate(w)
		d.Terms.Set(t, link, v)
		return err
	}
	return nil
}

// linkSettings read the fields that hold words. Those that start with "network"
// let a table of links hold what is true of them all.
var linkSettings = map[string]func(d *Draft, link int, a *Attribute) error{
	"modules":   (*Draft).setModules,
	"onemodule": (*Draft).setOneModule,
	"networkdirection": func(d *Draft, link int, a *Attribute) error {
		d.KnowsDirection = true
		return setForAll(&d.In.Direction, link, a.Text, ParseDirection)
	},
	"networkprotection": func(d *Draft, link int, a *Attribute) error {
		return setForAll(&d.In.Protection, link, a.Text, ParseProtection)
	},
	"networkrouting": func(d *Draft, link int, a *Attribute) error {
		return setForAll(&d.In.Routing, link, a.Text, ParseRouting)
	},
	"networkmaxutilization": func(d *Draft, link int, a *Attribute) error {
		return setForAll(&d.In.MaxUtilization, link, a.Text, ParseUtilization)
	},
}

func setForAll[T comparable](setting *T, link int, word string, parse func(string) (T, error)) error {
	v, err := parse(word)
	if err == nil && link > 0 && v != *setting {
		err = fmt.Errorf("%.40q differs from the links before, but it holds for the whole network", word)
	}
	*setting = v
	return err
}

// Equipment returns a link's equipment, which it gets if it has none.
func (d *Draft) Equipment(link int) *network.Equipment {
	l := &d.In.Links[link]
	if l.Equipment == nil {
		l.Equipment = &network.Equipment{}
	}
	return l.Equipment
}

// NoModules is what a table says of a link that has an empty list of them.
const NoModules = "none"

func (d *Draft) setModules(link int, a *Attribute) error {
	modules := []network.Module{}
	switch {
	case strings.Contains(a.Text, "="):
		offers, err := ParseOffers(a.Text, &d.Settings.Units)
		if err != nil {
			return err
		}
		for _, offer := range offers {
			if offer.ByLength {
				return errors.New("a link's own modules have whole prices; give prices per km with --modules")
			}
			modules = append(modules, network.Module{Capacity: offer.Capacity, Cost: offer.Fixed})
		}
	case a.Text != NoModules:
		d.Warn("%q was not used where it is not a list such as 100G=21000;400G=52000", a.Name)
		return nil
	}
	d.bytes += float64(equipmentBytes + moduleBytes*len(modules))
	d.Equipment(link).Modules = modules
	return nil
}

func (d *Draft) setOneModule(link int, a *Attribute) error {
	one, known := truth(a.Text)
	if !known {
		return fmt.Errorf("%.40q is neither true nor false", a.Text)
	}
	if one {
		d.Equipment(link).OneModule = true
	}
	return nil
}

// PriceByBestModule makes a link's new capacity continuous, at the price per unit of
// its best module on top of its usage price. Without a module the link cannot grow.
// An option that prices new capacity overrides both.
func (d *Draft) PriceByBestModule(link int, modules []network.Module) {
	switch {
	case d.Settings.Sources[NewCost].Given:
	case len(modules) == 0:
		d.Terms.Set(MaxCapacity, link, d.Terms.OrZero(Existing, link))
		d.Frozen = append(d.Frozen, link)
	default:
		best := slices.MinFunc(modules, func(a, b network.Module) int { return cmp.Compare(a.Cost/a.Capacity, b.Cost/b.Capacity) })
		d.Terms.Set(NewCost, link, d.Terms.OrZero(NewCost, link)+best.Cost/best.Capacity)
		if d.Settings.Model != nil {
			d.Terms.Set(ModuleSize, link, best.Capacity)
		}
	}
}

// SaysNothing reports whether a link is the same without its equipment.
func SaysNothing(e *network.Equipment) bool {
	return e.Modules == nil && !e.OneModule && e.Installed == 0 && e.InstalledCost == 0 && e.SetupCost == 0
}
