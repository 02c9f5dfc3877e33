package complete

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

var advice = [3]string{
	"existing capacity: add --existing NUMBER, --existing ATTRIBUTE or --existing today",
	"price of existing capacity: add --existing-cost PRICE or --existing-cost PRICE/km",
	"price of new capacity: add --new-cost PRICE or --new-cost PRICE/km",
}

// completeTerms fills in every link's existing capacity and prices from the
// flags. It returns a line of advice for each that is still missing.
func (d completer) completeTerms() (missing []string, err error) {
	sources := d.Settings.Terms
	if d.Terms == nil && slices.ContainsFunc(sources[:], func(s draft.Source) bool { return s.Given }) {
		if err := d.curvesToTerms(); err != nil {
			return nil, err
		}
	}
	degrees := !d.Plane && !slices.ContainsFunc(d.In.Nodes, func(n network.Node) bool {
		return n.Position != nil && (math.Abs(n.Position.X) > 180 || math.Abs(n.Position.Y) > 90)
	})
	for t, src := range sources {
		var lacking []int
		for i := range d.Terms {
			v := &d.Terms[i][t]
			if src.Given && (src.Attribute == "" || d.Attributes == nil) {
				*v = math.NaN()
				if !math.IsNaN(src.PerKm) {
					*v = src.PerKm * d.length(i, degrees)
				}
			}
			if src.Given && math.IsNaN(*v) {
				*v = src.Fallback
			}
			unneeded := src.Today || draft.Term(t) == draft.ExistingCost && d.Terms[i][draft.Existing] == 0
			if math.IsNaN(*v) && !unneeded {
				lacking = append(lacking, i)
			}
		}
		if len(lacking) > 0 {
			missing = append(missing, d.explainMissing(draft.Term(t), lacking))
		}
	}
	return missing, nil
}

func (d completer) explainMissing(t draft.Term, lacking []int) string {
	src, flag := d.Settings.Terms[t], "--"+strings.ReplaceAll(draft.TermNames[t], "_", "-")
	first := d.In.Links[lacking[0]]
	which := fmt.Sprintf("%s, first link %q", text.Count(len(lacking), "link"), d.In.LinkName(lacking[0]))
	if len(d.In.Nodes) > 0 {
		which += fmt.Sprintf(" from %q to %q", d.In.Nodes[first.From].Name, d.In.Nodes[first.To].Name)
	}
	known := ""
	if len(d.Attributes) > 0 {
		known = fmt.Sprintf(" (links have %q)", d.Attributes)
	}
	switch {
	case !src.Given && len(lacking) == len(d.Terms) && t == draft.Existing:
		return "no " + advice[t] + known
	case !src.Given && len(lacking) == len(d.Terms):
		return "no " + advice[t]
	case !src.Given:
		return fmt.Sprintf("no %s for %s: fill it in, or add %s %s:FALLBACK", draft.TermNames[t], which, flag, draft.TermNames[t])
	case src.Attribute != "":
		return fmt.Sprintf("%s: the attribute is missing on %s%s: give such links a value with %s ATTRIBUTE:FALLBACK", flag, which, known, flag)
	}
	return fmt.Sprintf("%s: no length in km, and no coordinates in degrees, for %s: give such links a price with %s PRICE/km:FALLBACK", flag, which, flag)
}

// length returns a link's length in km: the file's, or else the great-circle distance, or else NaN.
func (d completer) length(i int, degrees bool) float64 {
	if km := d.Terms[i][draft.Length]; !math.IsNaN(km) || !degrees || len(d.In.Nodes) == 0 {
		return km
	}
	a, b := d.In.Nodes[d.In.Links[i].From].Position, d.In.Nodes[d.In.Links[i].To].Position
	if a == nil || b == nil {
		return math.NaN()
	}
	const earthRadius, radian = 6371.0, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east)))
}

func (d completer) curvesToTerms() error {
	for i, l := range d.In.Links {
		if len(l.Slopes) > 2 || len(l.Slopes) != len(l.Breakpoints)+1 {
			return fmt.Errorf("link %q is not one existing capacity with two prices, so flags cannot replace them", d.In.LinkName(i))
		}
		t := draft.NoTerms()
		t[draft.Existing], t[draft.ExistingCost], t[draft.NewCost], t[draft.Flow] = l.Existing(), l.Slopes[0], l.Slopes[len(l.Slopes)-1], l.Flow
		if l.MaxCapacity != nil {
			t[draft.MaxCapacity] = *l.MaxCapacity
		}
		d.Terms = append(d.Terms, t)
	}
	return nil
}

func zeroIfMissing(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return v
}

func (d completer) buildCurves() {
	for i, t := range d.Terms {
		l := &d.In.Links[i]
		l.Curve = network.Curve{Slopes: []float64{t[draft.NewCost]}}
		if zeroIfMissing(t[draft.Existing]) != 0 {
			l.Curve = network.Curve{Slopes: []float64{t[draft.ExistingCost], t[draft.NewCost]}, Breakpoints: []float64{t[draft.Existing]}}
		}
		if limit := t[draft.MaxCapacity]; !math.IsNaN(limit) {
			l.MaxCapacity = &limit
		}
	}
}

// designForToday sets the existing capacities to the optimal design for the
// traffic before growth at the new prices: shortest paths, or Eq. 3.18.
func (d completer) designForToday() {
	in, growth := d.In, d.Settings.Growth
	price, capacity := make([]float64, len(in.Links)), make([]float64, len(in.Links))
	roots := 0.0
	for i, t := range d.Terms {
		price[i] = t[draft.NewCost]
		roots += math.Sqrt(in.Links[i].Flow / growth * price[i])
	}
	for i, l := range in.Links {
		if f := l.Flow / growth; f > 0 && price[i] > 0 {
			capacity[i] = f + roots/(in.PacketRate/growth*in.MaxDelay)*math.Sqrt(f/price[i])
		}
	}
	g, tree, wanted := graph.New(len(in.Nodes), in.Links, nil), graph.NewTree(len(in.Nodes)), make([]float64, len(in.Nodes))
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
	for i := range d.Terms {
		d.Terms[i][draft.Existing] = capacity[i]
	}
	d.buildCurves()
}
