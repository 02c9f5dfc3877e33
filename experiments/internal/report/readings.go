package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// Readings is a table of how other readings of the report change the percentage of optimal results.
type Readings struct {
	Columns []string
	Groups  []ReadingGroup
}

// ReadingGroup is the readings of one size of one printed table.
type ReadingGroup struct {
	Table    string
	Readings []Reading
}

// Reading is one experiment of one size.
type Reading struct {
	Name, Experiment string
	Tolerance        float64 // for "optimal"; network.Tolerance if zero
}

// Experiments returns those of all readings.
func (r Readings) Experiments() (names []string) {
	for _, group := range r.Groups {
		for _, reading := range group.Readings {
			names = append(names, reading.Experiment)
		}
	}
	return names
}

func (r Readings) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "Percent of patterns solved optimally, with one reading changed at a time, and the widest 95% interval in the row."}
	header := []string{"table", "size", "reading", "patterns"}
	for _, column := range r.Columns {
		header = append(header, columnName(column))
	}
	t.Add(append(header, "interval")...)
	for _, group := range r.Groups {
		size := runs[group.Readings[0].Experiment].Size()
		row := []string{group.Table, strconv.Itoa(size), "printed", ""}
		for _, column := range r.Columns {
			row = append(row, printed(group.Table).at(size, column).text)
		}
		t.Add(append(row, "")...)
		for _, reading := range group.Readings {
			if g := runs[reading.Experiment]; g != nil {
				r.addReading(t, group.Table, reading, g)
			}
		}
	}
	return Output{Table: t}
}

func (r Readings) addReading(t *table.Table, id string, reading Reading, g *tally.Grid) {
	row, widest := []string{"", "", reading.Name, strconv.Itoa(len(g.Cases))}, 0.0
	data := []string{"size", strconv.Itoa(g.Size()), "table", id, "reading", reading.Name, "patterns", row[3]}
	for _, column := range r.Columns {
		hits := 0.0
		for _, ratio := range g.Each(column, tally.Ratio) {
			if ratio <= 1+max(reading.Tolerance, network.Tolerance) {
				hits++
			}
		}
		e := stats.Percent(hits, len(g.Cases))
		widest = max(widest, e.High-e.Value, e.Value-e.Low)
		row = append(row, table.Fixed(e.Value, 1))
		data = append(data, column, table.Fixed(e.Value, 2))
	}
	t.Add(append(row, fmt.Sprintf("±%.1f", widest))...)
	t.Record(data...)
}

// CRandFit asks whether the C library's starts fit some tables better than coin flips do.
//
// Its fact, finding, is a sentence on that.
type CRandFit struct {
	Subject string    // what the tables are, as a sentence begins
	Tables  []Section // whose bodies are [Optimality]
}

// Experiments returns those of the tables.
func (f CRandFit) Experiments() (names []string) {
	for _, s := range f.Tables {
		names = append(names, s.Body.Experiments()...)
	}
	return names
}

func (f CRandFit) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "The mean distance of our values from the printed ones, and the number of cells that differ significantly."}
	t.Add("table", "reference", "distance, coin flips", "distance, C's starts", "cells, coin flips", "cells, C's starts")
	var better, worse, measures int
	for _, s := range f.Tables {
		o, ok := s.Body.(Optimality)
		if !ok || !s.CanBuild(runs) {
			continue
		}
		for _, v := range o.views(s, runs[o.Experiment]) {
			if v.crand == nil {
				continue
			}
			t.Add(s.ID, v.reference, o.distance(v.cells), o.distance(v.crand), strconv.Itoa(differing(v.cells)), strconv.Itoa(differing(v.crand)))
			measures++
			if coin, crand := meanDistance(slices.Concat(v.cells...)), meanDistance(slices.Concat(v.crand...)); crand > coin {
				worse++
			} else if crand < coin {
				better++
			}
		}
	}
	return Output{Table: t, Facts: map[string]string{"finding": f.finding(better, worse, measures)}}
}

func (f CRandFit) finding(better, worse, measures int) string {
	const sentence = "%s is %s the C library's starts: they lie %s the printed values than coin flips do on %d of its %d measures."
	switch {
	case 2*worse > measures:
		return fmt.Sprintf(sentence, f.Subject, "evidence against", "further from", worse, measures)
	case 2*better > measures:
		return fmt.Sprintf(sentence, f.Subject, "evidence for", "nearer to", better, measures)
	}
	return fmt.Sprintf(sentence, f.Subject, "undecided on", "nearer to", better, measures)
}
