// Package graphfile reads GML, GraphML and node-link JSON: nodes and edges with
// named attributes. The three differ only in syntax.
package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/source"
)

// attribute is a named value on a node or an edge.
type attribute struct {
	name, value string
	isDefault   bool // the file gives it to every element that has none of its own
}

// take removes the named attribute and returns its value.
func take(attributes *[]attribute, name string) string {
	for i, a := range *attributes {
		if strings.EqualFold(a.name, name) {
			*attributes = slices.Delete(*attributes, i, i+1)
			return a.value
		}
	}
	return ""
}

// graph collects nodes and edges. Edges may come before their nodes, so until
// finish a link's From and To are places in the list of ends.
type graph struct {
	*draft.Draft
	ends      []string
	endIndex  map[string]int
	groups    []node      // frames around nodes, which are nodes only if an edge ends at them
	drawn     []int       // the nodes whose position is not in degrees
	inherited []attribute // the units that the graph states for its edges
	record    draft.Record
}

// newGraph makes room for the links. It refuses too many by a mark that each edge has, before any is built.
func newGraph(d *draft.Draft, t *source.Text, mark string) (*graph, error) {
	edges := t.Count(mark)
	if edges > limit.Links {
		return nil, limit.Exceeded("links", limit.Links)
	}
	d.Reserve(edges)
	return &graph{Draft: d, endIndex: map[string]int{}, record: draft.Record{Decimal: quantity.PointOnly}}, nil
}

func namesUnit(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(draft.Key(name), "s"), "unit")
}

// graphAttribute takes note of an attribute of the whole graph.
func (g *graph) graphAttribute(name, value string) {
	const most = 8 // each is applied to every edge
	switch {
	case !namesUnit(name) || value == "":
	case len(g.In.Links) > 0 || len(g.inherited) == most:
		g.Warn("the graph's attribute %.40s = %.40q comes after its edges, and was not applied to them; --unit says what their numbers mean", name, value)
	case quantity.IsData(value) || quantity.IsLength(value) || quantity.IsMoney(value):
		g.inherited = append(g.inherited, attribute{name, value, true})
	}
}

func (g *graph) addEdge(from, to string, attributes []attribute) error {
	if from == "" || to == "" {
		return fmt.Errorf("edge %d needs a source and a target", len(g.In.Links)+1)
	}
	var link network.Link
	g.record.Attributes = g.record.Attributes[:0]
	for _, list := range [2][]attribute{g.inherited, attributes} {
		for _, a := range list {
			if a.name == "name" && (link.Name == "" || !a.isDefault) {
				link.Name = a.value
			}
			g.record.Attributes = append(g.record.Attributes, draft.Attribute{Field: g.LinkField(a.name), Text: a.value, Default: a.isDefault})
		}
	}
	if !g.InService(&g.record) {
		return nil
	}
	link.From, link.To = g.end(from), g.end(to)
	if len(g.ends) > 2*limit.Nodes { // twice, for the groups
		return limit.Exceeded("nodes", limit.Nodes)
	}
	if err := g.AddLinkOf(link, &g.record); err != nil {
		return fmt.Errorf("edge from %.80q to %.80q: %w", from, to, err)
	}
	return nil
}

func (g *graph) end(id string) int {
	place, known := g.endIndex[id]
	if !known {
		place = len(g.ends)
		g.endIndex[id] = place
		g.ends = append(g.ends, id)
	}
	return place
}

// finish resolves the edges' ends with find, once all nodes are known.
func (g *graph) finish(find func(id string) (int, bool)) error {
	if err := g.finishNodes(); err != nil {
		return err
	}
	nodes := make([]int, len(g.ends))
	for place, id := range g.ends {
		n, found := find(id)
		if !found {
			return g.unknownEnd(place)
		}
		nodes[place] = n
	}
	for i := range g.In.Links {
		l := &g.In.Links[i]
		l.From, l.To = nodes[l.From], nodes[l.To]
	}
	g.ReportStatuses("edge")
	g.IndexByName()
	return nil
}

func (g *graph) unknownEnd(place int) error {
	i := slices.IndexFunc(g.In.Links, func(l network.Link) bool { return l.From == place || l.To == place })
	l := &g.In.Links[i]
	return fmt.Errorf("edge %d, from %.80q to %.80q: %w", i+1, g.ends[l.From], g.ends[l.To], g.UnknownNode(g.ends[place]))
}

// finishSorted also orders the links by their ends and then by their numbers,
// since the GML and the GraphML form of one network list them differently.
func (g *graph) finishSorted() error {
	if err := g.finish(g.FindNode); err != nil {
		return err
	}
	type place struct {
		ends int64
		link int32
	}
	places := make([]place, len(g.In.Links))
	for i := range places {
		l := &g.In.Links[i]
		places[i] = place{int64(min(l.From, l.To))<<32 | int64(max(l.From, l.To)), int32(i)}
	}
	slices.SortFunc(places, func(a, b place) int {
		if a.ends != b.ends {
			return cmp.Compare(a.ends, b.ends)
		}
		return cmp.Or(g.Terms.Compare(int(a.link), int(b.link)), cmp.Compare(a.link, b.link))
	})
	order := make([]int32, len(places))
	for i, p := range places {
		order[i] = p.link
	}
	g.Rearrange(order, len(order))
	return nil
}
