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

// pythonWords are the rest of each word, and its replacement, by its first letter.
var pythonWords = [256][2]string{'N': {"aN", "null"}, 'I': {"nfinity", `"inf"`}, '-': {"Infinity", `"-inf"`}}

func (r *pythonReader) Read(p []byte) (n int, err error) {
	for ; n < len(p) && r.pending == ""; n++ {
		if p[n], err = r.from.ReadByte(); err != nil {
			return n, err
		}
		if word := &pythonWords[p[n]]; !r.inString && word[0] != "" {
			if next, _ := r.from.Peek(len(word[0])); string(next) == word[0] { // a short read is just another word
				_, _ = r.from.Discard(len(next))
				r.pending = word[1]
				break
			}
		}
		r.inString, r.escaped = r.inString != (p[n] == '"' && !r.escaped), r.inString && !r.escaped && p[n] == '\\'
	}
	more := copy(p[n:], r.pending)
	r.pending = r.pending[more:]
	return n + more, nil
}
