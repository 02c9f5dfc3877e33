package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// decode turns the content into UTF-8 with line feeds, and without marks at its ends.
func (t *Text) decode(name string) error {
	enc, err := t.chooseEncoding(name)
	if enc != nil {
		err = t.keep(enc.NewDecoder().Reader(t.Buffered()))
	}
	switch feeds := t.Count("\n"); {
	case err != nil:
		return err
	case t.Size() <= headSize && len(bytes.Trim(t.Head(), " \t\r\n\x1a\ufeff")) == 0:
		return errors.New("the file is empty")
	case t.Count("\x00") > 0:
		return errors.New("not a text file: it contains a NUL byte")
	case feeds <= 1 && t.Count("\r") > feeds:
		err = t.keep(Replace(t.Open(), '\r', '\n'))
	}
	t.trim()
	return err
}

// trim drops byte-order marks, and the mark that DOS put at the end.
func (t *Text) trim() {
	const reach = 64 // bytes, far more than any program writes of either
	head, tail := t.slice(0, reach), t.slice(max(0, t.Size()-reach), reach)
	before := len(head) - len(bytes.TrimLeft(head, "\ufeff"))
	after := len(tail) - len(bytes.TrimRight(tail, "\x1a"))
	t.content = io.NewSectionReader(t.content, int64(before), t.Size()-int64(before+after))
}

// Replace returns a reader of UTF-8 that has one character in the place of another.
func Replace(r io.Reader, old, replacement rune) io.Reader {
	return transform.NewReader(r, runes.Map(func(c rune) rune {
		if c == old {
			return replacement
		}
		return c
	}))
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([^"']+)`)

// chooseEncoding returns nil for text that is UTF-8 already.
func (t *Text) chooseEncoding(name string) (encoding.Encoding, error) {
	const declarationSize = 200
	head := t.slice(0, declarationSize)
	if wide := wideEncoding(head); wide != nil {
		return wide, nil
	}
	if name != "" {
		return FindEncoding(name)
	}
	if _, err := io.Copy(io.Discard, transform.NewReader(t.Buffered(), encoding.UTF8Validator)); !errors.Is(err, encoding.ErrInvalidUTF8) {
		return nil, err
	}
	if m := declaredEncoding.FindSubmatch(head); m != nil && !bytes.EqualFold(m[1], []byte("utf-8")) {
		return FindEncoding(string(m[1]))
	}
	t.Guessed = true
	return charmap.Windows1252, nil
}

// FindEncoding returns the encoding of that name.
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
