package graphfile

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/brownfield/network"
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
func parseNode(id string, attributes []attribute) (node, error) {
	var names [2]struct{ label, name string } // given, and by default
	var places [2]map[draft.Coordinates][2]string
	for _, a := range attributes {
		rank := 0
		if a.isDefault {
			rank = 1
		}
		key := strings.ToLower(a.name)
		switch axis, kind := draft.Axis(key); {
		case a.value == "":
		case key == "label":
			names[rank].label = a.value
		case key == "name":
			names[rank].name = a.value
		case kind != draft.Unstated:
			if places[rank] == nil {
				places[rank] = map[draft.Coordinates][2]string{}
			}
			pair := places[rank][kind]
			pair[axis] = cmp.Or(pair[axis], a.value)
			places[rank][kind] = pair
		}
	}
	n := node{id: id, name: cmp.Or(names[0].label, names[0].name, names[1].label, names[1].name)}
	for _, ranked := range places {
		for _, kind := range [2]draft.Coordinates{draft.Degrees, draft.Drawing} {
			if _, present := ranked[kind]; !present {
				continue
			}
			given, standard := places[0][kind], places[1][kind]
			position, err := parsePosition(cmp.Or(given[0], standard[0]), cmp.Or(given[1], standard[1]))
			if position != nil || err != nil {
				n.position, n.drawn = position, kind == draft.Drawing
				return n, err
			}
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
	n, err := parseNode(id, attributes)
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
	placed := 0
	for _, n := range g.In.Nodes {
		if n.Position != nil {
			placed++
		}
	}
	switch {
	case placed > len(g.drawn): // a map cannot mix the two
		g.Coordinates = draft.Degrees
		for _, n := range g.drawn {
			g.In.Nodes[n].Position = nil
		}
	case placed > 0:
		g.Coordinates = draft.Drawing
	}
	return nil
}
