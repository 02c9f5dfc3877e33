package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// nodeLinkReader reads node-link JSON as NetworkX, D3 and TopoHub write it.
type nodeLinkReader struct {
	*graph
	jsonscan.Scanner
	attributes []attribute // of the node or edge that is being read
	demands    []namedDemand
	isTopoHub  bool
	numericIDs bool // some node has a number for its id
	textEnds   bool // some edge gives a node otherwise than by a number
}

type namedDemand struct {
	from, to  string
	bandwidth float64
}

// ReadNodeLink reads a graph in node-link JSON.
func ReadNodeLink(d *draft.Draft, t *source.Text) error {
	return read(d, t, `"source"`, func(g *graph) error { return (&nodeLinkReader{graph: g, Scanner: jsonscan.NewLenient(t)}).read() })
}

func (r *nodeLinkReader) read() error {
	if err := r.Document(func() error { return r.Object(r.member) }); err != nil {
		return err
	}
	for _, demand := range r.demands {
		if err := r.AddDemandBetween(demand.from, demand.to, demand.bandwidth, 0); err != nil {
			return fmt.Errorf("graph.demands, from %.80q to %.80q: %w", demand.from, demand.to, err)
		}
	}
	r.HasDemands = len(r.demands) > 0
	err := r.finish(r.finder())
	if r.isTopoHub && r.Coordinates == draft.Drawing { // its real networks have degrees under pos
		r.Coordinates = draft.Unstated
	}
	return err
}

// finder returns how the edges give their nodes: by id, or, as older programs do, by their place in the list.
func (r *nodeLinkReader) finder() func(id string) (int, bool) {
	byPlace := func(id string) (int, bool) {
		n, err := strconv.Atoi(id)
		return n, err == nil && n >= 0 && n < len(r.In.Nodes)
	}
	allIDs, allPlaces, disagree := true, true, false
	for _, end := range r.ends {
		n, isID := r.FindNode(end)
		place, isPlace := byPlace(end)
		allIDs, allPlaces = allIDs && isID, allPlaces && isPlace
		disagree = disagree || isID && n != place
	}
	sameType := r.numericIDs || r.textEnds // a number is not the id "1"
	if !allPlaces || allIDs && sameType {
		return r.FindNode
	}
	if disagree {
		r.Warn("the links give their nodes by numbers that are not all ids, so all were read as places in the list of nodes, from 0")
	}
	return byPlace
}

func (r *nodeLinkReader) member(key string) error {
	switch key {
	case "directed":
		value, err := r.Scalar()
		r.DirectedEdges = value == "true"
		return err
	case "graph":
		if r.PeekKind() == '{' {
			return r.Object(r.graphMember)
		}
	case "nodes":
		return r.Array("nodes", limit.Nodes, r.readNode)
	case "links", "edges":
		return r.Array("links", limit.Links, r.readEdge)
	case "adjacency":
		return errors.New("this is NetworkX's adjacency JSON, which is not read: save the graph with networkx.node_link_data")
	}
	return r.Skip()
}

func (r *nodeLinkReader) readNode() error {
	if r.PeekKind() != '{' {
		id, err := r.identifier()
		return cmp.Or(err, r.addNode(id, nil, false))
	}
	if err := r.members(true); err != nil {
		return err
	}
	id := take(&r.attributes, "id")
	if id == "" {
		id = take(&r.attributes, "name")
	}
	return r.addNode(cmp.Or(id, strconv.Itoa(len(r.In.Nodes))), r.attributes, false)
}

func (r *nodeLinkReader) readEdge() error {
	if err := r.members(false); err != nil {
		return err
	}
	from := cmp.Or(take(&r.attributes, "source"), take(&r.attributes, "from"))
	to := cmp.Or(take(&r.attributes, "target"), take(&r.attributes, "to"))
	return r.addEdge(from, to, r.attributes)
}

func (r *nodeLinkReader) members(isNode bool) error {
	r.attributes = r.attributes[:0]
	return r.Object(func(key string) (err error) {
		var value string
		switch {
		case len(r.attributes) > limit.Columns:
			return limit.Exceeded("attributes", limit.Columns)
		case key == "pos" && r.PeekKind() == '[':
			return r.position()
		case r.PeekKind() == '[' && column.NewHeader(&r.Settings.Columns, key).Rank(column.Edges, "risk_groups") != column.None:
			return r.Array("risk groups of a link", limit.Columns, func() error {
				value, err := r.identifier()
				r.attributes = append(r.attributes, attribute{name: key, value: value})
				return err
			})
		case key == "id" || key == "source" || key == "target":
			r.numericIDs = r.numericIDs || key == "id" && isNode && r.PeekKind() == '0'
			r.textEnds = r.textEnds || key != "id" && !isNode && r.PeekKind() != '0'
			value, err = r.identifier()
		default:
			value, err = r.Scalar()
		}
		r.attributes = append(r.attributes, attribute{name: key, value: value})
		return err
	})
}

func (r *nodeLinkReader) position() error {
	axes := []string{"x", "y", "z"}
	return r.Array("coordinates", len(axes), func() error {
		value, err := r.Scalar()
		r.attributes = append(r.attributes, attribute{name: axes[0], value: value})
		axes = axes[1:]
		return err
	})
}

// identifier reads a scalar, a list that stands for a Python tuple, or the id of a whole node.
func (r *nodeLinkReader) identifier() (id string, err error) {
	switch r.PeekKind() {
	case '[':
		var parts []string
		err = r.Array("parts of an id", limit.Columns, func() error {
			part, err := r.identifier()
			parts = append(parts, part)
			return err
		})
		return "(" + strings.Join(parts, ", ") + ")", err
	case '{':
		err = r.Object(func(key string) (err error) {
			if key != "id" {
				return r.Skip()
			}
			id, err = r.identifier()
			return err
		})
		return id, err
	case '0': // pandas turns whole numbers into 1.0
		id, err = r.Scalar()
		return strings.TrimSuffix(id, ".0"), err
	}
	return r.Scalar()
}

// graphMember reads TopoHub's demands, {"from": {"to": bandwidth}}, and the attributes of the graph.
func (r *nodeLinkReader) graphMember(key string) error {
	r.isTopoHub = r.isTopoHub || key == "demands" || key == "stats"
	if key != "demands" {
		value, err := r.Scalar()
		r.graphAttribute(key, value)
		return err
	}
	return r.Object(func(from string) error {
		return r.Object(func(to string) error {
			if len(r.demands) == limit.Demands {
				return limit.Exceeded("demands", limit.Demands)
			}
			bandwidth, err := r.Number()
			if r.WantsDemands() {
				r.Settings.Units.SawPlain(bandwidth)
			}
			r.demands = append(r.demands, namedDemand{from, to, bandwidth})
			return err
		})
	})
}
