// Package dow reads the Canad instances of fixed-charge network design (Crainic,
// Frangioni and Gendron, 2001): directed links that are bought whole or not at
// all, a price per unit carried, and split routing.
package dow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/source"
)

// The fields of each kind of line.
var (
	countFields  = []string{"nodes", "arcs", "demands"}
	arcFields    = []string{"from", "to", "price_per_unit", "capacity", "fixed_cost", unused, unused}
	demandFields = []string{"from", "to", "bandwidth"}
)

const unused = "unused"

type reader struct {
	*draft.Draft
	arcs, demands int // that the file announces
}

// Read reads a network with its demands.
func Read(d *draft.Draft, t *source.Text) error {
	d.In.Direction, d.In.Routing = network.Directed, network.Split
	d.KnowsDirection, d.HasDemands = true, true
	r, lines := &reader{Draft: d}, 0
	err := t.Lines(func(line []byte) error {
		lines++
		return r.line(strings.Fields(string(line)))
	})
	switch {
	case err != nil:
		return err
	case len(d.In.Nodes) == 0:
		return fmt.Errorf("line %d: the file ends before the counts of nodes, arcs and demands", lines)
	case len(d.In.Links) < r.arcs || len(d.In.Demands) < r.demands:
		return fmt.Errorf("line %d: the file ends after %d of its %s and %d of its %s",
			lines, len(d.In.Links), text.Count(r.arcs, "arc"), len(d.In.Demands), text.Count(r.demands, "demand"))
	}
	return nil
}

func (r *reader) line(words []string) error {
	switch in := r.In; {
	case len(words) == 0, len(in.Nodes) == 0 && strings.EqualFold(strings.TrimSuffix(words[0], ":"), "MULTIGEN.DAT") && len(words) == 1:
		return nil
	case len(in.Nodes) == 0:
		return record("the counts", words, countFields, r.counts)
	case len(in.Links) < r.arcs:
		return record(fmt.Sprintf("arc %d of %d", len(in.Links)+1, r.arcs), words, arcFields, r.arc)
	case len(in.Demands) < r.demands:
		return record(fmt.Sprintf("demand %d of %d", len(in.Demands)+1, r.demands), words, demandFields, r.demand)
	}
	return fmt.Errorf("the file goes on after the %s and %s that it announces", text.Count(r.arcs, "arc"), text.Count(r.demands, "demand"))
}

// record hands on the numbers of a line.
func record(what string, words, fields []string, use func([]float64) error) error {
	if len(words) != len(fields) {
		return fmt.Errorf("%s: found %s, want %d: %s", what, text.Count(len(words), "field"), len(fields), strings.Join(fields, " "))
	}
	var values []float64
	for n := 0; n < len(fields) && fields[n] != unused; n++ {
		v, err := quantity.Plain(words[n])
		if err != nil || v < 0 {
			return fmt.Errorf("%s: %s is %.40q, want a number that is not negative", what, fields[n], words[n])
		}
		values = append(values, v)
	}
	if err := use(values); err != nil {
		return fmt.Errorf("%s: %w", what, err)
	}
	return nil
}

func whole(name string, v float64, least, most int) (int, error) {
	if v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		return 0, fmt.Errorf("%s is %g, want a whole number from %d to %d", name, v, least, most)
	}
	return int(v), nil
}

func (r *reader) counts(v []float64) error {
	nodes, nodesErr := whole("nodes", v[0], 1, limit.Nodes)
	arcs, arcsErr := whole("arcs", v[1], 0, limit.Links)
	demands, demandsErr := whole("demands", v[2], 0, limit.Demands)
	err := cmp.Or(nodesErr, arcsErr, demandsErr)
	for n := 1; n <= nodes && err == nil; n++ {
		err = r.AddNode(strconv.Itoa(n), "", nil)
	}
	r.arcs, r.demands = arcs, demands
	return err
}

func (r *reader) ends(v []float64) (from, to int, err error) {
	from, fromErr := whole("from", v[0], 1, len(r.In.Nodes))
	to, toErr := whole("to", v[1], 1, len(r.In.Nodes))
	return from - 1, to - 1, cmp.Or(fromErr, toErr)
}

func (r *reader) arc(v []float64) error {
	from, to, err := r.ends(v)
	if err != nil {
		return err
	}
	price, module := v[2], network.Module{Capacity: v[3], Cost: v[4]}
	if module.Capacity == 0 {
		return errors.New("its capacity must be above zero")
	}
	i, err := r.AddLink(network.Link{From: from, To: to, Equipment: &network.Equipment{OneModule: true, Modules: []network.Module{module}}})
	r.Terms.Set(draft.Existing, i, 0)
	r.Terms.Set(draft.ExistingCost, i, price)
	r.Terms.Set(draft.NewCost, i, price)
	return err
}

func (r *reader) demand(v []float64) error {
	from, to, err := r.ends(v)
	if err != nil {
		return err
	}
	r.Settings.Units.SawPlain(v[2])
	return r.AddDemand(network.Demand{From: from, To: to, Bandwidth: v[2]}, draft.DemandTerms{})
}
