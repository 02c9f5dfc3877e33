package jsonscan

import (
	"bufio"
	"io"

	"example.com/brownfield/network/formats/internal/source"
)

// NewLenient is [New] for JSON as Python writes it: NaN reads as null, and Infinity as the string "inf".
func NewLenient(t *source.Text) Scanner {
	return newScanner(func() io.Reader { return &pythonReader{from: t.Buffered()} })
}

type pythonReader struct {
	from     *bufio.Reader
	inString bool
	escaped  bool
	pending  string // the rest of a replacement
}

var pythonWords = []struct{ word, replacement string }{{"NaN", "null"}, {"Infinity", `"inf"`}, {"-Infinity", `"-inf"`}}

func (r *pythonReader) Read(p []byte) (int, error) {
	if r.pending == "" && !r.inString {
		r.replaceWord()
	}
	if r.pending != "" {
		n := copy(p, r.pending)
		r.pending = r.pending[n:]
		return n, nil
	}
	if _, err := r.from.Peek(1); err != nil {
		return 0, err
	}
	chunk, _ := r.from.Peek(min(len(p), r.from.Buffered())) // these bytes are there
	return r.from.Read(p[:r.ordinary(chunk)])
}

func (r *pythonReader) replaceWord() {
	for _, w := range pythonWords {
		if next, _ := r.from.Peek(len(w.word)); string(next) == w.word { // a short read is just another word
			_, _ = r.from.Discard(len(w.word))
			r.pending = w.replacement
			return
		}
	}
}

// ordinary follows the strings in a chunk, and returns how many bytes precede the next possible word.
func (r *pythonReader) ordinary(chunk []byte) int {
	for i, c := range chunk {
		switch {
		case r.escaped:
			r.escaped = false
		case c == '"':
			r.inString = !r.inString
		case r.inString:
			r.escaped = c == '\\'
		case i > 0 && (c == 'N' || c == 'I' || c == '-'):
			return i
		}
	}
	return len(chunk)
}
