package graphfile

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// node is what the attributes of a node say.
type node struct {
	id, name string
	position *network.Point
	drawn    bool // the position is x and y, not longitude and latitude
}

// parseNode prefers a value to a default, then a label to a name, and degrees to x and y.
func (g *graph) parseNode(id string, attributes []attribute) (node, error) {
	var names [4]string     // in the order of preference
	var places [4][2]string // likewise
	for _, a := range attributes {
		rank := 0
		if a.isDefault {
			rank = 2
		}
		axis := g.axes.Get(a.name, column.Axis)
		if axis > 1 || strings.EqualFold(a.name, "name") {
			rank++
		}
		if strings.EqualFold(a.name, "label") || strings.EqualFold(a.name, "name") {
			names[rank] = cmp.Or(a.value, names[rank])
		} else if axis >= 0 {
			places[rank][axis%2] = cmp.Or(places[rank][axis%2], a.value)
		}
	}
	n := node{id: id, name: cmp.Or(names[:]...)}
	for rank, pair := range places {
		standard := places[rank|2]
		position, err := parsePosition(cmp.Or(pair[0], standard[0]), cmp.Or(pair[1], standard[1]))
		if pair != [2]string{} && (position != nil || err != nil) {
			n.position, n.drawn = position, rank%2 == 1
			return n, err
		}
	}
	return n, nil
}

func parsePosition(east, north string) (*network.Point, error) {
	if quantity.IsMissing(east) || quantity.IsMissing(north) || quantity.IsInfinite(east) || quantity.IsInfinite(north) {
		return nil, nil
	}
	x, errX := quantity.Coordinate(east)
	y, errY := quantity.Coordinate(north)
	return &network.Point{X: x, Y: y}, cmp.Or(errX, errY)
}

func (g *graph) addNode(id string, attributes []attribute, isGroup bool) error {
	n, err := g.parseNode(id, attributes)
	switch {
	case err != nil:
		return fmt.Errorf("node %.80q: %w", id, err)
	case !isGroup:
		return g.declare(n)
	case len(g.groups) == limit.Nodes:
		return limit.Exceeded("nodes", limit.Nodes)
	}
	g.groups = append(g.groups, n)
	return nil
}

func (g *graph) declare(n node) error {
	if n.drawn {
		g.drawn = append(g.drawn, len(g.In.Nodes))
	}
	g.inDegrees = g.inDegrees || n.position != nil && !n.drawn
	return g.AddNode(n.id, n.name, n.position)
}

// finishNodes adds the groups that edges end at, and settles what the positions measure.
func (g *graph) finishNodes() error {
	for _, group := range g.groups {
		if _, used := g.endIndex[group.id]; !used {
			continue
		}
		if err := g.declare(group); err != nil {
			return err
		}
		g.Warn("edges end at a group of nodes, which was read as a node of its own, not joined to its members")
	}
	switch {
	case g.inDegrees: // a map cannot mix the two
		g.Coordinates = draft.Degrees
		for _, n := range g.drawn {
			g.In.Nodes[n].Position = nil
		}
	case len(g.drawn) > 0:
		g.Coordinates = draft.Drawing
	}
	return nil
}
