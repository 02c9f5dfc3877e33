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
	bandwidths   []*column.Use // one, or one for each time
	times, names []*column.Use
	hops         *column.Use
	series       *draft.Series // nil if nothing says when
}

func (t *table) readDemands() error {
	t.HasDemands = true
	r := &demandReader{table: t, bandwidths: t.row.All("bandwidth"), times: t.row.All("time"), names: t.row.All("name"), hops: t.row.Use("max_hops")}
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
	hops := 0
	if err == nil && r.hops != nil {
		if word := r.row.Cell(r.hops).Text; !quantity.IsMissing(word) {
			hops, err = draft.ParseHops(word)
		} else if isPlaceholder(word) {
			r.Note(draft.NotGiven, r.hops.Name, word)
		}
	}
	for i := 0; i < len(r.bandwidths) && err == nil; i++ {
		u := r.bandwidths[i]
		if word := r.row.Cell(u).Text; quantity.IsMissing(word) {
			r.Note(draft.Fate{Noun: "demand", Sentence: "left out %s as having no bandwidth"}, u.Name, word)
			continue
		}
		demand.Bandwidth, err = r.Settings.Units.Rate(r.row.Written(u))
		err = cmp.Or(at(u, err), r.add(demand, hops, u))
	}
	return err
}

func (r *demandReader) add(demand network.Demand, hops int, bandwidth *column.Use) error {
	if r.series == nil {
		return r.AddDemand(demand, draft.DemandTerms{MaxHops: hops})
	}
	when, name := r.row.Join(r.times, " "), r.row.Join(r.names, " ")
	if len(r.bandwidths) > 1 {
		when = strings.TrimSpace(when + " " + quantity.ParseLabel(bandwidth.Name).Stem)
	}
	if len(r.times) == 0 { // each row is a whole series
		name = strconv.Itoa(r.Place.Number)
	}
	return r.series.Add(when, name, demand, hops)
}
