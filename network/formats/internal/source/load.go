package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
)

// ErrTooLarge refuses a file by its size.
var ErrTooLarge = fmt.Errorf("larger than the limit of %d GiB", limit.Bytes>>30)

// spillSize is the most of a stream that is kept in memory. Beyond it the text
// would compete with the instance that is built from it.
const spillSize = 32 << 20

// Load is the one place where input is read. The caller closes the text, and r only after that.
func Load(r io.Reader, encodingName string) (*Text, error) {
	t := &Text{}
	if err := t.load(r, encodingName); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (t *Text) load(r io.Reader, encodingName string) error {
	if err := t.take(r); err != nil {
		return err
	}
	if string(t.slice(0, 2)) == "\x1f\x8b" {
		if err := t.gunzip(); err != nil {
			return err
		}
	}
	if t.IsZip() {
		return nil
	}
	if err := t.refuseBinary(); err != nil {
		return err
	}
	return t.decode(encodingName)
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
		err = t.spill(f, whole)
	} else {
		start, err = io.ReadAll(whole)
		t.content = inMemory(start)
	}
	if t.Size() > limit.Bytes {
		return ErrTooLarge
	}
	return err
}

func (t *Text) spill(f *os.File, r io.Reader) error {
	t.temporary = append(t.temporary, f)
	_ = os.Remove(f.Name()) // so that not even a killed process leaves it; Close tries again
	size, err := io.Copy(f, r)
	t.content = io.NewSectionReader(f, 0, size)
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
