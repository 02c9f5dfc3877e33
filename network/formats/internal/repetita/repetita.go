// Package repetita reads the topologies and the demands of REPETITA (Gay, Schaus
// and Vissicchio, 2017): directed links, each with a metric and a capacity.
package repetita

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
)

// section is a word with a count, a line of column names, and so many records.
type section struct {
	word, noun, columns string
	most                int
	read                func(r *reader, words []string) error
}

var sections = []section{
	{"NODES", "node", "label x y", limit.Nodes, (*reader).node},
	{"EDGES", "edge", "label src dest weight bw delay", limit.Links, (*reader).edge},
	{"DEMANDS", "demand", "label src dest bw", limit.Demands, (*reader).demand},
}

type reader struct {
	*draft.Draft
	at          int // the section, from 1
	count, done int // its records; done is -1 until the column names have come
	row         column.Row
}

// Read reads a topology, its demands, or one after the other.
func Read(d *draft.Draft, t *source.Text) error {
	r, lines := &reader{Draft: d}, 0
	err := t.Lines(func(line []byte) error {
		lines++
		d.Place = draft.Place{Noun: "line", Number: lines}
		return r.line(strings.Fields(string(line)))
	})
	switch d.Report(); {
	case err != nil:
		return err
	case r.at == 0:
		return errors.New("the file has no section NODES or DEMANDS")
	case r.done < r.count:
		return fmt.Errorf("line %d: the file ends after %d of its %s", lines, max(0, r.done), text.Count(r.count, sections[r.at-1].noun))
	}
	if !slices.ContainsFunc(d.In.Nodes, func(n network.Node) bool { return n.Position != nil && *n.Position != network.Point{} }) {
		for n := range d.In.Nodes { // zeros throughout stand for no coordinates
			d.In.Nodes[n].Position = nil
		}
	}
	d.IndexByName()
	return nil
}

func (r *reader) line(words []string) error {
	if len(words) == 0 {
		return nil
	} else if r.done == r.count {
		return r.startSection(words)
	}
	s := &sections[r.at-1]
	switch r.done++; {
	case r.done == 0 && strings.Join(words, " ") != s.columns:
		return fmt.Errorf("want the column names %q", s.columns)
	case r.done == 0:
		return nil
	case len(words) != strings.Count(s.columns, " ")+1:
		return fmt.Errorf("%s %d of %d: found %s, want: %s", s.noun, r.done, r.count, text.Count(len(words), "field"), s.columns)
	}
	if err := s.read(r, words); err != nil {
		return fmt.Errorf("%s %.80q: %w", s.noun, words[0], err)
	}
	return nil
}

func (r *reader) startSection(words []string) (err error) {
	next := slices.IndexFunc(sections, func(s section) bool { return s.word == words[0] })
	switch {
	case next < 0 && r.at > 0:
		return fmt.Errorf("the file goes on after the %s that it announces", text.Count(r.count, sections[r.at-1].noun))
	case next < r.at || len(words) != 2:
		return errors.New("want NODES, EDGES or DEMANDS, each once and in that order, and a count")
	}
	r.at, r.done = next+1, -1
	if r.count, err = strconv.Atoi(words[1]); err != nil || r.count < 0 || r.count > sections[next].most {
		return fmt.Errorf("%s: the count %.40q is not a whole number from 0 to %d", words[0], words[1], sections[next].most)
	}
	r.HasDemands = words[0] == "DEMANDS"
	if words[0] == "EDGES" {
		return r.startEdges()
	}
	return nil
}

func (r *reader) node(words []string) error {
	x, errX := quantity.Plain(words[1])
	y, errY := quantity.Plain(words[2])
	return cmp.Or(errX, errY, r.AddNode(strconv.Itoa(r.done-1), words[0], &network.Point{X: x, Y: y}))
}

func (r *reader) startEdges() (err error) {
	r.In.Direction, r.KnowsDirection, r.KeepsMetrics = network.Directed, true, true
	h := column.NewHeader(&r.Settings.Columns, "weight", "bw", "delay")
	h.Columns[0].Role, h.Columns[1].Role = "metric", "existing"
	r.row = column.Row{Cells: make([]sheet.Cell, len(h.Columns)), Decimal: quantity.PointOnly}
	r.row.Layout, err = h.Decide(column.Edges, column.Content{Values: func(int) []string { return nil }})
	r.Adopt(r.row.Layout, "a list of directed edges")
	return err
}

func (r *reader) edge(words []string) error {
	from, to, err := r.Ends(words[1], words[2])
	if err != nil {
		return err
	}
	for i, word := range words[3:] {
		r.row.Cells[i].Text = word
	}
	return r.AddLinkOf(network.Link{Name: words[0], From: from, To: to}, &r.row)
}

func (r *reader) demand(words []string) error {
	from, fromErr := r.end(words[1])
	to, toErr := r.end(words[2])
	bandwidth, err := quantity.Plain(words[3])
	if err == nil && bandwidth < 0 {
		err = fmt.Errorf("%.40q is negative", words[3])
	}
	if r.WantsDemands() {
		r.Settings.Units.SawPlain(bandwidth)
	}
	return cmp.Or(fromErr, toErr, err, r.AddDemand(network.Demand{From: from, To: to, Bandwidth: bandwidth}, draft.DemandTerms{}))
}

// end finds a demand's node by its place. In a file of its own, it takes the name that the network has there.
func (r *reader) end(place string) (int, error) {
	owner := r.Draft
	if r.row.Layout == nil {
		owner = r.Network
	}
	if owner == nil {
		return r.Declare(place)
	}
	n, found := owner.FindNode(place)
	if !found {
		return 0, fmt.Errorf("unknown node %.40q: nodes are given by their place in the topology, from 0", place)
	} else if owner == r.Draft {
		return n, nil
	}
	return r.Declare(owner.In.Nodes[n].Name)
}
