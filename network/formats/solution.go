package formats

import (
	"errors"
	"fmt"
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
)

// WriteSolution writes a solution in the project's own format.
func WriteSolution(w io.Writer, s *network.Solution) error { return native.WriteSolution(w, s) }

// ReadSolution reads a solution in the project's own format. Only capacities,
// routes, flows or metrics are required; the cost is NaN if the file states none. Errors
// start with name.
func ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	return readSolution(name, r, func(*source.Text) (*network.Solution, error) {
		return nil, errors.New("an SNDlib solution names links and demands, so it can be read only beside its network")
	})
}

// ReadSolution is [ReadSolution] for a solution of this input, which may also be one of SNDlib's, native or XML.
func (p *Input) ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	return readSolution(name, r, p.forSNDlib().ReadSolution)
}

// WriteSNDlibSolution checks a solution of this input, and writes it in SNDlib's
// native format. A character that SNDlib does not allow in a name becomes _. Without
// distinct names of one word each, links are L1, L2, … and demands D1, D2, …, in their order.
func (p *Input) WriteSNDlibSolution(w io.Writer, s *network.Solution) error {
	return p.forSNDlib().WriteSolution(w, s)
}

func (p *Input) forSNDlib() sndlib.Problem {
	return sndlib.Problem{Instance: p.Instance, Records: p.records, Model: p.Model, ModuleSizes: p.moduleSizes}
}

func readSolution(name string, r io.Reader, readSNDlib func(*source.Text) (*network.Solution, error)) (sol *network.Solution, err error) {
	err = source.Read(r, "", func(content *source.Text) (err error) {
		if sndlib.IsSolution(content) {
			sol, err = readSNDlib(content)
		} else {
			sol, err = native.ReadSolution(content)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return sol, nil
}
