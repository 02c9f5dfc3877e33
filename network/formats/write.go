package formats

import (
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/lp"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/tables"
)

// WriteJSON writes a valid instance in the project's own format: as
// brownfield/1, unless it uses the planning model or the operations model.
func WriteJSON(w io.Writer, in *network.Instance) error { return native.WriteJSON(w, in) }

// WriteCSV writes the links of a valid instance, with their modules and all that
// the planning model says of them. It refuses curves of more than two pieces.
// Demands and positions have tables of their own; the delay limit and the packet
// rate have no place.
func WriteCSV(w io.Writer, in *network.Instance) error { return tables.WriteLinks(w, in) }

// WriteDemandsCSV writes the demands of a valid instance as a list, with their limits and current routes.
func WriteDemandsCSV(w io.Writer, in *network.Instance) error { return tables.WriteDemands(w, in) }

// WriteNodesCSV writes the positions of the nodes that have one, for [Options.Nodes].
func WriteNodesCSV(w io.Writer, in *network.Instance) error { return tables.WriteNodes(w, in) }

// WriteLP writes a valid routing instance as a mixed-integer program in CPLEX LP
// format, in the arc-flow formulation that docs/milp.md describes.
// Variables are named by index, so no name in the instance can break the file.
// A model of more than 20 million variables, or 5 million with planning features,
// is refused before anything is written.
func WriteLP(w io.Writer, in *network.Instance) error { return lp.Write(w, in) }
