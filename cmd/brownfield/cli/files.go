package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/network/formats"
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

func readInput(ctx context.Context, path string, opt *formats.Options) (*formats.Input, error) {
	input, err := open(ctx, path, func(name string, r io.Reader) (*formats.Input, error) { return formats.Read(name, r, *opt) })
	if err == nil {
		warn(input)
		runtime.GC() // the file's text can be as large as the instance
	}
	return input, err
}

func warn(input *formats.Input) {
	for _, warning := range input.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
}

// output writes a file atomically, or to standard output if there is no path.
func output(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(os.Stdout)
	}
	return atomicfile.Write(path, write)
}
