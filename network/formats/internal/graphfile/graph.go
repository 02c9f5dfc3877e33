// Package graphfile reads GML, GraphML and node-link JSON: nodes and edges with
// named attributes. The three differ only in syntax.
package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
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
	groups    []node          // frames around nodes, which are nodes only if an edge ends at them
	drawn     []int           // the nodes whose position is not in degrees
	inDegrees bool            // and whether some other has a position
	axes      limit.Memo[int] // by the name of a node's attribute
	*survey
	row column.Row // its layout is nil until the first edge
}

// survey is the header that a graph does not have: what its edges' attributes are called, and their first values.
type survey struct {
	columns   map[string]*surveyed
	names     []string
	inherited []attribute // the units that the graph states for its edges
	stale     bool        // something has come to light that the layout did not know
	whole     bool        // the file has been read before
}

type surveyed struct {
	index   int
	values  []string
	given   bool // by some edge, and not only by default
	decides bool // the layout depends on the values
}

// read decides the layout at the first edge. If a later edge has a bearing on that, it
// only surveys the rest, and starts again. It refuses too many edges by a mark that each has.
func read(d *draft.Draft, t *source.Text, mark string, parse func(*graph) error) error {
	if err := d.Reserve(t.Count(mark)); err != nil {
		return err
	}
	d.Place = draft.Place{Noun: "edge"}
	undo, known := d.Mark(), &survey{columns: map[string]*surveyed{}}
	for {
		err := parse(&graph{Draft: d, endIndex: map[string]int{}, survey: known})
		if !known.stale || known.whole {
			d.Report()
			return err
		}
		undo()
		known.stale, known.whole = false, true
	}
}

// graphAttribute takes note of an attribute of the whole graph.
func (g *graph) graphAttribute(name, value string) {
	const most = 8 // each is applied to every edge
	isUnit := quantity.IsData(value) || quantity.IsLength(value) || quantity.IsMoney(value)
	if isUnit && !g.whole && len(g.inherited) < most && column.NewHeader(&g.Settings.Columns, name).Rank(column.Edges, "unit") != column.None {
		g.inherited = append(g.inherited, attribute{name, value, true})
		g.look(g.inherited)
	}
}

// look adds attributes to the survey.
func (g *graph) look(attributes []attribute) {
	for _, a := range attributes {
		c, isNews := g.columns[a.name], false
		if c == nil && len(g.names) < limit.Columns {
			c, isNews = &surveyed{index: len(g.names)}, true
			g.columns[a.name], g.names = c, append(g.names, a.name)
		} else if c == nil {
			continue
		}
		if len(c.values) < column.MostValues && !slices.Contains(c.values, a.value) && !quantity.IsMissing(a.value) {
			c.values, isNews = append(c.values, a.value), isNews || c.decides
		}
		g.stale = g.stale || g.row.Layout != nil && (isNews || !c.given && !a.isDefault)
		c.given = c.given || !a.isDefault
	}
}

func (g *graph) decide() (err error) {
	h := column.NewHeader(&g.Settings.Columns, g.names...)
	for i, name := range g.names {
		h.Columns[i].Default = !g.columns[name].given
	}
	g.row = column.Row{Cells: make([]sheet.Cell, len(g.names)), Decimal: quantity.PointOnly}
	g.row.Layout, err = h.Decide(column.Edges, column.Content{Values: func(i int) []string {
		g.columns[g.names[i]].decides = true
		return g.columns[g.names[i]].values
	}})
	g.Adopt(g.row.Layout, "a graph, whose columns are the attributes of its edges")
	return err
}

// addEdge reads no attributes of a graph that is wanted for its nodes or its demands.
func (g *graph) addEdge(from, to string, attributes []attribute) error {
	if g.Place.Number++; from == "" || to == "" {
		return fmt.Errorf("%v needs a source and a target", g.Place)
	}
	if g.Role != draft.ForNetwork {
		attributes = nil
	}
	if g.look(attributes); g.stale {
		return nil
	}
	err := g.readEdge(from, to, attributes)
	if g.stale = err != nil && !g.whole; g.stale { // a later edge may clear it up
		return nil
	}
	return err
}

func (g *graph) readEdge(from, to string, attributes []attribute) error {
	if g.row.Layout == nil {
		if err := g.decide(); err != nil {
			return err
		}
	}
	clear(g.row.Cells)
	for _, list := range [2][]attribute{g.inherited, attributes} {
		for _, a := range list {
			if c := g.columns[a.name]; c != nil && g.row.Cells[c.index].Text != "" && !a.isDefault && g.listsGroups(c.index) {
				g.row.Cells[c.index].Text += ";" + a.value
			} else if c != nil {
				g.row.Cells[c.index].Text = a.value
			}
		}
	}
	if !g.InService(&g.row) {
		return nil
	}
	link := network.Link{From: g.end(from), To: g.end(to)}
	if name := g.row.Use("name"); name != nil {
		link.Name = g.row.Cell(name).Text
	}
	if len(g.ends) > 2*limit.Nodes { // twice, for the groups
		return limit.Exceeded("nodes", limit.Nodes)
	}
	if err := g.AddLinkOf(link, &g.row); err != nil {
		return fmt.Errorf("edge from %.80q to %.80q: %w", from, to, err)
	}
	return nil
}

// listsGroups reports whether an attribute may come several times on an edge, as the items of a list do.
func (g *graph) listsGroups(index int) bool {
	return slices.ContainsFunc(g.row.All("risk_groups"), func(u *column.Use) bool { return u.Column == index })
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
	nodes, known := make([]int, len(g.ends)), make([]bool, len(g.ends))
	for place, id := range g.ends {
		nodes[place], known[place] = find(id)
	}
	for i := range g.In.Links {
		l := &g.In.Links[i]
		for _, end := range [2]int{l.From, l.To} {
			if !known[end] {
				return fmt.Errorf("edge %d, from %.80q to %.80q: %w", i+1, g.ends[l.From], g.ends[l.To], g.UnknownNode(g.ends[end]))
			}
		}
		l.From, l.To = nodes[l.From], nodes[l.To]
	}
	g.IndexByName()
	return nil
}

// finishSorted also orders the links by their ends and then by their numbers,
// since the GML and the GraphML form of one network list them differently.
func (g *graph) finishSorted() error {
	if err := g.finish(g.FindNode); err != nil {
		return err
	}
	order, ends := make([]int32, len(g.In.Links)), make([]int64, len(g.In.Links))
	for i, l := range g.In.Links {
		order[i], ends[i] = int32(i), int64(min(l.From, l.To))<<32|int64(max(l.From, l.To))
	}
	slices.SortFunc(order, func(a, b int32) int {
		if ends[a] != ends[b] {
			return cmp.Compare(ends[a], ends[b])
		}
		return cmp.Or(g.Terms.Compare(int(a), int(b)), cmp.Compare(a, b))
	})
	g.Rearrange(order, len(order))
	return nil
}
