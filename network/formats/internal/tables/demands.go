package tables

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// demandReader reads a list of demands.
type demandReader struct {
	*table
	bandwidths                        []*column.Use // one, or one for each time
	times, names                      []*column.Use
	hops, length, price, route, links *column.Use
	series                            *draft.Series // nil if nothing says when
}

func (t *table) readDemands() error {
	t.HasDemands = true
	r := &demandReader{table: t, bandwidths: t.row.All("bandwidth"), times: t.row.All("time"), names: t.row.All("name")}
	r.hops, r.length, r.price = t.row.Use("max_hops"), t.row.Use("max_length"), t.row.Use("move_cost")
	r.route, r.links = t.row.Use("current_route"), t.row.Use("links")
	when := "the header"
	if len(r.times) > 0 {
		when = fmt.Sprintf("the column %.40q", r.times[0].Name)
	}
	if len(r.bandwidths) == 0 {
		return t.lacksBandwidth()
	} else if len(r.times) > 0 || len(r.bandwidths) > 1 {
		r.series = draft.NewSeries()
		r.series.Named = len(r.times) > 0
	}
	err := t.eachRow(r.readRow)
	if err == nil && len(r.times) == 0 {
		err = t.checkStacked()
	}
	if err != nil {
		return err
	} else if r.series == nil {
		return t.checkUntimed()
	}
	return r.series.Finish(t.Draft, when)
}

func (h *header) lacksBandwidth() error {
	return fmt.Errorf("row %d: no column is named bandwidth: say which it is with --columns bandwidth=NAME", h.line)
}

func (r *demandReader) readRow() (err error) {
	var demand network.Demand
	demand.From, demand.To, err = r.ends()
	var terms draft.DemandTerms
	if err == nil {
		terms, err = r.readTerms()
	}
	for i := 0; i < len(r.bandwidths) && err == nil; i++ {
		u := r.bandwidths[i]
		if word := r.row.Cell(u).Text; quantity.IsMissing(word) {
			r.Note(draft.Fate{Noun: "demand", Sentence: "left out %s as having no bandwidth"}, u.Name, word)
			continue
		}
		demand.Bandwidth, err = r.Settings.Units.Rate(r.row.Written(u))
		err = cmp.Or(at(u, err), r.add(demand, terms, u))
	}
	return err
}

func (r *demandReader) readTerms() (terms draft.DemandTerms, err error) {
	given := func(u *column.Use) bool {
		if u == nil || err != nil {
			return false
		}
		word := r.row.Cell(u).Text
		if quantity.IsMissing(word) && isPlaceholder(word) {
			r.Note(draft.NotGiven, u.Name, word)
		}
		return !quantity.IsMissing(word)
	}
	if given(r.hops) {
		terms.MaxHops, err = draft.ParseHops(r.row.Cell(r.hops).Text)
	}
	if given(r.length) && !quantity.IsInfinite(r.row.Cell(r.length).Text) {
		km, fault := quantity.Kilometres(r.row.Written(r.length))
		terms.MaxLength, err = &km, at(r.length, fault)
	}
	if given(r.price) {
		terms.MoveCost, err = draft.ParseMoveCost(r.row.Written(r.price), &r.Settings.Units)
		err = at(r.price, err)
	}
	if given(r.route) && r.Settings.Current == "" {
		terms.Named, err = r.namedRoute(r.route, r.links)
	}
	return terms, err
}

func (r *demandReader) add(demand network.Demand, terms draft.DemandTerms, bandwidth *column.Use) error {
	if r.series == nil {
		return r.AddDemand(demand, terms)
	}
	when, name := r.row.Join(r.times, " "), r.row.Join(r.names, " ")
	if len(r.bandwidths) > 1 {
		when = strings.TrimSpace(when + " " + quantity.ParseLabel(bandwidth.Name).Stem)
	}
	if len(r.times) == 0 { // each row is a whole series
		name = strconv.Itoa(r.Place.Number)
	}
	return r.series.Add(when, name, demand, terms)
}
