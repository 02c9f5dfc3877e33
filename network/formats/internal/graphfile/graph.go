// Package graphfile reads GML, GraphML and node-link JSON: nodes and edges with
// named attributes.
package graphfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// attribute is a named value on a node or an edge of a graph file.
type attribute struct{ name, value string }

// attributed collects the nodes and edges of GML, GraphML and node-link JSON,
// which differ only in syntax. Edges may come before their nodes.
type attributed struct {
	*draft.Draft
	edgeEnds [][2]string
	directed bool
}

func (g *attributed) node(id string, attributes []attribute) error {
	var name, label string
	x, y := math.NaN(), math.NaN()
	for _, a := range attributes {
		var err error
		switch key := strings.ToLower(a.name); {
		case a.value == "":
		case key == "label":
			label = a.value
		case key == "name":
			name = a.value
		case key == "longitude" || key == "lon" || key == "x" && math.IsNaN(x):
			x, err = quantity.Plain(a.value)
		case key == "latitude" || key == "lat" || key == "y" && math.IsNaN(y):
			y, err = quantity.Plain(a.value)
		}
		if err != nil {
			return fmt.Errorf("node %.80q: %s: %w", id, a.name, err)
		}
	}
	var position *network.Point
	if !math.IsNaN(x + y) {
		position = &network.Point{X: x, Y: y}
	}
	return g.AddNode(id, cmp.Or(label, name), position)
}

func (g *attributed) edge(from, to string, attributes []attribute) error {
	if from == "" || to == "" {
		return fmt.Errorf("edge %d needs a source and a target", len(g.edgeEnds)+1)
	}
	var link network.Link
	values := draft.NoTerms()
	for _, a := range attributes {
		if a.name == "name" {
			link.Name = a.value
		}
		for _, t := range g.TermsOf(a.name) {
			if t == draft.Flow { // here it would be some other tool's result
				continue
			}
			if err := g.SetTerm(&values, t, a.name, a.value, ""); err != nil {
				return fmt.Errorf("edge from %.80q to %.80q: %w", from, to, err)
			}
		}
	}
	g.edgeEnds = append(g.edgeEnds, [2]string{from, to})
	return g.AddLink(link, values)
}

// finish resolves the edges' ends, once all nodes are known.
func (g *attributed) finish() error {
	for i, e := range g.edgeEnds {
		var err error
		if g.In.Links[i].From, g.In.Links[i].To, err = g.Ends(e[0], e[1]); err != nil {
			return fmt.Errorf("edge %d, from %.80q to %.80q: %w", i+1, e[0], e[1], err)
		}
	}
	if g.directed {
		g.Warn("the model leaves out direction: every edge became an undirected link")
	}
	g.IndexByName()
	return nil
}

// finishSorted also orders the links by their ends and then by their numbers,
// since the GML and the GraphML form of one network list them differently.
func (g *attributed) finishSorted() error {
	if err := g.finish(); err != nil {
		return err
	}
	links, values, order := slices.Clone(g.In.Links), slices.Clone(g.Terms), make([]int, len(g.Terms))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := &links[i], &links[j]
		return cmp.Or(min(a.From, a.To)-min(b.From, b.To), max(a.From, a.To)-max(b.From, b.To), slices.Compare(values[i][:], values[j][:]), i-j)
	})
	for to, from := range order {
		g.In.Links[to], g.Terms[to] = links[from], values[from]
	}
	return nil
}

// take removes the named attribute and returns its value.
func take(attributes *[]attribute, name string) string {
	for i, a := range *attributes {
		if strings.EqualFold(a.name, name) {
			*attributes = append((*attributes)[:i], (*attributes)[i+1:]...)
			return a.value
		}
	}
	return ""
}
