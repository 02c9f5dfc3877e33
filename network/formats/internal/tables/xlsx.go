package tables

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
)

// ReadXLSX reads a workbook's one sheet of links and its one sheet of demands, whatever their names.
func ReadXLSX(d *draft.Draft, data []byte) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts the archive in places
			err = fmt.Errorf("damaged xlsx workbook: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: limit.Bytes})
	if err != nil {
		return fmt.Errorf("not a readable xlsx workbook: %w", err)
	}
	defer book.Close()

	var tables [2]*table // links, demands
	var sheets [2]string
	for _, name := range book.GetSheetList() {
		rows := xlsxSheet(book, name)
		h := rows.findHeader(false)
		slot := min(int(h.kind-linkList), 1)
		if visible, _ := book.GetSheetVisible(name); !visible || h.kind == noTable || slot == 0 && d.DemandsOnly {
			continue
		}
		if tables[slot] != nil {
			return fmt.Errorf("the sheets %q and %q hold the same kind of table: remove or hide one", sheets[slot], name)
		}
		tables[slot], sheets[slot] = &table{d, h, rows, true}, name
	}
	if !slices.ContainsFunc(tables[:], func(t *table) bool { return t != nil }) {
		return errNoHeader
	}
	for slot, t := range tables {
		if t == nil {
			continue
		}
		if err := t.read(); err != nil {
			return fmt.Errorf("sheet %q, %w", sheets[slot], err)
		}
	}
	return nil
}

func xlsxSheet(book *excelize.File, name string) sheet {
	return func(visit func(int, []string) error) error {
		rows, err := book.Rows(name)
		if err != nil {
			return err
		}
		defer rows.Close()
		for row := 1; rows.Next(); row++ {
			cells, err := rows.Columns(excelize.Options{RawCellValue: true})
			if err == nil {
				err = visit(row, trimCells(cells))
			}
			if err != nil {
				return err
			}
		}
		return rows.Error()
	}
}
