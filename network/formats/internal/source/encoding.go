package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// survey is what one pass over the content finds.
type survey struct {
	utf8      bool
	blank     bool
	nul       bool
	lineFeeds int
	returns   int
}

func (t *Text) survey() (survey, error) {
	s := survey{utf8: true, blank: true}
	for r := t.Buffered(); ; {
		chunk, err := r.Peek(r.Size())
		if err == nil {
			chunk = wholeRunes(chunk)
		}
		s.utf8 = s.utf8 && utf8.Valid(chunk)
		s.blank = s.blank && len(bytes.Trim(chunk, " \t\r\n\x1a\ufeff")) == 0
		s.nul = s.nul || bytes.IndexByte(chunk, 0) >= 0
		s.lineFeeds += bytes.Count(chunk, []byte("\n"))
		s.returns += bytes.Count(chunk, []byte("\r"))
		if errors.Is(err, io.EOF) {
			return s, nil
		}
		if err != nil {
			return s, err
		}
		_, _ = r.Discard(len(chunk)) // it was peeked at, so it is there
	}
}

// wholeRunes leaves a character that the chunk may have cut for the next one.
func wholeRunes(chunk []byte) []byte {
	for back := 1; back < utf8.UTFMax; back++ {
		if utf8.RuneStart(chunk[len(chunk)-back]) {
			return chunk[:len(chunk)-back]
		}
	}
	return chunk
}

// decode turns the content into UTF-8 with line feeds, and without marks at its ends.
func (t *Text) decode(name string) error {
	s, err := t.survey()
	if err != nil {
		return err
	}
	enc, err := t.chooseEncoding(name, s.utf8)
	if enc != nil {
		err = t.keep(enc.NewDecoder().Reader(t.Buffered()))
	}
	if enc != nil && err == nil {
		s, err = t.survey()
	}
	switch {
	case err != nil:
		return err
	case s.blank:
		return errors.New("the file is empty")
	case s.nul:
		return errors.New("not a text file: it contains a NUL byte")
	case s.lineFeeds <= 1 && s.returns > s.lineFeeds:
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
func (t *Text) chooseEncoding(name string, isUTF8 bool) (encoding.Encoding, error) {
	const declarationSize = 200
	head := t.slice(0, declarationSize)
	if wide := wideEncoding(head); wide != nil {
		return wide, nil
	}
	if name != "" {
		return FindEncoding(name)
	}
	if isUTF8 {
		return nil, nil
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
