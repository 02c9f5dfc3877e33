package formats

import (
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/lp"
)

// WriteLP writes a valid routing instance as a mixed-integer program in CPLEX LP
// format, in the strong arc-flow formulation that docs/formats.md describes.
// Variables are named by index, so no name in the instance can break the file.
func WriteLP(w io.Writer, in *network.Instance) error { return lp.Write(w, in) }
