package complete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// placeNodes gives the nodes the positions from a table, and settles how lengths are measured.
func (c *completer) placeNodes() error {
	if path := c.Settings.Nodes; path != "" {
		if err := c.readPlaces(path); err != nil {
			return fmt.Errorf("nodes in %s: %w", path, err)
		}
	}
	err := c.applyPlaces()
	c.ruler = &ruler{d: c.Draft, kind: cmp.Or(c.Settings.Coordinates, c.Coordinates), offTheMap: slices.ContainsFunc(c.In.Nodes, func(n network.Node) bool {
		return n.Position != nil && (math.Abs(n.Position.X) > 180 || math.Abs(n.Position.Y) > 90)
	})}
	return err
}

func (c *completer) readPlaces(path string) error {
	other := c.Beside(draft.ForNodes)
	if err := c.open(path, other); err != nil {
		return err
	}
	c.Places, c.Coordinates = other.Places, other.Coordinates
	for _, n := range other.In.Nodes {
		if n.Position != nil {
			c.Places = append(c.Places, draft.Site{Name: n.Name, Position: *n.Position})
		}
	}
	if len(c.Places) == 0 {
		return errors.New("the file has no coordinates")
	}
	return nil
}

func (c *completer) applyPlaces() error {
	if len(c.Places) == 0 {
		return nil
	}
	names := make([]string, len(c.Places))
	for p, place := range c.Places {
		names[p] = place.Name
	}
	nodes, err := c.Match(names)
	if err != nil {
		return fmt.Errorf("the table of nodes: %w", err)
	}
	positions := make([]*network.Point, len(c.In.Nodes))
	var strangers, unplaced []string
	for p, n := range nodes {
		switch place := &c.Places[p]; {
		case n < 0:
			strangers = append(strangers, place.Name)
		case positions[n] != nil && *positions[n] != place.Position:
			return fmt.Errorf("the table of nodes has two positions for %.80q", place.Name)
		default:
			positions[n] = &place.Position
		}
	}
	for n, position := range positions {
		c.In.Nodes[n].Position = position
		if position == nil {
			unplaced = append(unplaced, c.In.Nodes[n].Name)
		}
	}
	if len(strangers) > 0 {
		c.Warn("the table of nodes has %s that the network does not have, first %.80q", text.Count(len(strangers), "node"), strangers[0])
	}
	if len(unplaced) > 0 {
		c.Warn("the table of nodes has no position for %s, first %.80q", text.Count(len(unplaced), "node"), unplaced[0])
	}
	return nil
}

// ruler measures links.
type ruler struct {
	d         *draft.Draft
	kind      draft.Coordinates
	offTheMap bool // some position cannot be a longitude and a latitude
	warned    bool
	used      bool
}

// length returns a link's length in km: the file's, or else the distance between its nodes, or else NaN.
func (r *ruler) length(i int) float64 {
	in := r.d.In
	r.used = true
	km := r.d.Terms.Get(draft.Length, i)
	if math.IsNaN(km) && r.d.LengthFault != nil {
		r.d.Warn("a length could not be read, and was taken as not given: %v", r.d.LengthFault)
		r.d.LengthFault = nil
	}
	if !math.IsNaN(km) || len(in.Nodes) == 0 {
		return km
	}
	a, b := in.Nodes[in.Links[i].From].Position, in.Nodes[in.Links[i].To].Position
	if a == nil || b == nil {
		return math.NaN()
	}
	r.warnOfCoordinates()
	switch {
	case r.kind == draft.Kilometres:
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	case r.kind == draft.Drawing || r.offTheMap:
		return math.NaN()
	}
	return greatCircle(*a, *b)
}

// warnOfCoordinates says once what is doubtful about going by them.
func (r *ruler) warnOfCoordinates() {
	switch {
	case r.warned, r.kind == draft.Kilometres:
	case r.kind == draft.Drawing:
		r.d.Warn("the coordinates are taken for those of a drawing, not for degrees; if they are real, give --coordinates degrees or --coordinates km")
	case r.offTheMap:
		r.d.Warn("some coordinates are beyond 180 and 90, so they are not degrees, or longitude and latitude are swapped; if they are km, give --coordinates km")
	case r.kind == draft.Unstated:
		r.d.Warn("lengths are great circles, which takes the coordinates for degrees; --coordinates degrees, km or drawing settles it")
	}
	r.warned = true
}

// greatCircle is the haversine formula, in km.
func greatCircle(a, b network.Point) float64 {
	const earthRadius, radian = 6371.0, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east)))
}

// priceOf returns what a tariff comes to on a link, or NaN if that needs a length which it lacks.
func (r *ruler) priceOf(t draft.Tariff, i int) float64 {
	if !t.ByLength {
		return t.Fixed
	}
	return t.At(r.length(i))
}

// noLength starts the advice for links that cannot be measured. The warnings say why.
const noLength = "no length in km, and no coordinates in degrees, for "
