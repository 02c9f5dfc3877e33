package formats

import (
	"fmt"
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/source"
)

// WriteSolution writes a solution in the project's own format.
func WriteSolution(w io.Writer, s *network.Solution) error { return native.WriteSolution(w, s) }

// ReadSolution reads a solution. Only capacities, routes or flows are required;
// the cost is NaN if the file states none. Errors start with name.
func ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	data, err := source.Load(r, "", func(string, ...any) {})
	var sol *network.Solution
	if err == nil {
		sol, err = native.ReadSolution(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return sol, nil
}

// ReadSolution reads a solution of this instance.
func (p *Input) ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	return ReadSolution(name, r)
}
