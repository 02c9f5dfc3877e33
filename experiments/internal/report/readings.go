package report

import (
	"fmt"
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
