// Package table renders tables for the terminal, Markdown, CSV and LaTeX. Cells
// are plain text, and stay that in every format.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"strconv"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwarp"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/text"
)

// Table is a header row and rows of cells, for people, with the same numbers laid out for programs.
type Table struct {
	Caption string
	Rows    [][]string
	Data    [][]string // the CSV; Rows if nil
}

// Add appends a row for people.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Record appends a row for programs, as names and values in turn. The first call gives the header.
func (t *Table) Record(pairs ...string) {
	var names, values []string
	for i := 0; i < len(pairs); i += 2 {
		names, values = append(names, pairs[i]), append(values, pairs[i+1])
	}
	if t.Data == nil {
		t.Data = [][]string{names}
	}
	t.Data = append(t.Data, values)
}

// Save writes base.csv, base.md and base.tex.
func (t *Table) Save(base string) error {
	if err := atomicfile.WriteBytes(base+".csv", t.CSV()); err != nil {
		return err
	}
	return errors.Join(atomicfile.WriteBytes(base+".md", []byte(t.Markdown())), atomicfile.WriteBytes(base+".tex", []byte(t.LaTeX())))
}

// CSV guards text that a spreadsheet would take for a formula.
func (t *Table) CSV() []byte {
	rows := t.Data
	if rows == nil {
		rows = t.Rows
	}
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	for _, row := range escaped(rows, func(cell string) string {
		if _, err := strconv.ParseFloat(cell, 64); err == nil {
			return cell
		}
		return text.GuardCell(cell)
	}) {
		_ = w.Write(row) // a buffer takes everything
	}
	w.Flush()
	return out.Bytes()
}

// Terminal draws the table under its caption.
func (t *Table) Terminal() string {
	style := renderer.NewBlueprint(tw.Rendition{
		Borders: tw.BorderNone, Symbols: tw.NewSymbols(tw.StyleASCII),
		Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
	})
	return strings.TrimLeft(Wrap(text.Printable(t.Caption))+"\n", "\n") + t.render(style, text.Printable)
}

// Markdown returns the caption as a paragraph, and the table.
func (t *Table) Markdown() string {
	return strings.TrimLeft(EscapeMarkdown(t.Caption)+"\n\n", "\n") + t.render(renderer.NewMarkdown(), EscapeMarkdown)
}

func (t *Table) render(style tw.Renderer, escape func(string) string) string {
	var out strings.Builder
	align := tw.CellAlignment{}
	for _, numeric := range t.NumericColumns() {
		align.PerColumn = append(align.PerColumn, map[bool]tw.Align{true: tw.AlignRight, false: tw.AlignLeft}[numeric])
	}
	w := tablewriter.NewTable(&out, tablewriter.WithRenderer(style), tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(align), tablewriter.WithRowAlignmentConfig(align))
	rows := escaped(t.Rows, escape)
	w.Header(rows[0])
	_ = w.Bulk(rows[1:]) // strings always convert
	_ = w.Render()       // a builder takes everything
	return out.String()
}

// longestNumber is more bytes than a number with its interval has. A longer cell is a sentence.
const longestNumber = 32

// NumericColumns tells which columns hold mostly numbers, and so are set flush right.
func (t *Table) NumericColumns() []bool {
	numeric := make([]bool, len(t.Rows[0]))
	for column := range numeric {
		balance := 0
		for _, row := range t.Rows[1:] {
			if cell := row[column]; cell != "" && strings.ContainsRune("0123456789<±", []rune(cell)[0]) && len(cell) < longestNumber {
				balance++
			} else if cell != "" && cell != Missing && cell != "Inf" {
				balance--
			}
		}
		numeric[column] = balance >= 0
	}
	return numeric
}

func escaped(rows [][]string, escape func(string) string) [][]string {
	out := make([][]string, len(rows))
	for i, row := range rows {
		for _, cell := range row {
			out[i] = append(out[i], escape(cell))
		}
	}
	return out
}

const terminalWidth = 100

// Wrap breaks text into lines that fit a terminal.
func Wrap(s string) string {
	lines, _ := twwarp.WrapString(s, terminalWidth)
	return strings.Join(lines, "\n")
}
