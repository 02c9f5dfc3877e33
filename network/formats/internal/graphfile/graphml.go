package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// graphMLReader reads GraphML, whose data elements name their attribute through a key's id.
type graphMLReader struct {
	*graph
	*xmlscan.Scanner
	names    map[string]string      // by key id
	defaults map[string][]attribute // by the kind of element that they are for
	graphs   int
}

// ReadGraphML reads a graph in GraphML. The nodes of nested graphs, such as yEd's groups, join the outer one.
func ReadGraphML(d *draft.Draft, t *source.Text) error {
	return read(d, t, "<edge ", func(g *graph) error {
		r := &graphMLReader{graph: g, names: map[string]string{}, defaults: map[string][]attribute{}}
		err := xmlscan.Document(t.Buffered(), func(s *xmlscan.Scanner, _ *xmlscan.Element) error {
			r.Scanner = s
			return s.Children(r.topElement)
		})
		if err != nil {
			return err
		}
		return g.finishSorted()
	})
}

func (r *graphMLReader) topElement(e *xmlscan.Element) error {
	switch e.Name {
	case "key":
		return r.key(e)
	case "graph":
		if r.graphs++; r.graphs > 1 {
			return errors.New("the file has more than one graph")
		}
		r.DirectedEdges = e.Attr("edgedefault") == "directed"
		return r.Children(r.graphElement)
	}
	return nil
}

func (r *graphMLReader) key(e *xmlscan.Element) error {
	const maxDefaults = 64 // each is applied to every element
	if err := r.Fill(e); err != nil {
		return err
	}
	name, kind := cmp.Or(e.Attr("attr.name"), e.Attr("id")), cmp.Or(e.Attr("for"), "all")
	r.names[e.Attr("id")] = name
	if value := e.Child("default").Value(); value != "" {
		r.defaults[kind] = append(r.defaults[kind], attribute{name, value, true})
	}
	switch {
	case len(r.defaults[kind]) > maxDefaults:
		return limit.Exceeded("keys with a default", maxDefaults)
	case len(r.names) > limit.Columns:
		return limit.Exceeded("keys", limit.Columns)
	}
	return nil
}

func (r *graphMLReader) graphElement(e *xmlscan.Element) error {
	switch e.Name {
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	case "data":
		err := r.Fill(e)
		r.graphAttribute(r.names[e.Attr("key")], e.Value())
		return err
	case "node", "edge":
	default:
		return nil
	}
	attributes, isGroup, err := r.content(e.Name)
	switch {
	case err != nil:
		return err
	case e.Name == "node":
		return r.addNode(e.Attr("id"), attributes, isGroup)
	}
	r.DirectedEdges = r.DirectedEdges || e.Attr("directed") == "true"
	return r.addEdge(e.Attr("source"), e.Attr("target"), attributes)
}

// content returns the attributes of a node or an edge, and reads the graph inside it, if there is one.
func (r *graphMLReader) content(kind string) (attributes []attribute, isGroup bool, err error) {
	err = r.Children(func(e *xmlscan.Element) error {
		name, declared := r.names[e.Attr("key")]
		switch {
		case e.Name == "graph":
			isGroup = true
			return r.Children(r.graphElement)
		case e.Name != "data":
			return nil
		case !declared:
			return fmt.Errorf("the key %.40q is not declared", e.Attr("key"))
		case len(attributes) > limit.Columns:
			return limit.Exceeded("attributes", limit.Columns)
		}
		err := r.Fill(e)
		if len(e.Children) == 0 {
			attributes = append(attributes, attribute{name: name, value: e.Value()})
		}
		attributes = appendAppearance(attributes, e)
		return err
	})
	for _, standard := range slices.Concat(r.defaults[kind], r.defaults["all"]) {
		if !slices.ContainsFunc(attributes, func(a attribute) bool { return a.name == standard.name && a.value != "" }) {
			attributes = append(attributes, standard)
		}
	}
	return attributes, isGroup, err
}

// appendAppearance adds the first label and the position that yEd keeps in elements of its own.
func appendAppearance(attributes []attribute, e *xmlscan.Element) []attribute {
	for _, c := range e.Children {
		switch c.Name {
		case "NodeLabel", "EdgeLabel", "Label.Text", "Label":
			label := strings.Join(strings.Fields(cmp.Or(c.Value(), c.Attr("Text"))), " ")
			if label != "" && !slices.ContainsFunc(attributes, func(a attribute) bool { return a.name == "label" && a.value != "" }) {
				attributes = append(attributes, attribute{name: "label", value: label})
			}
		case "Geometry", "RectD":
			attributes = append(attributes,
				attribute{"x", cmp.Or(c.Attr("x"), c.Attr("X")), true},
				attribute{"y", cmp.Or(c.Attr("y"), c.Attr("Y")), true})
		}
		attributes = appendAppearance(attributes, c)
	}
	return attributes
}
