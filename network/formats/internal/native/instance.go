// Package native reads and writes the project's own JSON: instances and solutions.
package native

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// instanceReader reads an instance, whose members come in any order.
type instanceReader struct {
	jsonscan.Scanner
	grammar
	d         *draft.Draft
	text      *source.Text
	readNodes bool
	unplaced  bool // some link has no ends
}

// ReadJSON reads an instance.
func ReadJSON(d *draft.Draft, t *source.Text) error {
	head := jsonscan.Peek(t, "format", "problem")
	g, err := grammarOf(head)
	if err != nil {
		return err
	}
	d.In.Problem = network.Problem(head["problem"])
	d.Native = true
	r := &instanceReader{Scanner: jsonscan.New(t), grammar: g, d: d, text: t}
	if err := r.Document(func() error { return r.fields(g.instance, r.member) }); err != nil {
		return err
	}
	if d.In.Problem != network.VPR && r.unplaced && len(d.In.Nodes) > 0 {
		return errors.New(`the instance has nodes, so every link needs "from" and "to"`)
	}
	if d.In.Problem == network.CA && (d.In.MaxDelay <= 0 || d.In.PacketRate <= 0) {
		return errors.New("max_delay and packet_rate must be above zero")
	}
	return nil
}

// fields reads an object, and tells a field of the next version from a misspelt one.
func (r *instanceReader) fields(m members, member func(key string) error) error {
	err := r.Fields(m.known, m.required, member)
	unknown, isUnknown := errors.AsType[*jsonscan.UnknownFieldError](err)
	if isUnknown && slices.Equal(r.instance.known, vprFields) && slices.Contains(addedFields, unknown.Key) {
		return fmt.Errorf("the field %q needs \"format\": %q", unknown.Key, version2)
	}
	return err
}

func (r *instanceReader) member(key string) (err error) {
	in := r.d.In
	switch {
	case in.Problem == "", key == "format", key == "problem", key == "nodes" && r.readNodes:
		err = r.Skip()
	case key == "max_delay":
		in.MaxDelay, err = r.Number()
	case key == "packet_rate":
		in.PacketRate, err = r.Number()
	case key == "nodes":
		err = r.nodes(r.Scanner)
	case key == "positions":
		err = r.Object(r.position)
	case key == "links":
		err = r.links()
	case key == "demands":
		r.d.HasDemands = true
		err = r.Array("demands", limit.Demands, r.readDemand)
	default:
		r.d.KnowsDirection = r.d.KnowsDirection || key == "direction"
		err = planningMember(r.Scanner, key, in)
	}
	return err
}

func (r *instanceReader) nodes(s jsonscan.Scanner) error {
	r.readNodes = true
	return s.Array("nodes", limit.Nodes, func() error {
		name, err := s.Text()
		if err != nil {
			return err
		}
		return r.d.AddNode(name, "", nil)
	})
}

// ends looks up two nodes. If the list of nodes is still to come, it reads ahead for it.
func (r *instanceReader) ends(from, to string) (a, b int, err error) {
	if !r.readNodes {
		ahead := jsonscan.New(r.text)
		err = ahead.Document(func() error {
			return ahead.Object(func(key string) error {
				if key == "nodes" {
					return r.nodes(ahead)
				}
				return ahead.Skip()
			})
		})
	}
	switch {
	case err != nil:
		return 0, 0, fmt.Errorf("while looking for the nodes, %w", err)
	case !r.readNodes:
		return 0, 0, errors.New(`the field "nodes" is missing`)
	}
	return r.d.Ends(from, to)
}

func (r *instanceReader) position(name string) error {
	xy, err := r.Numbers("coordinates", 2)
	if err != nil {
		return err
	}
	if len(xy) != 2 {
		return errors.New("want two coordinates")
	}
	n, _, err := r.ends(name, name)
	if err == nil {
		r.d.In.Nodes[n].Position = &network.Point{X: xy[0], Y: xy[1]}
	}
	return err
}

func (r *instanceReader) links() error {
	count := r.text.Count(`"slopes"`)
	if count > limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	if count == 0 {
		count = r.text.Count(`"modules"`)
	}
	r.d.Reserve(count)
	return r.Array("links", limit.Links, r.readLink)
}

func (r *instanceReader) readLink() error {
	in := r.d.In
	var l network.Link
	var from, to string
	err := r.fields(r.link, func(key string) (err error) {
		switch key {
		case "from":
			from, err = r.Text()
		case "to":
			to, err = r.Text()
		case "traffic", "max_blocking", "overflow":
			err = r.circuitMember(key, &l)
		default:
			err = linkMember(r.Scanner, key, &l)
		}
		return err
	})
	if err == nil && (in.Problem == network.VPR || from != "" || to != "" || len(in.Nodes) > 0) {
		l.From, l.To, err = r.ends(from, to)
	}
	if err == nil && in.Problem == network.VPR {
		err = settleEquipment(&l)
	}
	if err != nil {
		return fmt.Errorf("link %.80q: %w", cmp.Or(l.Name, strconv.Itoa(len(in.Links)+1)), err)
	}
	r.unplaced = r.unplaced || from == ""
	r.d.Settings.Units.SawPlain(l.Owned())
	_, err = r.d.AddLink(l)
	return err
}

func linkMember(s jsonscan.Scanner, key string, l *network.Link) (err error) {
	switch key {
	case "name":
		l.Name, err = s.Text()
	case "flow":
		l.Flow, err = s.Number()
	case "slopes":
		l.Slopes, err = s.Numbers("slopes", limit.Pieces)
	case "breakpoints":
		l.Breakpoints, err = s.Numbers("breakpoints", limit.Pieces)
	case "max_capacity":
		l.MaxCapacity = new(float64)
		*l.MaxCapacity, err = s.Number()
	default:
		err = equipmentMember(s, key, l)
	}
	return err
}

func (r *instanceReader) readDemand() error {
	var from, to string
	var demand network.Demand
	var hops int
	err := r.fields(r.demand, func(key string) (err error) {
		switch key {
		case "from":
			from, err = r.Text()
		case "to":
			to, err = r.Text()
		case "max_hops":
			hops, err = hopLimit(r.Scanner)
		default:
			demand.Bandwidth, err = r.Number()
		}
		return err
	})
	if err != nil {
		return err
	}
	demand.From, demand.To, err = r.ends(from, to)
	if err != nil {
		return fmt.Errorf("demand from %.80q to %.80q: %w", from, to, err)
	}
	if r.d.WantsDemands() {
		r.d.Settings.Units.SawPlain(demand.Bandwidth)
	}
	return r.d.AddDemand(demand, hops)
}
