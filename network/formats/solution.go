package formats

import (
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/native"
)

// WriteSolution writes a solution in the project's own format.
func WriteSolution(w io.Writer, s *network.Solution) error { return native.WriteSolution(w, s) }

// ReadSolution reads a solution. Only capacities or routes are required; the
// cost is NaN if the file states none. Errors start with name.
func ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	return native.ReadSolution(name, r)
}
