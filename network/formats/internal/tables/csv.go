package tables

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// ReadCSV takes the separator that reveals a header.
func ReadCSV(d *draft.Draft, data []byte) error {
	lines := bytes.Count(data, []byte("\n"))
	if lines > 2*limit.Links {
		return limit.Exceeded("lines", 2*limit.Links)
	}
	best := table{Draft: d, header: &header{}}
	for _, separator := range ",;\t|" {
		rows := csvSheet(data, separator)
		if h := rows.findHeader(d.DemandsOnly); h.kind != noTable && len(h.names) > len(best.names) {
			best = table{d, h, rows, separator == ','}
		}
	}
	if best.kind == linkList && lines > limit.Links && best.rows.countAfter(best.row) > limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	if best.kind == linkList { // growing these by steps would double the memory
		room := min(lines, len(data)/8, limit.Links)
		d.In.Links, d.Terms = make([]network.Link, 0, room), make([]draft.Terms, 0, room)
	}
	return best.read()
}

func csvSheet(data []byte, separator rune) sheet {
	return func(visit func(int, []string) error) error {
		const longestLine = 1 << 24
		for line := range bytes.Lines(data) {
			if len(line) > longestLine {
				return limit.Exceeded("bytes in a line", longestLine)
			}
		}
		r := csv.NewReader(bytes.NewReader(data))
		r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
		for {
			cells, err := r.Read()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}
			row, _ := r.FieldPos(0)
			if len(cells) > limit.Columns {
				return fmt.Errorf("row %d: %w", row, limit.Exceeded("columns", limit.Columns))
			}
			if err := visit(row, trimCells(cells)); err != nil {
				return err
			}
		}
	}
}

func trimCells(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.Trim(cell, "\u200b\ufeff"))
	}
	return cells
}

// WriteCSV writes the links of a valid instance. It refuses curves of more than
// two pieces. Demands, the delay limit and the packet rate have no place in it.
func WriteCSV(w io.Writer, in *network.Instance) error {
	var named, limited bool
	for i, l := range in.Links {
		if len(l.Slopes) > 2 {
			return fmt.Errorf("link %q has %d pieces, but CSV holds two: write JSON", in.LinkName(i), len(l.Slopes))
		}
		named, limited = named || in.LinkName(i) != strconv.Itoa(i+1), limited || l.MaxCapacity != nil
	}
	ca, ends := in.Problem == network.CA, len(in.Nodes) > 0
	node := func(n int) string { return text.GuardCell(in.Nodes[n].Name) }
	name := func(i int) string { return text.GuardCell(in.LinkName(i)) }
	columns := []csvColumn{
		{"name", ca, name},
		{"flow", ca, func(i int) string { return quantity.Exact(in.Links[i].Flow) }},
		{"from", ends, func(i int) string { return node(in.Links[i].From) }},
		{"to", ends, func(i int) string { return node(in.Links[i].To) }},
		{"existing", true, func(i int) string { return quantity.Exact(in.Links[i].Existing()) }},
		{"existing_cost", true, func(i int) string { return quantity.Exact(in.Links[i].Slopes[0]) }},
		{"new_cost", true, func(i int) string { return quantity.Exact(in.Links[i].Slopes[len(in.Links[i].Breakpoints)]) }},
		{"name", !ca && named, name},
		{"max_capacity", limited, func(i int) string {
			if most := in.Links[i].MaxCapacity; most != nil {
				return quantity.Exact(*most)
			}
			return ""
		}},
	}
	return writeColumns(w, len(in.Links), columns)
}

// WriteDemandsCSV writes the demands of a valid instance as a list.
func WriteDemandsCSV(w io.Writer, in *network.Instance) error {
	return writeColumns(w, len(in.Demands), []csvColumn{
		{"from", true, func(k int) string { return text.GuardCell(in.Nodes[in.Demands[k].From].Name) }},
		{"to", true, func(k int) string { return text.GuardCell(in.Nodes[in.Demands[k].To].Name) }},
		{"bandwidth", true, func(k int) string { return quantity.Exact(in.Demands[k].Bandwidth) }},
	})
}

type csvColumn struct {
	name   string
	wanted bool
	cell   func(row int) string
}

func writeColumns(w io.Writer, rows int, columns []csvColumn) error {
	out := csv.NewWriter(w)
	for row := -1; row < rows; row++ {
		var cells []string
		for _, c := range columns {
			if c.wanted && row < 0 {
				cells = append(cells, c.name)
			} else if c.wanted {
				cells = append(cells, c.cell(row))
			}
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
