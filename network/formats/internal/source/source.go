// Package source turns the bytes of a file into text: it unpacks them, finds
// their encoding and refuses what is not text. It knows no format.
package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/brownfield/network/formats/internal/limit"
)

var ErrTooLarge = fmt.Errorf("larger than the limit of %d GiB", limit.Bytes>>30)

// Load is the one place where input is read. It returns a zip archive as it
// is, and anything else unpacked, as UTF-8 with \n or \r\n line ends.
func Load(r io.Reader, encodingName string, warn func(string, ...any)) ([]byte, error) {
	size := int64(0)
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	data, err := readAll(r, size)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		data, err = gunzip(data)
	}
	if err != nil || IsZip(data) {
		return data, err
	}
	if bytes.HasPrefix(data, []byte{0xd0, 0xcf, 0x11, 0xe0}) {
		return nil, errors.New("an old .xls workbook or an encrypted one: save it as .xlsx or CSV")
	}
	if data, err = toUTF8(data, encodingName, warn); err != nil {
		return nil, err
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x1a")
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errors.New("the file is empty")
	case bytes.IndexByte(data, 0) >= 0:
		return nil, errors.New("not a text file: it contains a NUL byte")
	case bytes.IndexByte(bytes.TrimSpace(data), '\n') < 0 && bytes.IndexByte(data, '\r') >= 0:
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, nil
}

func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func readAll(r io.Reader, expected int64) ([]byte, error) {
	if expected > limit.Bytes {
		return nil, ErrTooLarge
	}
	buffer := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(r, limit.Bytes+1))
	if n > limit.Bytes {
		return nil, ErrTooLarge
	}
	return buffer.Bytes(), err
}

// gunzip measures the content first, so that refusing it takes no memory.
func gunzip(packed []byte) ([]byte, error) {
	z, err := gzip.NewReader(bytes.NewReader(packed))
	var size int64
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(z, limit.Bytes+1))
	}
	if err == nil {
		err = z.Reset(bytes.NewReader(packed))
	}
	if err != nil {
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	data, err := readAll(z, size)
	if err != nil {
		return nil, fmt.Errorf("after decompression: %w", err)
	}
	return data, nil
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([^"']+)`)

func toUTF8(data []byte, name string, warn func(string, ...any)) ([]byte, error) {
	enc := wideEncoding(data)
	if enc == nil && name == "" {
		if utf8.Valid(data) {
			return data, nil
		}
		if m := declaredEncoding.FindSubmatch(data[:min(len(data), 200)]); m != nil && !bytes.EqualFold(m[1], []byte("utf-8")) {
			name = string(m[1])
		} else {
			enc = charmap.Windows1252
			warn("the text is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding")
		}
	}
	if enc == nil {
		var err error
		if enc, err = FindEncoding(name); err != nil {
			return nil, err
		}
	}
	return enc.NewDecoder().Bytes(data)
}

func FindEncoding(name string) (encoding.Encoding, error) {
	if enc, err := htmlindex.Get(name); err == nil {
		return enc, nil
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
		return enc, nil
	}
	return nil, fmt.Errorf("unknown encoding %q: use a name such as windows-1250 or shift_jis", name)
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 also by its zero bytes.
func wideEncoding(b []byte) encoding.Encoding {
	switch {
	case len(b) < 4:
	case bytes.HasPrefix(b, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(b, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case b[0] == 0xff && b[1] == 0xfe, b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case b[0] == 0xfe && b[1] == 0xff, b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func LineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:min(max(offset, 0), int64(len(data)))], []byte("\n"))
}
