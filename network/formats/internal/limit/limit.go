// Package limit holds the sizes beyond which every reader refuses its input.
package limit

import (
	"errors"
	"fmt"
	"io"
)

// The limits. docs/formats.md states them.
const (
	Bytes   = 2 << 30 // of a file, after decompression
	Record  = 1 << 24 // bytes of one line, row, text or XML tag, which is held whole
	Links   = 10_000_000
	Nodes   = 1_000_000
	Demands = 1_000_000
	Lines   = 2 * Links // of a table, and so the samples of a time series
	Pieces  = 64        // of a curve
	Modules = 1024      // of a link
	Nesting = 64
	Columns = 16_384 // as in a worksheet

	UnitColumns = 1024 // each is compared with every column
)

// ErrExceeded is wrapped by the errors that name a limit.
var ErrExceeded = errors.New("more than the limit")

// Exceeded returns the error that names a limit.
func Exceeded(what string, most int) error {
	return fmt.Errorf("%w of %d %s", ErrExceeded, most, what)
}

// Reader fails once too much has been read since its last [Reader.Reset]. It keeps a parser from holding an endless record.
type Reader struct {
	io.Reader
	What string // its records are called
	read int
}

// Reset starts the next record.
func (r *Reader) Reset() { r.read = 0 }

func (r *Reader) Read(p []byte) (int, error) {
	if r.read > Record {
		return 0, Exceeded("bytes in "+r.What, Record)
	}
	n, err := r.Reader.Read(p)
	r.read += n
	return n, err
}
