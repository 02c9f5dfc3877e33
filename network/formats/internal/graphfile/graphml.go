package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// graphML reads GraphML, whose data elements name their attribute through a key's id.
type graphML struct {
	attributed
	names    map[string]string      // by key id
	defaults map[string][]attribute // by the kind of element that they are for
	graphs   int
}

func ReadGraphML(d *draft.Draft, data []byte) error {
	g := &graphML{attributed: attributed{Draft: d}, names: map[string]string{}, defaults: map[string][]attribute{}}
	err := xmlscan.Scan(data, g.enter, map[string]func(*xmlscan.Element) error{
		"key": g.key,
		"node": func(e *xmlscan.Element) error {
			attributes, err := g.data(e)
			return cmp.Or(err, g.node(e.Attr("id"), attributes))
		},
		"edge": func(e *xmlscan.Element) error {
			attributes, err := g.data(e)
			g.directed = g.directed || e.Attr("directed") == "true"
			return cmp.Or(err, g.edge(e.Attr("source"), e.Attr("target"), attributes))
		},
	})
	if err != nil {
		return err
	}
	return g.finishSorted()
}

func (g *graphML) enter(e *xmlscan.Element) error {
	switch e.Name.Local {
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return errors.New("the file has more than one graph")
		}
		g.directed = e.Attr("edgedefault") == "directed"
	}
	return nil
}

func (g *graphML) key(e *xmlscan.Element) error {
	const maxDefaults = 64 // each is applied to every element
	name, kind := cmp.Or(e.Attr("attr.name"), e.Attr("id")), cmp.Or(e.Attr("for"), "all")
	g.names[e.Attr("id")] = name
	if value := e.Child("default").Value(); value != "" {
		if g.defaults[kind] = append(g.defaults[kind], attribute{name, value}); len(g.defaults[kind]) > maxDefaults {
			return limit.Exceeded("keys with a default", maxDefaults)
		}
	}
	return nil
}

// data returns an element's attributes after the defaults, so that they win.
func (g *graphML) data(e *xmlscan.Element) ([]attribute, error) {
	if e.Child("graph") != nil {
		return nil, errors.New("nested graphs are not supported")
	}
	attributes := slices.Concat(g.defaults["all"], g.defaults[e.Name.Local])
	for _, c := range e.Children {
		if c.Name.Local != "data" {
			continue
		}
		name, declared := g.names[c.Attr("key")]
		if !declared {
			return nil, fmt.Errorf("the key %.40q is not declared", c.Attr("key"))
		}
		attributes = append(attributes, attribute{name, c.Value()})
	}
	return attributes, nil
}
