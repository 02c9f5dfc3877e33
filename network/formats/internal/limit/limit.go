// Package limit holds the sizes beyond which every reader refuses its input.
package limit

import "fmt"

// The readers refuse input beyond these limits.
const (
	Bytes   = 2 << 30 // after decompression
	Links   = 10_000_000
	Nodes   = 1_000_000
	Demands = 1_000_000
	Pieces  = 64
	Modules = 1024 // of one link
	Nesting = 64
	Columns = 16_384
)

// Exceeded returns the error that names a limit.
func Exceeded(what string, limit int) error {
	return fmt.Errorf("more than the limit of %d %s", limit, what)
}
