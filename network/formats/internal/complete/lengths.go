package complete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// placeNodes gives the nodes the positions from another file or sheet, and settles how lengths are measured.
func (c *completer) placeNodes() (err error) {
	if path := c.Settings.Nodes; path != "" {
		c.Places, err = c.open(c.Draft, path, draft.ForNodes)
		c.Places.In.Nodes = slices.DeleteFunc(c.Places.In.Nodes, func(n network.Node) bool { return n.Position == nil })
		if err != nil || len(c.Places.In.Nodes) == 0 {
			return fmt.Errorf("nodes in %s: %w", path, cmp.Or(err, errors.New("the file has no coordinates")))
		}
	}
	if c.Places != nil {
		c.Coordinates, err = c.Places.Coordinates, c.applyPlaces()
	}
	c.Coordinates = cmp.Or(c.Settings.Coordinates, c.Coordinates)
	c.offTheMap = slices.ContainsFunc(c.In.Nodes, func(n network.Node) bool {
		return n.Position != nil && (math.Abs(n.Position.X) > 180 || math.Abs(n.Position.Y) > 90)
	})
	return err
}

func (c *completer) applyPlaces() error {
	nodes, err := c.Match(c.Places.NodeNames())
	if err != nil {
		return fmt.Errorf("the table of nodes: %w", err)
	}
	positions := make([]*network.Point, len(c.In.Nodes))
	var strangers, unplaced []string
	for p, n := range nodes {
		switch place := &c.Places.In.Nodes[p]; {
		case n < 0:
			strangers = append(strangers, place.Name)
		case positions[n] != nil && *positions[n] != *place.Position:
			return fmt.Errorf("the table of nodes has two positions for %.80q", place.Name)
		default:
			positions[n] = place.Position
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

// distance returns a link's length in km: the file's, or else that between its nodes, or else NaN.
func (c *completer) distance(i int) float64 {
	km := c.Terms.Get(draft.Length, i)
	switch a, b := c.positions(i); {
	case !math.IsNaN(km) || a == nil || b == nil:
	case c.Coordinates == draft.Kilometres:
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	case c.Coordinates != draft.Drawing && !c.offTheMap:
		return greatCircle(*a, *b)
	}
	return km
}

func (c *completer) positions(i int) (from, to *network.Point) {
	if len(c.In.Nodes) == 0 {
		return nil, nil
	}
	return c.In.Nodes[c.In.Links[i].From].Position, c.In.Nodes[c.In.Links[i].To].Position
}

// length is distance for a number that rests on it, so it warns of what is assumed.
func (c *completer) length(i int) float64 {
	c.measured = true
	stated := !math.IsNaN(c.Terms.Get(draft.Length, i))
	if !stated && c.LengthFault != nil {
		c.Warn("a length could not be read, and was taken as not given: %v", c.LengthFault)
		c.LengthFault = nil
	}
	switch a, b := c.positions(i); {
	case stated || a == nil || b == nil || c.Coordinates == draft.Kilometres:
	case c.Coordinates == draft.Drawing:
		c.Warn("the coordinates are taken for those of a drawing, not for degrees; if they are real, give --coordinates degrees or --coordinates km")
	case c.offTheMap:
		c.Warn("some coordinates are beyond 180 and 90, so they are not degrees, or longitude and latitude are swapped; if they are km, give --coordinates km")
	case c.Coordinates == draft.Unstated:
		c.Warn("lengths are great circles, which takes the coordinates for degrees; --coordinates degrees, km or drawing settles it")
		c.Coordinates = draft.Degrees
	}
	return c.distance(i)
}

// greatCircle is the haversine formula, in km.
func greatCircle(a, b network.Point) float64 {
	const earthRadius, radian = 6371.0, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east)))
}

// priceOf returns what a tariff comes to on a link, or NaN if that needs a length which it lacks.
func (c *completer) priceOf(t draft.Tariff, i int) float64 {
	if !t.ByLength {
		return t.Fixed
	}
	if km := c.length(i); !math.IsNaN(km) {
		return t.Fixed + t.PerKm*km
	}
	return t.Fallback
}

// noLength starts the advice for links that cannot be measured. The warnings say why.
const noLength = "no length in km, and no coordinates in degrees, for "

// addLengths gives the links their lengths if all have one. Only a limit insists on that, and says what is assumed.
func (c *completer) addLengths() error {
	in, s := c.In, c.Settings
	if in.Problem != network.VPR {
		return nil
	} else if s.MaxLength != nil {
		in.MaxLengths = slices.Repeat([]float64{*s.MaxLength}, len(in.Demands))
	}
	needed := s.MaxStretch > 0 || in.Features()&network.FeatureLengthLimits != 0
	if needed && c.Links != nil && c.Links.NoLengths != nil {
		return c.Links.NoLengths
	}
	measure := c.length
	if !needed {
		if measure = c.distance; c.LengthFault != nil || c.Links != nil && c.Links.NoLengths != nil || !c.RoomForLengths() {
			return nil
		}
	}
	var lengths []float64
	var lacking []int
	for i := range in.Links {
		km := measure(i)
		if !needed && !(km == 0 || km >= 1e-50 && km <= 1e50) {
			return nil
		} else if math.IsNaN(km) {
			lacking = append(lacking, i)
		}
		lengths = append(lengths, km)
	}
	if len(lacking) > 0 {
		return fmt.Errorf("routes are limited in length, but there is %s: add a column length, or --nodes FILE", noLength+c.describe(lacking))
	}
	for i := range lengths {
		c.Operations(i).Length = &lengths[i]
		c.AssumesDegrees = c.AssumesDegrees || c.Coordinates == draft.Unstated && math.IsNaN(c.Terms.Get(draft.Length, i))
	}
	if s.MaxStretch == 0 {
		return nil
	}
	err := in.Validate() // a negative length has no shortest paths
	if err == nil {
		graph.LimitStretch(in, s.MaxStretch)
	}
	return err
}
