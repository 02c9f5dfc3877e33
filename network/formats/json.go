package formats

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"example.com/brownfield/network"
)

// formatVersion marks instances and solutions.
const formatVersion = "brownfield/1"

func checkVersion(format string) error {
	switch {
	case format == formatVersion:
		return nil
	case strings.HasPrefix(format, "brownfield/"):
		return fmt.Errorf("format %.40q is not one that this release reads (%q): it needs a newer brownfield", format, formatVersion)
	}
	return fmt.Errorf("format is %.40q, want %q", format, formatVersion)
}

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
	jsonScanner
	d       *draft
	pending []func() error
}

func (d *draft) readJSON(data []byte) error {
	head := peekMembers(data, "format", "problem")
	if format, ok := head["format"]; ok {
		if err := checkVersion(format); err != nil {
			return err
		}
	}
	known, required := vprFields, 4
	if d.in.Problem = network.Problem(head["problem"]); d.in.Problem == network.CA {
		known, required = caFields, 5
	} else if d.in.Problem != network.VPR {
		if problem, ok := head["problem"]; ok {
			return fmt.Errorf("problem is %.40q, want \"ca\" or \"vpr\"", problem)
		}
		// Whatever hides the problem, a syntax error or a missing field, is found below.
		known, required = append(caFields[:len(caFields):len(caFields)], "demands"), 2
	}
	r := &jsonInstance{jsonScanner: newJSONScanner(data), d: d}
	if err := r.document(func() error { return r.fields(known, required, r.member) }); err != nil {
		return err
	}
	for _, resolve := range r.pending {
		if err := resolve(); err != nil {
			return err
		}
	}
	if d.in.Problem == network.CA && (d.in.MaxDelay <= 0 || d.in.PacketRate <= 0) {
		return errors.New("max_delay and packet_rate must be above zero")
	}
	return nil
}

func (r *jsonInstance) member(key string) (err error) {
	in := r.d.in
	switch {
	case key == "max_delay":
		in.MaxDelay, err = r.number()
	case key == "packet_rate":
		in.PacketRate, err = r.number()
	case key == "nodes":
		err = r.array("nodes", maxNodes, r.node)
	case key == "positions":
		err = r.object(r.position)
	case key == "links" && in.Problem != "":
		in.Links = make([]network.Link, 0, min(bytes.Count(r.data, []byte(linkMarks["json"])), maxLinks))
		err = r.array("links", maxLinks, r.link)
	case key == "demands":
		r.d.hasDemands = true
		err = r.array("demands", maxDemands, r.demand)
	default:
		err = r.skip()
	}
	return err
}

func (r *jsonInstance) node() error {
	name, err := r.text()
	if err != nil {
		return err
	}
	return r.d.addNode(name, "", nil)
}

func (r *jsonInstance) position(name string) error {
	xy, err := r.numbers("coordinates", 2)
	if err == nil && len(xy) != 2 {
		err = errors.New("want two coordinates")
	}
	r.pending = append(r.pending, func() error {
		n, _, err := r.d.ends(name, name)
		if err != nil {
			return fmt.Errorf("positions: %w", err)
		}
		r.d.in.Nodes[n].Position = &network.Point{X: xy[0], Y: xy[1]}
		return nil
	})
	return err
}

func (r *jsonInstance) link() error {
	in := r.d.in
	known, required := vprLinkFields, 3
	if in.Problem == network.CA {
		known, required = caLinkFields, 2
	}
	var l network.Link
	var from, to string
	err := r.fields(known, required, func(key string) (err error) {
		switch key {
		case "name":
			l.Name, err = r.text()
		case "from":
			from, err = r.text()
		case "to":
			to, err = r.text()
		case "flow":
			l.Flow, err = r.number()
		case "slopes":
			l.Slopes, err = r.numbers("slopes", maxPieces)
		case "breakpoints":
			l.Breakpoints, err = r.numbers("breakpoints", maxPieces)
		case "max_capacity":
			l.MaxCapacity = new(float64)
			*l.MaxCapacity, err = r.number()
		}
		return err
	})
	if err != nil && l.Name != "" {
		return fmt.Errorf("link %.80q: %w", l.Name, err)
	}
	r.d.settings.units.sawPlain(l.Existing())
	in.Links = append(in.Links, l)
	if in.Problem == network.VPR || from != "" || to != "" || len(in.Nodes) > 0 {
		r.resolveEnds(len(in.Links)-1, from, to)
	}
	return err
}

func (r *jsonInstance) resolveEnds(i int, from, to string) {
	in := r.d.in
	r.pending = append(r.pending, func() (err error) {
		if in.Links[i].From, in.Links[i].To, err = r.d.ends(from, to); err != nil {
			return fmt.Errorf("link %.80q (links[%d]): %w", in.LinkName(i), i, err)
		}
		return nil
	})
}

func (r *jsonInstance) demand() error {
	var from, to string
	var bandwidth float64
	r.pending = append(r.pending, func() error {
		if err := r.d.addDemand(from, to, bandwidth); err != nil {
			return fmt.Errorf("demand from %.80q to %.80q (demands[%d]): %w", from, to, len(r.d.in.Demands)-1, err)
		}
		return nil
	})
	return r.fields(demandFields, 3, func(key string) (err error) {
		switch key {
		case "from":
			from, err = r.text()
		case "to":
			to, err = r.text()
		default:
			bandwidth, err = r.number()
		}
		return err
	})
}
