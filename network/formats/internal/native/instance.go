// Package native reads and writes the project's own JSON: instances and solutions.
package native

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// versions names the versions of the format, from 1. The second adds the planning model and circuits, and the
// third the operations model. A file is written in the first one that can hold it.
var versions = []string{1: "brownfield/1", "brownfield/2", "brownfield/3"}

// versionOf takes a file that states none for the first.
func versionOf(head map[string]string) (int, error) {
	format, stated := head["format"]
	switch version := slices.Index(versions, format); {
	case !stated || version > 0:
		return max(1, version), nil
	case strings.HasPrefix(format, "brownfield-plan/"):
		return 0, fmt.Errorf("format is %.40q, a plan of several years: verify takes that alone, and solve --routes writes its routes for --current", format)
	case strings.HasPrefix(format, "brownfield/"):
		return 0, fmt.Errorf("format %.40q is not one that this release reads (%s): it needs a newer brownfield", format, strings.Join(versions[1:], ", "))
	}
	return 0, fmt.Errorf("format is %.40q, want one of %s", format, strings.Join(versions[1:], ", "))
}

// instanceReader reads an instance, whose members come in any order.
type instanceReader struct {
	jsonscan.Scanner
	*draft.Draft
	text      *source.Text
	version   int
	readNodes bool
	unplaced  bool // some link has no ends

	record // the link or the demand that is being read
}

type record struct {
	from, to   string
	link       network.Link
	equipment  network.Equipment
	circuits   network.Circuits
	operations network.Operations
	bandwidth  float64
	terms      draft.DemandTerms
}

type fields = []jsonscan.Field

func required(key string, into any) jsonscan.Field {
	return jsonscan.Field{Key: key, Into: into, Required: true}
}
func optional(key string, into any) jsonscan.Field { return jsonscan.Field{Key: key, Into: into} }

// ReadJSON reads an instance.
func ReadJSON(d *draft.Draft, t *source.Text) error {
	head := jsonscan.Peek(t, "format", "problem")
	problem, stated := head["problem"]
	in := d.In
	in.Problem, d.Native = network.Problem(problem), true
	version, err := versionOf(head)
	r := &instanceReader{Scanner: jsonscan.New(t), Draft: d, text: t, version: version}
	switch {
	case err != nil:
		return err
	case !stated: // a syntax error may hide it
		return cmp.Or(r.Document(r.Skip), errors.New(`the field "problem" is missing`))
	case in.Problem != network.CA && in.Problem != network.VPR && in.Problem != network.CD:
		return fmt.Errorf("problem is %.40q, want \"ca\", \"vpr\" or \"cd\"", problem)
	case in.Problem == network.CD && head["format"] == versions[1]:
		return fmt.Errorf("the problem %q needs \"format\": %q", network.CD, versions[2])
	}
	switch err := r.Document(func() error { return r.Fields(r.instanceFields()...) }); {
	case err != nil:
		return err
	case in.Problem != network.VPR && r.unplaced && len(in.Nodes) > 0:
		return errors.New(`the instance has nodes, so every link needs "from" and "to"`)
	case in.Problem == network.CA && (in.MaxDelay <= 0 || in.PacketRate <= 0):
		return errors.New("max_delay and packet_rate must be above zero")
	}
	return nil
}

func (r *instanceReader) instanceFields() fields {
	in := r.In
	all := fields{
		required("format", r.Skip), required("problem", r.Skip), required("links", r.links),
		{Key: "nodes", Into: func() error { return r.nodes(r.Scanner) }, Required: in.Problem == network.VPR},
		optional("positions", func() error { return r.Object(r.position) }),
	}
	switch in.Problem {
	case network.CA:
		return append(all, required("max_delay", &in.MaxDelay), required("packet_rate", &in.PacketRate))
	case network.CD:
		return all
	}
	all = r.since(2, append(all, optional("demands", r.demands)),
		optional("direction", func() error { r.KnowsDirection = true; return word(r, &in.Direction, draft.ParseDirection) }),
		optional("protection", func() error { return word(r, &in.Protection, draft.ParseProtection) }),
		optional("routing", func() error { return word(r, &in.Routing, draft.ParseRouting) }),
		optional("max_utilization", r.utilization))
	return r.since(3, all, optional("failures", r.failures),
		optional("max_metric_changes", func() (err error) { in.MaxMetricChanges, err = r.Whole("a whole number of links"); return err }))
}

// since adds the fields of a version, which in an earlier one are errors that say so.
func (r *instanceReader) since(version int, all fields, added ...jsonscan.Field) fields {
	for i, f := range added {
		if r.version < version {
			added[i].Into = func() error { return fmt.Errorf("the field %q needs \"format\": %q", f.Key, versions[version]) }
		}
	}
	return slices.Concat(all, added)
}

func word[T any](r *instanceReader, into *T, parse func(string) (T, error)) error {
	text, err := r.Text()
	if err == nil {
		*into, err = parse(text)
	}
	return err
}

func (r *instanceReader) utilization() (err error) {
	if r.In.MaxUtilization, err = r.Number(); err == nil && r.In.MaxUtilization <= 0 {
		err = errors.New("must be above zero")
	}
	return err
}

func (r *instanceReader) failures() error {
	return r.Array("kinds of failure", limit.Pieces, func() error {
		var kind network.FailureKinds
		err := word(r, &kind, draft.ParseFailures)
		r.In.Failures |= kind
		return err
	})
}

// nodes passes over a list that has been read ahead.
func (r *instanceReader) nodes(s jsonscan.Scanner) error {
	if r.readNodes {
		return s.Skip()
	}
	r.readNodes = true
	return s.Array("nodes", limit.Nodes, func() error {
		name, err := s.Text()
		return cmp.Or(err, r.AddNode(name, "", nil))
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
	return r.Ends(from, to)
}

func (r *instanceReader) position(name string) error {
	var xy []float64
	if err := r.Numbers(&xy, "coordinates", 2)(); err != nil || len(xy) != 2 {
		return cmp.Or(err, errors.New("want two coordinates"))
	}
	n, _, err := r.ends(name, name)
	if err == nil {
		r.In.Nodes[n].Position = &network.Point{X: xy[0], Y: xy[1]}
	}
	return err
}

func (r *instanceReader) demands() error {
	r.HasDemands = true
	all := r.since(2, fields{required("from", &r.from), required("to", &r.to), required("bandwidth", &r.bandwidth)}, optional("max_hops", r.hopLimit))
	all = r.since(3, all, optional("max_length", &r.terms.MaxLength), optional("move_cost", &r.terms.MoveCost),
		optional("current_route", func() (err error) { r.terms.Route, err = route(r.Scanner)(); return err }))
	return r.Array("demands", limit.Demands, func() error {
		r.record = record{}
		if err := r.Fields(all...); err != nil {
			return err
		}
		from, to, err := r.ends(r.from, r.to)
		if err != nil {
			return fmt.Errorf("demand from %.80q to %.80q: %w", r.from, r.to, err)
		}
		if r.WantsDemands() {
			r.Settings.Units.SawPlain(r.bandwidth)
		}
		return r.AddDemand(network.Demand{From: from, To: to, Bandwidth: r.bandwidth}, r.terms)
	})
}

func (r *instanceReader) hopLimit() (err error) {
	if r.PeekKind() == 'n' {
		return r.Skip()
	}
	if r.terms.MaxHops, err = r.Whole("a whole number of links"); err == nil && r.terms.MaxHops < 1 {
		err = errors.New("must be at least 1; leave it out for no limit")
	}
	return err
}
