package formats

import (
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/lp"
)

// WriteLP writes a valid routing instance as a mixed-integer program in CPLEX LP
// format, in the arc-flow formulation that docs/milp.md describes.
// Variables are named by index, so no name in the instance can break the file.
// A model of more than 20 million variables, or 5 million with planning features,
// is refused before anything is written.
func WriteLP(w io.Writer, in *network.Instance) error { return lp.Write(w, in) }
