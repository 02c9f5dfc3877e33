package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

var advice = [3]string{
	"existing capacity: add --existing NUMBER, --existing ATTRIBUTE or --existing today",
	"price of existing capacity: add --existing-cost PRICE or --existing-cost PRICE/km",
	"price of new capacity: add --new-cost PRICE or --new-cost PRICE/km",
}

// completeTerms fills in every link's existing capacity and prices from the
// flags. It returns a line of advice for each that is still missing.
func (d *draft) completeTerms() (missing []string, err error) {
	sources := d.settings.terms
	if d.terms == nil && slices.ContainsFunc(sources[:], func(s source) bool { return s.given }) {
		if err := d.curvesToTerms(); err != nil {
			return nil, err
		}
	}
	degrees := !d.plane && !slices.ContainsFunc(d.in.Nodes, func(n network.Node) bool {
		return n.Position != nil && (math.Abs(n.Position.X) > 180 || math.Abs(n.Position.Y) > 90)
	})
	for t, src := range sources {
		var lacking []int
		for i := range d.terms {
			v := &d.terms[i][t]
			if src.given && (src.attribute == "" || d.attributes == nil) {
				*v = math.NaN()
				if !math.IsNaN(src.perKm) {
					*v = src.perKm * d.length(i, degrees)
				}
			}
			if src.given && math.IsNaN(*v) {
				*v = src.fallback
			}
			unneeded := src.today || term(t) == existingCost && d.terms[i][existing] == 0
			if math.IsNaN(*v) && !unneeded {
				lacking = append(lacking, i)
			}
		}
		if len(lacking) > 0 {
			missing = append(missing, d.explainMissing(term(t), lacking))
		}
	}
	return missing, nil
}

func (d *draft) explainMissing(t term, lacking []int) string {
	src, flag := d.settings.terms[t], "--"+strings.ReplaceAll(termNames[t], "_", "-")
	first := d.in.Links[lacking[0]]
	which := fmt.Sprintf("%s, first link %q", text.Count(len(lacking), "link"), d.in.LinkName(lacking[0]))
	if len(d.in.Nodes) > 0 {
		which += fmt.Sprintf(" from %q to %q", d.in.Nodes[first.From].Name, d.in.Nodes[first.To].Name)
	}
	known := ""
	if len(d.attributes) > 0 {
		known = fmt.Sprintf(" (links have %q)", d.attributes)
	}
	switch {
	case !src.given && len(lacking) == len(d.terms) && t == existing:
		return "no " + advice[t] + known
	case !src.given && len(lacking) == len(d.terms):
		return "no " + advice[t]
	case !src.given:
		return fmt.Sprintf("no %s for %s: fill it in, or add %s %s:FALLBACK", termNames[t], which, flag, termNames[t])
	case src.attribute != "":
		return fmt.Sprintf("%s: the attribute is missing on %s%s: give such links a value with %s ATTRIBUTE:FALLBACK", flag, which, known, flag)
	}
	return fmt.Sprintf("%s: no length in km, and no coordinates in degrees, for %s: give such links a price with %s PRICE/km:FALLBACK", flag, which, flag)
}

// length returns a link's length in km: the file's, or else the great-circle distance, or else NaN.
func (d *draft) length(i int, degrees bool) float64 {
	if km := d.terms[i][lengthKm]; !math.IsNaN(km) || !degrees || len(d.in.Nodes) == 0 {
		return km
	}
	a, b := d.in.Nodes[d.in.Links[i].From].Position, d.in.Nodes[d.in.Links[i].To].Position
	if a == nil || b == nil {
		return math.NaN()
	}
	const earthRadius, radian = 6371.0, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east)))
}

func (d *draft) curvesToTerms() error {
	for i, l := range d.in.Links {
		if len(l.Slopes) > 2 || len(l.Slopes) != len(l.Breakpoints)+1 {
			return fmt.Errorf("link %q is not one existing capacity with two prices, so flags cannot replace them", d.in.LinkName(i))
		}
		t := noTerms()
		t[existing], t[existingCost], t[newCost], t[flow] = l.Existing(), l.Slopes[0], l.Slopes[len(l.Slopes)-1], l.Flow
		if l.MaxCapacity != nil {
			t[maxCapacity] = *l.MaxCapacity
		}
		d.terms = append(d.terms, t)
	}
	return nil
}

func zeroIfMissing(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return v
}

func (d *draft) buildCurves() {
	for i, t := range d.terms {
		l := &d.in.Links[i]
		l.Curve = network.Curve{Slopes: []float64{t[newCost]}}
		if zeroIfMissing(t[existing]) != 0 {
			l.Curve = network.Curve{Slopes: []float64{t[existingCost], t[newCost]}, Breakpoints: []float64{t[existing]}}
		}
		if limit := t[maxCapacity]; !math.IsNaN(limit) {
			l.MaxCapacity = &limit
		}
	}
}

// designForToday sets the existing capacities to the optimal design for the
// traffic before growth at the new prices: shortest paths, or Eq. 3.18.
func (d *draft) designForToday() {
	in, growth := d.in, d.settings.growth
	price, capacity := make([]float64, len(in.Links)), make([]float64, len(in.Links))
	roots := 0.0
	for i, t := range d.terms {
		price[i] = t[newCost]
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
	for i := range d.terms {
		d.terms[i][existing] = capacity[i]
	}
	d.buildCurves()
}
