package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/quantity"
)

// AddLinkOf adds a link with what a row gives it.
func (d *Draft) AddLinkOf(l network.Link, r *column.Row) error {
	link, err := d.AddLink(l)
	for i := 0; i < len(r.Uses) && err == nil; i++ {
		u := r.Uses[i]
		if t := slices.Index(TermNames[:], u.Role); t >= 0 {
			err = d.setTerm(link, Term(t), u.Name, r.Written(u))
		} else if u.Role == "metric" {
			d.setMetric(link, u.Name, r.Written(u))
		} else if u.Role == "risk_groups" && r.Cell(u).Fault() != nil {
			d.Note(NotGiven, u.Name, r.Cell(u).Text)
		} else if word := r.Cell(u).Text; word != "" {
			err = d.setWord(link, u, word)
		}
		if err != nil {
			err = fmt.Errorf("%.80s: %w", u.Name, err)
		}
	}
	return err
}

// NotGiven is the fate of a placeholder where a number may be left out.
var NotGiven = Fate{Noun: "cell", Sentence: "read %s as not given"}

func (d *Draft) setTerm(link int, t Term, name string, w quantity.Written) error {
	units := &d.Settings.Units
	switch {
	case w.Text == "", t == MaxCapacity && quantity.IsInfinite(w.Text):
	case quantity.IsMissing(w.Text) || quantity.IsInfinite(w.Text):
		d.Note(NotGiven, name, w.Text)
	case t == Length: // it matters only to prices per km
		if km, err := quantity.Kilometres(w); err == nil {
			d.Terms.Set(t, link, km)
		} else if d.LengthFault == nil {
			d.LengthFault = fmt.Errorf("%v: %.80s: %w", d.Place, name, err)
		}
	case t == Existing || t == Flow || t == MaxCapacity:
		v, err := units.Rate(w)
		d.Terms.Set(t, link, v)
		return err
	default:
		price, err := t.Price(units, w)
		if price.PerKm {
			d.Terms.Set(t, link, math.NaN())
			d.PerKm.Set(t, link, price.Amount)
		} else {
			d.Terms.Set(t, link, price.Amount)
		}
		return err
	}
	return nil
}

// setWord reads the columns that hold words. Those that start with "network" let a table of links hold what is true of them all.
func (d *Draft) setWord(link int, u *column.Use, word string) error {
	switch u.Role {
	case "modules":
		return d.setModules(link, u.Name, word)
	case "one_module":
		one, known := column.Truth(word)
		if !known {
			return fmt.Errorf("%.40q is neither true nor false", word)
		} else if one {
			d.Equipment(link).OneModule = true
		}
	case "risk_groups":
		for _, group := range d.GroupsIn(u.Name, word) {
			d.JoinGroup(link, group)
		}
	case "network_failures":
		return setForAll(&d.In.Failures, link, word, ParseFailures)
	case "network_max_metric_changes":
		return setForAll(&d.In.MaxMetricChanges, link, word, ParseChanges)
	case "network_direction":
		d.KnowsDirection = true
		return setForAll(&d.In.Direction, link, word, ParseDirection)
	case "network_protection":
		return setForAll(&d.In.Protection, link, word, ParseProtection)
	case "network_routing":
		return setForAll(&d.In.Routing, link, word, ParseRouting)
	case "network_max_utilization":
		return setForAll(&d.In.MaxUtilization, link, word, ParseUtilization)
	}
	return nil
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

func (d *Draft) setModules(link int, name, list string) error {
	modules := []network.Module{}
	switch {
	case strings.Contains(list, "="):
		offers, err := ParseOffers(list, &d.Settings.Units)
		if err != nil {
			return err
		}
		for _, offer := range offers {
			if offer.ByLength {
				return errors.New("a link's own modules have whole prices; give prices per km with --modules")
			}
			modules = append(modules, network.Module{Capacity: offer.Capacity, Cost: offer.Fixed})
		}
	case list != NoModules:
		d.Warn("%q was not used where it is not a list such as 100G=21000;400G=52000", name)
		return nil
	}
	d.bytes += float64(equipmentBytes + moduleBytes*len(modules))
	d.Equipment(link).Modules = modules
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

// Overflow names the links that a high-usage link overflows to. They may come
// later in the file, so the names are looked up once all links have been read.
type Overflow struct {
	Link  int
	Names []string
	// Cell is the names as a table has them. If a link has all of that for its name, it is the one.
	Cell string
}
