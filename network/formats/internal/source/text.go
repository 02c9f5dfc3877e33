// Package source turns the bytes of a file into text that can be streamed more
// than once: it unpacks them, finds their encoding and refuses what is not
// text. It knows no format.
package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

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
func FromBytes(data []byte) *Text {
	return &Text{content: inMemory(data)}
}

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

// Close removes what was kept on disk.
func (t *Text) Close() {
	for _, f := range t.temporary {
		f.Close()
		_ = os.Remove(f.Name()) // most systems let keep remove it already
	}
}
