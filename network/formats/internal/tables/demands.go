package tables

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

var stampKey = regexp.MustCompile(`^(time|date)|(time|date|stamp|utc|bucket)$|^(collected|measured|polled|sampled|recorded)at$|` +
	`^(t|ts|when|zeit|datum|epoch|period|interval|slot|sample|snapshot|step|minute|hour|day|week|month|quarter|year|scenario)(id|no|index|start)?$`)

// demandReader reads a list of demands.
type demandReader struct {
	*table
	hops   int   // the column, or -1
	stamps []int // the columns that say when
	series *draft.Series
}

func (t *table) readDemands() error {
	t.HasDemands = true
	r := &demandReader{table: t, hops: t.column("maxhops", "hoplimit"), stamps: t.stampColumns()}
	if len(r.stamps) > 0 || len(t.bandwidths) > 1 {
		r.series = &draft.Series{}
	}
	isBandwidth := make([]bool, len(t.names))
	for _, column := range t.bandwidths {
		isBandwidth[column] = true
	}
	err := t.fields(t.Settings.NewField, func(column int, f *draft.Field) bool {
		return isBandwidth[column] || column == r.hops || slices.Contains(r.stamps, column) || f.Qualifies()
	})
	if err != nil {
		return err
	}
	if t.vague && len(t.bandwidths) == 1 {
		t.warn("the column %.40q was read as the bandwidth; --columns bandwidth=NAME names another", t.names[t.bandwidths[0]])
	}
	if err := t.eachRow(func(i int) bool { return isBandwidth[i] }, r.readRow); err != nil {
		return err
	}
	t.ReportStatuses("demand")
	if r.series == nil {
		r.warnOfRepeats()
		return nil
	}
	return r.series.Finish(t.Draft, r.describeStamps())
}

// warnOfRepeats suspects a time series whose column of stamps has an unknown name.
func (r *demandReader) warnOfRepeats() {
	if len(r.unused) == 0 {
		return
	}
	seen := map[[2]int]bool{}
	for _, d := range r.In.Demands {
		if seen[[2]int{d.From, d.To}] {
			r.warn("the traffic from %.80q to %.80q has several rows, and all count; if they are for different times, name that column with --columns time=NAME",
				r.In.Nodes[d.From].Name, r.In.Nodes[d.To].Name)
			return
		}
		seen[[2]int{d.From, d.To}] = true
	}
}

// stampColumns knows them by their names, or by a date or a time in the first row.
func (t *table) stampColumns() (columns []int) {
	const most = 8 // year, month, day, hour and the like
	var first []sheet.Cell
	_ = t.sheet.RowsAfter(t.row, func(_ int, cells []sheet.Cell) error { // reading the table reports any error
		if isComment(cells) {
			return nil
		}
		first = slices.Clone(cells)
		return sheet.ErrStop
	})
	for i, stem := range t.stems {
		holdsStamp := i < len(first) && (first[i].Kind == sheet.Date || !isNumeric(first[i]) && stampName.MatchString(first[i].Text))
		_, isBandwidth := slices.BinarySearch(t.bandwidths, i)
		isFixed := i == t.from || i == t.to || isBandwidth || t.stems[i] == "unused"
		if (holdsStamp || stampKey.MatchString(stem)) && !isFixed && len(columns) < most {
			columns = append(columns, i)
		}
	}
	return columns
}

func (r *demandReader) describeStamps() string {
	if len(r.stamps) == 0 {
		return "the header"
	}
	return fmt.Sprintf("the column %.40q", r.names[r.stamps[0]])
}

func (r *demandReader) readRow(number int, cells []sheet.Cell) (err error) {
	r.fill(cells)
	if !r.InService(&r.record) {
		return nil
	}
	var demand network.Demand
	demand.From, demand.To, err = r.ends(cells)
	hops := 0
	if err == nil && r.hops >= 0 && !quantity.IsMissing(cells[r.hops].Text) {
		hops, err = draft.ParseHops(cells[r.hops].Text)
	}
	if err != nil {
		return err
	}
	for _, column := range r.bandwidths {
		a := &r.record.Attributes[column]
		if quantity.IsMissing(a.Text) {
			r.skip("having no bandwidth", number, cells)
			continue
		}
		demand.Bandwidth, err = r.rate(a)
		if err != nil {
			return fmt.Errorf("%.40s: %w", a.Name, err)
		}
		if err := r.add(demand, hops, cells, column); err != nil {
			return err
		}
	}
	return nil
}

func (r *demandReader) add(demand network.Demand, hops int, cells []sheet.Cell, column int) error {
	if r.series == nil {
		return r.AddDemand(demand, hops)
	}
	var when []string
	for _, i := range r.stamps {
		when = append(when, cells[i].Text)
	}
	if len(r.bandwidths) > 1 {
		when = append(when, quantity.ParseLabel(r.names[column]).Stem)
	}
	return r.series.Add(r.series.Stamp(strings.Join(when, " ")), demand, hops)
}
