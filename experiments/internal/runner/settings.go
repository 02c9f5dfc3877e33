package runner

import (
	"errors"
	"fmt"
	"io"

	"example.com/brownfield/solvers"
)

// Settings has the fields of experiments.Settings, which documents them and converts to it.
type Settings struct {
	Out           string
	Seed          uint64
	Workers       int
	Shard, Shards int

	Stdout   io.Writer
	Notify   func(message string)
	Progress func(stage string, done, total int)
	Isolate  func(*solvers.Spec) *solvers.Spec
}

// ErrUsage is wrapped by the errors that blame the request, before anything has run.
var ErrUsage = errors.New("invalid request")

// Usage returns an error that wraps [ErrUsage].
func Usage(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrUsage, fmt.Errorf(format, args...))
}

// Notifyf passes a message to Notify, if that is set.
func (s Settings) Notifyf(format string, args ...any) {
	if s.Notify != nil {
		s.Notify(fmt.Sprintf(format, args...))
	}
}

// Print writes to Stdout, if that is set.
func (s Settings) Print(text string) error {
	if s.Stdout == nil {
		return nil
	}
	_, err := io.WriteString(s.Stdout, text)
	return err
}
