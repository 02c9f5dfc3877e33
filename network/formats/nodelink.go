package formats

import (
	"fmt"
	"io"
)

// isNodeLink tells NetworkX's JSON, whose nodes are objects, from the project's own.
func isNodeLink(data []byte) bool {
	s, found := newJSONScanner(data), false
	_ = s.object(func(key string) error { // the chosen reader reports any error
		switch key {
		case "format", "problem":
			return io.EOF
		case "directed", "multigraph", "graph", "edges":
			found = true
			return io.EOF
		case "nodes":
			_, err := s.ReadToken()
			found = err == nil && s.PeekKind() == '{'
			return io.EOF
		}
		return s.skip()
	})
	return found
}

// nodeLink reads node-link JSON as NetworkX and TopoHub write it.
type nodeLink struct {
	attributed
	jsonScanner
	demands []func() error
}

func (d *draft) readNodeLink(data []byte) error {
	r := &nodeLink{attributed: attributed{draft: d}, jsonScanner: newJSONScanner(data)}
	if err := r.document(func() error { return r.object(r.member) }); err != nil {
		return err
	}
	for _, add := range r.demands {
		if err := add(); err != nil {
			return err
		}
	}
	d.hasDemands = len(r.demands) > 0
	return r.finish()
}

func (r *nodeLink) member(key string) error {
	switch key {
	case "directed":
		value, err := r.scalar()
		r.directed = value == "true"
		return err
	case "graph":
		if r.PeekKind() == '{' {
			return r.object(r.graphMember)
		}
	case "nodes":
		return r.array("nodes", maxNodes, func() error {
			attributes, err := r.members()
			if err != nil {
				return err
			}
			return r.node(take(&attributes, "id"), attributes)
		})
	case "links", "edges":
		return r.array("links", maxLinks, func() error {
			attributes, err := r.members()
			if err != nil {
				return err
			}
			return r.edge(take(&attributes, "source"), take(&attributes, "target"), attributes)
		})
	}
	return r.skip()
}

func (r *nodeLink) members() (attributes []attribute, err error) {
	err = r.object(func(key string) error {
		if key == "pos" && r.PeekKind() == '[' {
			xy, err := r.numbers("coordinates", 3)
			if len(xy) >= 2 {
				attributes = append(attributes, attribute{"x", fmt.Sprint(xy[0])}, attribute{"y", fmt.Sprint(xy[1])})
			}
			return err
		}
		value, err := r.scalar()
		attributes = append(attributes, attribute{key, value})
		return err
	})
	return attributes, err
}

// graphMember reads TopoHub's demands: {"from": {"to": bandwidth}}.
func (r *nodeLink) graphMember(key string) error {
	if key != "demands" {
		return r.skip()
	}
	return r.object(func(from string) error {
		return r.object(func(to string) error {
			if len(r.demands) == maxDemands {
				return tooMany("demands", maxDemands)
			}
			bandwidth, err := r.number()
			r.settings.units.sawPlain(bandwidth)
			r.demands = append(r.demands, func() error {
				if err := r.addDemand(from, to, bandwidth); err != nil {
					return fmt.Errorf("graph.demands, from %.80q to %.80q: %w", from, to, err)
				}
				return nil
			})
			return err
		})
	})
}
