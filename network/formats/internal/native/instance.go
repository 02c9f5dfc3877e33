// Package native reads and writes the project's own JSON: instances and solutions.
package native

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
)

// The members of each object, the required ones first.
var (
	caFields      = []string{"format", "problem", "links", "max_delay", "packet_rate", "nodes", "positions"}
	vprFields     = []string{"format", "problem", "links", "nodes", "demands", "positions"}
	caLinkFields  = []string{"slopes", "flow", "name", "breakpoints", "max_capacity", "from", "to"}
	vprLinkFields = []string{"slopes", "from", "to", "name", "breakpoints", "max_capacity"}
	demandFields  = []string{"from", "to", "bandwidth"}
)

// jsonInstance reads the project's own format. Members come in any order, so
// what refers to nodes by name is resolved last.
type jsonInstance struct {
	jsonscan.Scanner
	d        *draft.Draft
	planning bool
	pending  []func() error
}

func ReadJSON(d *draft.Draft, data []byte) error {
	head := jsonscan.Peek(data, "format", "problem")
	if format, ok := head["format"]; ok {
		if err := checkVersion(format); err != nil {
			return err
		}
	}
	known, required := vprFields, 4
	if d.In.Problem = network.Problem(head["problem"]); d.In.Problem == network.CA {
		known, required = caFields, 5
	} else if d.In.Problem != network.VPR {
		if problem, ok := head["problem"]; ok {
			return fmt.Errorf("problem is %.40q, want \"ca\" or \"vpr\"", problem)
		}
		// Whatever hides the problem, a syntax error or a missing field, is found below.
		known, required = append(caFields[:len(caFields):len(caFields)], "demands"), 2
	}
	planning := head["format"] == version2 && d.In.Problem == network.VPR
	if planning {
		known = planningFields
	}
	r := &jsonInstance{planning: planning, Scanner: jsonscan.New(data), d: d}
	if err := r.Document(func() error { return r.Fields(known, required, r.member) }); err != nil {
		return err
	}
	for _, resolve := range r.pending {
		if err := resolve(); err != nil {
			return err
		}
	}
	if d.In.Problem == network.CA && (d.In.MaxDelay <= 0 || d.In.PacketRate <= 0) {
		return errors.New("max_delay and packet_rate must be above zero")
	}
	return nil
}

func (r *jsonInstance) member(key string) (err error) {
	in := r.d.In
	switch {
	case key == "max_delay":
		in.MaxDelay, err = r.Number()
	case key == "packet_rate":
		in.PacketRate, err = r.Number()
	case key == "nodes":
		err = r.Array("nodes", limit.Nodes, r.node)
	case key == "positions":
		err = r.Object(r.position)
	case key == "links" && in.Problem != "":
		in.Links = make([]network.Link, 0, min(bytes.Count(r.Data, []byte(`"slopes"`)), limit.Links))
		err = r.Array("links", limit.Links, r.link)
	case key == "demands":
		r.d.HasDemands = true
		err = r.Array("demands", limit.Demands, r.demand)
	case slices.Contains(planningFields[len(vprFields):], key):
		err = planningMember(r.Scanner, key, in)
	default:
		err = r.Skip()
	}
	return err
}

func (r *jsonInstance) node() error {
	name, err := r.Text()
	if err != nil {
		return err
	}
	return r.d.AddNode(name, "", nil)
}

func (r *jsonInstance) position(name string) error {
	xy, err := r.Numbers("coordinates", 2)
	if err == nil && len(xy) != 2 {
		err = errors.New("want two coordinates")
	}
	r.pending = append(r.pending, func() error {
		n, _, err := r.d.Ends(name, name)
		if err != nil {
			return fmt.Errorf("positions: %w", err)
		}
		r.d.In.Nodes[n].Position = &network.Point{X: xy[0], Y: xy[1]}
		return nil
	})
	return err
}

func (r *jsonInstance) link() error {
	in := r.d.In
	known, required := vprLinkFields, 3
	if in.Problem == network.CA {
		known, required = caLinkFields, 2
	}
	if r.planning {
		known, required = equippedFields, 2
	}
	var l network.Link
	var from, to string
	err := r.Fields(known, required, func(key string) (err error) {
		switch key {
		case "name":
			l.Name, err = r.Text()
		case "from":
			from, err = r.Text()
		case "to":
			to, err = r.Text()
		case "flow":
			l.Flow, err = r.Number()
		case "slopes":
			l.Slopes, err = r.Numbers("slopes", limit.Pieces)
		case "breakpoints":
			l.Breakpoints, err = r.Numbers("breakpoints", limit.Pieces)
		case "max_capacity":
			l.MaxCapacity = new(float64)
			*l.MaxCapacity, err = r.Number()
		default:
			err = equipmentMember(r.Scanner, key, &l)
		}
		return err
	})
	if err == nil && r.planning {
		err = settleEquipment(&l)
	}
	if err != nil && l.Name != "" {
		return fmt.Errorf("link %.80q: %w", l.Name, err)
	}
	r.d.Settings.Units.SawPlain(l.Existing())
	in.Links = append(in.Links, l)
	if in.Problem == network.VPR || from != "" || to != "" || len(in.Nodes) > 0 {
		r.resolveEnds(len(in.Links)-1, from, to)
	}
	return err
}

func (r *jsonInstance) resolveEnds(i int, from, to string) {
	in := r.d.In
	r.pending = append(r.pending, func() (err error) {
		if in.Links[i].From, in.Links[i].To, err = r.d.Ends(from, to); err != nil {
			return fmt.Errorf("link %.80q (links[%d]): %w", in.LinkName(i), i, err)
		}
		return nil
	})
}

func (r *jsonInstance) demand() error {
	var from, to string
	var bandwidth float64
	hops, known := 0, demandFields
	if r.planning {
		known = limitedDemandFields
	}
	r.pending = append(r.pending, func() error {
		if err := r.d.AddDemand(from, to, bandwidth); err != nil {
			return fmt.Errorf("demand from %.80q to %.80q (demands[%d]): %w", from, to, len(r.d.In.Demands)-1, err)
		}
		r.d.LimitHops(hops)
		return nil
	})
	return r.Fields(known, 3, func(key string) (err error) {
		switch key {
		case "from":
			from, err = r.Text()
		case "to":
			to, err = r.Text()
		case "max_hops":
			hops, err = hopLimit(r.Scanner)
		default:
			bandwidth, err = r.Number()
		}
		return err
	})
}
