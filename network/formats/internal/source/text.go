// Package source turns the bytes of a file into text that can be streamed more
// than once: it unpacks them, finds their encoding and refuses what is not
// text. It knows no format.
package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
)

const (
	// headSize is enough to tell a format by, even below a long licence.
	headSize = 1 << 16
	// chunkSize makes the cost of a read small beside that of its bytes.
	chunkSize = 1 << 16
)

// Text is the content of a file: a zip archive as it is, and anything else as
// UTF-8 with \n or \r\n line ends. A large one stays on disk.
type Text struct {
	content   *io.SectionReader
	temporary []*os.File

	Guessed bool // it was not UTF-8, and was taken for Windows-1252
}

// FromBytes returns the text that the bytes are.
func FromBytes(data []byte) *Text { return &Text{content: inMemory(data)} }

// Size returns the number of bytes.
func (t *Text) Size() int64 { return t.content.Size() }

// Open returns a reader from the start.
func (t *Text) Open() *io.SectionReader { return io.NewSectionReader(t.content, 0, t.Size()) }

// Buffered is [Text.Open] for those who read a little at a time.
func (t *Text) Buffered() *bufio.Reader {
	return bufio.NewReaderSize(t.Open(), int(min(t.Size(), chunkSize)))
}

// Head returns the first bytes.
func (t *Text) Head() []byte { return t.slice(0, headSize) }

// slice returns what it can: whoever reads the whole meets any error again.
func (t *Text) slice(start, size int64) []byte {
	data := make([]byte, min(size, t.Size()-start))
	n, _ := t.content.ReadAt(data, start)
	return data[:n]
}

// IsZip reports whether the content is a zip archive.
func (t *Text) IsZip() bool { return string(t.slice(0, 4)) == "PK\x03\x04" }

// Count returns how often a mark occurs.
func (t *Text) Count(mark string) int { return Count(t.Buffered(), mark) }

// Count returns how often a mark, which must not overlap itself, occurs before the end or an error.
func Count(r *bufio.Reader, mark string) (count int) {
	for {
		chunk, err := r.Peek(r.Size())
		count += bytes.Count(chunk, []byte(mark))
		if err != nil {
			return count
		}
		_, _ = r.Discard(len(chunk) - len(mark) + 1) // it was peeked at, so it is there
	}
}

// LineAt returns the number of the line that holds an offset.
func LineAt(r io.Reader, offset int64) int {
	return 1 + Count(bufio.NewReaderSize(io.LimitReader(r, offset), chunkSize), "\n")
}

// Lines visits every line, and adds its number to an error.
func (t *Text) Lines(visit func(line []byte) error) error {
	lines := bufio.NewScanner(t.Buffered())
	lines.Buffer(nil, limit.Record)
	number := 1
	for ; lines.Scan(); number++ {
		if err := visit(lines.Bytes()); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: %w", number, limit.Exceeded("bytes in a line", limit.Record))
	}
	return lines.Err()
}

// ErrTooLarge refuses a file by its size.
var ErrTooLarge = fmt.Errorf("larger than the limit of %d GiB", limit.Bytes>>30)

// spillSize is the most of a stream that is kept in memory. Beyond it the text
// would compete with the instance that is built from it.
const spillSize = 32 << 20

// Read is the one place where input is read. The text lasts only during the call of use.
func Read(r io.Reader, encodingName string, use func(*Text) error) error {
	t := &Text{}
	defer func() {
		for _, f := range t.temporary {
			f.Close()
			_ = os.Remove(f.Name()) // most systems let keep remove it already
		}
	}()
	err := t.take(r)
	if err == nil && string(t.slice(0, 2)) == "\x1f\x8b" {
		err = t.gunzip()
	}
	if err == nil && !t.IsZip() {
		if err = t.refuseBinary(); err == nil {
			err = t.decode(encodingName)
		}
	}
	if err != nil {
		return err
	}
	return use(t)
}

// take leaves a large regular file where it is, and keeps a copy of anything else.
func (t *Text) take(r io.Reader) error {
	f, isFile := r.(*os.File)
	if !isFile {
		return t.keep(r)
	}
	info, statErr := f.Stat()
	start, seekErr := f.Seek(0, io.SeekCurrent)
	if statErr != nil || seekErr != nil || !info.Mode().IsRegular() || info.Size()-start <= spillSize {
		return t.keep(r)
	}
	if info.Size()-start > limit.Bytes {
		return ErrTooLarge
	}
	t.content = io.NewSectionReader(f, start, info.Size()-start)
	return nil
}

// keep makes a stream the content: in memory if it is short or if no temporary file can be made.
func (t *Text) keep(r io.Reader) error {
	r = io.LimitReader(r, limit.Bytes+1)
	start, err := io.ReadAll(io.LimitReader(r, spillSize))
	t.content = inMemory(start)
	if err != nil || len(start) < spillSize {
		return err
	}
	whole := io.MultiReader(bytes.NewReader(start), r)
	if f, failure := os.CreateTemp("", "brownfield-input-"); failure == nil {
		t.temporary = append(t.temporary, f)
		_ = os.Remove(f.Name()) // so that not even a killed process leaves it
		var size int64
		size, err = io.Copy(f, whole)
		t.content = io.NewSectionReader(f, 0, size)
	} else {
		start, err = io.ReadAll(whole)
		t.content = inMemory(start)
	}
	if t.Size() > limit.Bytes {
		return ErrTooLarge
	}
	return err
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// gunzip measures the content first, so that refusing it takes no room.
func (t *Text) gunzip() error {
	z, err := gzip.NewReader(t.Buffered())
	var size int64
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(z, limit.Bytes+1))
	}
	if err == nil {
		err = z.Reset(t.Buffered())
	}
	switch {
	case err != nil:
		return fmt.Errorf("damaged gzip data: %w", err)
	case size > limit.Bytes:
		return fmt.Errorf("after decompression: %w", ErrTooLarge)
	}
	return t.keep(z)
}

// binaries are the first bytes of files that people have, and what to do with each.
var binaries = []struct{ start, advice string }{
	{compoundFile, "an old .xls workbook, or another file of Office 2003: save it as .xlsx or CSV"},
	{"BZh91AY", "a bzip2 archive: unpack it with bunzip2"},
	{"\xfd7zXZ", "an xz archive: unpack it with unxz"},
	{"\x28\xb5\x2f\xfd", "a Zstandard archive: unpack it with unzstd"},
	{"7z\xbc\xaf", "a 7-Zip archive: unpack it"},
	{"%PDF-", "a PDF document: copy its tables into a workbook"},
	{"PAR1\x15", "a Parquet table: save it as CSV, as with pandas.read_parquet(FILE).to_csv(\"links.csv\")"},
	{"SQLite format 3", "an SQLite database: export its tables as CSV"},
	{"\x80\x04\x95", pickleAdvice},
	{"\x80\x05\x95", pickleAdvice},
}

const (
	compoundFile = "\xd0\xcf\x11\xe0"
	pickleAdvice = "a Python pickle: load it, and save the graph with networkx.write_graphml"
)

func (t *Text) refuseBinary() error {
	head := t.slice(0, 16)
	if bytes.HasPrefix(head, []byte(compoundFile)) && t.Count(strings.Join(strings.Split("EncryptedPackage", ""), "\x00")) > 0 { // a stream's name, in UTF-16
		return errors.New("a workbook that is encrypted with a password: open it in a spreadsheet, and save a copy without one")
	}
	for _, b := range binaries {
		if bytes.HasPrefix(head, []byte(b.start)) {
			return errors.New(b.advice)
		}
	}
	return nil
}
