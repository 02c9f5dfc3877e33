package complete

import (
	"cmp"
	"fmt"
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// unpackCurves turns what the project's own format gives whole into terms, as far as the options change it.
// A link that keeps its curve keeps its slopes; the others get theirs from buildLink.
func (c *completer) unpackCurves() error {
	if !c.Native {
		return nil
	}
	s := c.Settings
	repriced := s.Sources[draft.ExistingCost].Given || s.Sources[draft.NewCost].Given || s.Model != nil && s.Model.Capacity == draft.Continuous
	resized := s.Sources[draft.Existing].Given
	for i := range c.In.Links {
		l := &c.In.Links[i]
		c.unpackNumbers(i)
		if repriced || resized || s.Modular() {
			c.Terms.Set(draft.Existing, i, l.Owned())
		}
		twoPrices := len(l.Slopes) <= 2 && len(l.Slopes) == len(l.Breakpoints)+1
		modular := l.Modular() || s.Modules != ""
		switch {
		case !repriced && !resized:
		case !repriced && modular && (!twoPrices || len(l.Slopes) == 2 && l.Existing() != l.Owned()): // its usage price is not tied to what is installed
		case !twoPrices:
			return fmt.Errorf("link %q is not one existing capacity with two prices, so flags cannot replace them", c.In.LinkName(i))
		default:
			c.Terms.Set(draft.ExistingCost, i, l.Slopes[0])
			c.Terms.Set(draft.NewCost, i, l.Slopes[len(l.Slopes)-1])
			l.Curve = network.Curve{}
		}
	}
	return nil
}

func (c *completer) unpackNumbers(i int) {
	if most := c.In.Links[i].MaxCapacity; most != nil {
		c.Terms.Set(draft.MaxCapacity, i, *most)
	}
	if o := c.In.Links[i].Operations; o != nil && o.Length != nil {
		c.Terms.Set(draft.Length, i, *o.Length)
	}
	e := cmp.Or(c.In.Links[i].Equipment, &network.Equipment{})
	if e.SetupCost != 0 {
		c.Terms.Set(draft.SetupCost, i, e.SetupCost)
	}
	if e.InstalledCost != 0 {
		c.Terms.Set(draft.InstalledCost, i, e.InstalledCost)
	}
	if len(e.Modules) > 0 && c.Settings.Modules == "" {
		c.Settings.Units.SawPlain(e.Modules[0].Capacity)
	}
}

// existing returns the capacity that a link has already.
func (c *completer) existing(i int) float64 {
	if l := &c.In.Links[i]; l.Slopes != nil && !c.Terms.Has(draft.Existing) && !c.Settings.Sources[draft.Existing].Given {
		return l.Owned()
	}
	return c.Terms.OrZero(draft.Existing, i)
}

// buildLink writes a link's terms into its curve and its equipment.
func (c *completer) buildLink(i int) {
	l := &c.In.Links[i]
	if l.Modular() {
		l.Equipment.Installed = c.existing(i)
	}
	if l.Slopes == nil {
		l.Curve = c.curve(i)
	}
	if most := c.Terms.Get(draft.MaxCapacity, i); !math.IsNaN(most) {
		l.MaxCapacity = new(most)
	}
	setup, constant := c.Terms.OrZero(draft.SetupCost, i), c.Terms.OrZero(draft.InstalledCost, i)
	if c.In.Problem != network.VPR || setup == 0 && constant == 0 && l.Equipment == nil {
		return
	}
	e := c.Equipment(i)
	e.SetupCost, e.InstalledCost = setup, constant
	if draft.SaysNothing(e) {
		l.Equipment = nil
	}
}

func (c *completer) curve(i int) network.Curve {
	existing := c.Terms.OrZero(draft.Existing, i)
	oldPrice, newPrice := c.Terms.OrZero(draft.ExistingCost, i), c.Terms.OrZero(draft.NewCost, i)
	if existing == 0 || c.In.Links[i].Modular() && oldPrice == newPrice {
		return network.Curve{Slopes: []float64{newPrice}}
	}
	return network.Curve{Slopes: []float64{oldPrice, newPrice}, Breakpoints: []float64{existing}}
}

// NeedsToday reports whether today's design is asked for, and takes a solver.
func NeedsToday(d *draft.Draft) bool {
	return d.Settings.Sources[draft.Existing].Today && (d.In.Features() != 0 || d.In.CurrentRoutes != nil)
}

// designForToday sets the existing capacities to the optimal design for the
// traffic before growth at the new prices: shortest paths, or Eq. 3.18.
func (c *completer) designForToday() {
	in, growth := c.In, c.Settings.Growth
	price, capacity := c.Terms.List(draft.NewCost, len(in.Links)), make([]float64, len(in.Links))
	roots := 0.0
	for i := range in.Links {
		roots += math.Sqrt(in.Links[i].Flow / growth * price[i])
	}
	for i := range in.Links {
		if f := in.Links[i].Flow / growth; f > 0 && price[i] > 0 {
			capacity[i] = f + roots/(in.PacketRate/growth*in.MaxDelay)*math.Sqrt(f/price[i])
		}
	}
	g, tree := graph.New(len(in.Nodes), in.Links, nil), graph.NewTree(len(in.Nodes))
	wanted := make([]float64, len(in.Nodes))
	for source, demands := range graph.BySource(in) {
		if len(demands) == 0 {
			continue
		}
		tree.Grow(g, price, source)
		for _, k := range demands {
			wanted[in.Demands[k].To] += in.Demands[k].Bandwidth / growth
		}
		tree.Spread(wanted, capacity)
	}
	for i := range in.Links {
		c.Terms.Set(draft.Existing, i, capacity[i])
		in.Links[i].Curve = c.curve(i)
	}
}
