package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// graphML reads GraphML, whose data elements name their attribute through a key's id.
type graphML struct {
	attributed
	names    map[string]string      // by key id
	defaults map[string][]attribute // by the kind of element that they are for
	graphs   int
}

func (d *draft) readGraphML(data []byte) error {
	g := &graphML{attributed: attributed{draft: d}, names: map[string]string{}, defaults: map[string][]attribute{}}
	err := scanXML(data, g.enter, map[string]func(*element) error{
		"key": g.key,
		"node": func(e *element) error {
			attributes, err := g.data(e)
			return cmp.Or(err, g.node(e.attr("id"), attributes))
		},
		"edge": func(e *element) error {
			attributes, err := g.data(e)
			g.directed = g.directed || e.attr("directed") == "true"
			return cmp.Or(err, g.edge(e.attr("source"), e.attr("target"), attributes))
		},
	})
	if err != nil {
		return err
	}
	return g.finishSorted()
}

func (g *graphML) enter(e *element) error {
	switch e.Name.Local {
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return errors.New("the file has more than one graph")
		}
		g.directed = e.attr("edgedefault") == "directed"
	}
	return nil
}

func (g *graphML) key(e *element) error {
	const maxDefaults = 64 // each is applied to every element
	name, kind := cmp.Or(e.attr("attr.name"), e.attr("id")), cmp.Or(e.attr("for"), "all")
	g.names[e.attr("id")] = name
	if value := e.child("default").value(); value != "" {
		if g.defaults[kind] = append(g.defaults[kind], attribute{name, value}); len(g.defaults[kind]) > maxDefaults {
			return tooMany("keys with a default", maxDefaults)
		}
	}
	return nil
}

// data returns an element's attributes after the defaults, so that they win.
func (g *graphML) data(e *element) ([]attribute, error) {
	if e.child("graph") != nil {
		return nil, errors.New("nested graphs are not supported")
	}
	attributes := slices.Concat(g.defaults["all"], g.defaults[e.Name.Local])
	for _, c := range e.children {
		if c.Name.Local != "data" {
			continue
		}
		name, declared := g.names[c.attr("key")]
		if !declared {
			return nil, fmt.Errorf("the key %.40q is not declared", c.attr("key"))
		}
		attributes = append(attributes, attribute{name, c.value()})
	}
	return attributes, nil
}
