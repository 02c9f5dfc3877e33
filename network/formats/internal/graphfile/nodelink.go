package graphfile

import (
	"fmt"
	"io"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
)

// IsNodeLink tells NetworkX's JSON, whose nodes are objects, from the project's own.
func IsNodeLink(data []byte) bool {
	s, found := jsonscan.New(data), false
	_ = s.Object(func(key string) error { // the chosen reader reports any error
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
		return s.Skip()
	})
	return found
}

// nodeLink reads node-link JSON as NetworkX and TopoHub write it.
type nodeLink struct {
	attributed
	jsonscan.Scanner
	demands []func() error
}

func ReadNodeLink(d *draft.Draft, data []byte) error {
	r := &nodeLink{attributed: attributed{Draft: d}, Scanner: jsonscan.New(data)}
	if err := r.Document(func() error { return r.Object(r.member) }); err != nil {
		return err
	}
	for _, add := range r.demands {
		if err := add(); err != nil {
			return err
		}
	}
	d.HasDemands = len(r.demands) > 0
	return r.finish()
}

func (r *nodeLink) member(key string) error {
	switch key {
	case "directed":
		value, err := r.Scalar()
		r.directed = value == "true"
		return err
	case "graph":
		if r.PeekKind() == '{' {
			return r.Object(r.graphMember)
		}
	case "nodes":
		return r.Array("nodes", limit.Nodes, func() error {
			attributes, err := r.members()
			if err != nil {
				return err
			}
			return r.node(take(&attributes, "id"), attributes)
		})
	case "links", "edges":
		return r.Array("links", limit.Links, func() error {
			attributes, err := r.members()
			if err != nil {
				return err
			}
			return r.edge(take(&attributes, "source"), take(&attributes, "target"), attributes)
		})
	}
	return r.Skip()
}

func (r *nodeLink) members() (attributes []attribute, err error) {
	err = r.Object(func(key string) error {
		if key == "pos" && r.PeekKind() == '[' {
			xy, err := r.Numbers("coordinates", 3)
			if len(xy) >= 2 {
				attributes = append(attributes, attribute{"x", fmt.Sprint(xy[0])}, attribute{"y", fmt.Sprint(xy[1])})
			}
			return err
		}
		value, err := r.Scalar()
		attributes = append(attributes, attribute{key, value})
		return err
	})
	return attributes, err
}

// graphMember reads TopoHub's demands: {"from": {"to": bandwidth}}.
func (r *nodeLink) graphMember(key string) error {
	if key != "demands" {
		return r.Skip()
	}
	return r.Object(func(from string) error {
		return r.Object(func(to string) error {
			if len(r.demands) == limit.Demands {
				return limit.Exceeded("demands", limit.Demands)
			}
			bandwidth, err := r.Number()
			r.Settings.Units.SawPlain(bandwidth)
			r.demands = append(r.demands, func() error {
				if err := r.AddDemand(from, to, bandwidth); err != nil {
					return fmt.Errorf("graph.demands, from %.80q to %.80q: %w", from, to, err)
				}
				return nil
			})
			return err
		})
	})
}
