// Package xlsx streams the sheets of a workbook, with what decides a cell's
// meaning: its type, its number format and its merged range. The libraries
// give these only by loading a whole sheet, which a small file can make enormous.
package xlsx

import (
	"archive/zip"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

const (
	// A real sheet packs to a tenth or a twentieth. Below freeSize, any ratio is read in seconds.
	mostExpansion = 100
	freeSize      = 256 << 20

	mostRows        = 1 << 20    // as in a worksheet
	longestText     = 4 * 32_767 // bytes of the characters that a cell can hold
	mostSharedBytes = 512 << 20  // they are held in memory
	sharedOverhead  = 16         // bytes for each shared text
)

// book is what all sheets of a workbook have in common.
type book struct {
	parts        map[string]*zip.File // by path in lower case
	texts        []string
	styles       []style
	epoch        time.Time
	uncalculated bool // its writer asks for all formulas to be calculated, and has put 0 for each
}

// Open returns the worksheets of a workbook.
func Open(t *source.Text) ([]*sheet.Sheet, error) {
	archive, err := zip.NewReader(t.Open(), t.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("not a readable xlsx workbook: %w", err)
	}
	b := &book{parts: map[string]*zip.File{}, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	size := 0.0
	for _, f := range archive.File {
		b.parts[partName(f.Name)] = f
		size += float64(f.UncompressedSize64)
	}
	switch {
	case size > limit.Bytes:
		return nil, fmt.Errorf("the workbook, unpacked, is %w", source.ErrTooLarge)
	case size > freeSize && size > mostExpansion*float64(t.Size()):
		return nil, fmt.Errorf("the workbook unpacks to %.0f MiB, but beyond %d MiB the limit is %d times its own size: save the sheets as CSV",
			size/(1<<20), freeSize>>20, mostExpansion)
	}
	top, err := b.relations("")
	if main := cmp.Or(top["/officeDocument"], "xl/workbook.xml"); err == nil && b.parts[main] != nil && path.Ext(main) != ".bin" {
		return b.open(main)
	}
	return nil, cmp.Or(err, b.whatElse())
}

// partName makes the spellings of a path the same.
func partName(path string) string {
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(path, `\`, "/")), "/")
}

func (b *book) open(main string) ([]*sheet.Sheet, error) {
	related, err := b.relations(main)
	if err := cmp.Or(err, b.readTexts(related["/sharedStrings"]), b.readStyles(related["/styles"])); err != nil {
		return nil, err
	}
	return b.readSheets(main, related)
}

// whatElse names an archive that is not an xlsx workbook.
func (b *book) whatElse() error {
	switch {
	case b.parts["content.xml"] != nil:
		return errors.New("an OpenDocument file, which is not read: save it as .xlsx or CSV")
	case b.parts["xl/workbook.bin"] != nil:
		return errors.New("a binary .xlsb workbook, which is not read: save it as .xlsx or CSV")
	}
	return errors.New("a zip archive, but not an xlsx workbook: unpack it, or export the network as xlsx, CSV or GraphML")
}

// read hands a part to a function, as UTF-8. A part that is not there is passed over.
func (b *book) read(part string, use func(*bufio.Reader) error) error {
	const chunk = 1 << 16
	f := b.parts[part]
	if f == nil {
		return nil
	}
	r, err := f.Open()
	if err != nil {
		return fmt.Errorf("damaged xlsx workbook: %w", err)
	}
	defer func() { _ = r.Close() }() // it was only read
	return use(bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), chunk))
}

// scan visits the children of a part's root that have one of the names.
func (b *book) scan(part string, visit func(s *xmlscan.Scanner, e *xmlscan.Element) error, names ...string) error {
	return b.read(part, func(r *bufio.Reader) error {
		return xmlscan.Document(r, func(s *xmlscan.Scanner, _ *xmlscan.Element) error {
			return s.Children(func(e *xmlscan.Element) error {
				if !slices.Contains(names, e.Name) {
					return nil
				}
				return visit(s, e)
			})
		})
	})
}

// index is [book.scan] for the parts that are not sheets. It reads each child whole, and its errors are the workbook's.
func (b *book) index(part string, visit func(e *xmlscan.Element) error, names ...string) error {
	if err := b.scan(part, func(s *xmlscan.Scanner, e *xmlscan.Element) error { return cmp.Or(s.Fill(e), visit(e)) }, names...); err != nil {
		return fmt.Errorf("xlsx workbook, %.80s, %w", part, err)
	}
	return nil
}

// relations returns the paths of the parts that one part refers to, by their ids and by "/" and their kinds.
func (b *book) relations(part string) (map[string]string, error) {
	r := map[string]string{}
	folder, name := path.Split(part)
	err := b.index(folder+"_rels/"+name+".rels", func(e *xmlscan.Element) error {
		target := partName(e.Attr("Target"))
		if strings.IndexAny(e.Attr("Target"), `/\`) != 0 {
			target = path.Join(folder, target)
		}
		if r[e.Attr("Id")], r["/"+path.Base(e.Attr("Type"))] = target, target; len(r) > limit.Columns {
			return limit.Exceeded("parts", limit.Columns)
		}
		return nil
	}, "Relationship")
	return r, err
}

func (b *book) readTexts(part string) error {
	size := 0
	return b.index(part, func(e *xmlscan.Element) error {
		text, err := richText(e)
		b.texts = append(b.texts, text)
		if size += len(text) + sharedOverhead; size > mostSharedBytes {
			return limit.Exceeded("bytes of shared text", mostSharedBytes)
		}
		return err
	}, "si")
}

var escapes = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

// unescape decodes _xHHHH_, which stands for a unit of UTF-16.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for digits := range strings.SplitSeq(strings.Trim(run, "_x"), "__x") {
			unit, _ := strconv.ParseUint(digits, 16, 16) // the pattern admits only such
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// richText joins the runs of a text, and leaves out its phonetic guide.
func richText(e *xmlscan.Element) (string, error) {
	runs := []string{e.Child("t").RawValue()}
	for _, run := range e.All("r") {
		runs = append(runs, run.Child("t").RawValue())
	}
	text := strings.Join(runs, "")
	if len(text) > longestText {
		return "", limit.Exceeded("bytes in a cell", longestText)
	}
	return sheet.Trim(unescape(text)), nil
}

func (b *book) readSheets(main string, related map[string]string) (sheets []*sheet.Sheet, err error) {
	err = b.index(main, func(e *xmlscan.Element) error {
		if isTrue(e.Attr("date1904")) {
			b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		b.uncalculated = b.uncalculated || isTrue(e.Attr("fullCalcOnLoad"))
		for _, entry := range e.All("sheet") {
			w := &worksheet{book: b, part: related[entry.Attr("id")]}
			w.sheet = &sheet.Sheet{Name: unescape(entry.Attr("name")), Hidden: cmp.Or(entry.Attr("state"), "visible") != "visible", Between: " ", Pointy: true, Rows: w.rows}
			sheets = append(sheets, w.sheet)
		}
		return nil
	}, "workbookPr", "calcPr", "sheets")
	if len(sheets) == 0 && err == nil {
		err = b.whatElse()
	}
	return sheets, err
}

func isTrue(value string) bool { return value == "1" || value == "true" }
