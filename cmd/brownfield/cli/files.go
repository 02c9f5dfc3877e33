package cli

import (
	"context"
	"io"
	"os"

	"example.com/brownfield/internal/atomicfile"
)

// open hands read a file, or standard input for -.
func open[T any](ctx context.Context, path string, read func(name string, r io.Reader) (T, error)) (T, error) {
	return interruptible(ctx, func() (value T, err error) {
		if path == "-" {
			return read("standard input", os.Stdin)
		}
		f, err := os.Open(path)
		if err != nil {
			return value, err
		}
		defer f.Close()
		return read(path, f)
	})
}

// output writes a file atomically, or to standard output if there is no path.
func output(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(os.Stdout)
	}
	return atomicfile.Write(path, write)
}
