package formats

import (
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/tables"
)

// WriteJSON writes a valid instance in the project's own format.
func WriteJSON(w io.Writer, in *network.Instance) error { return native.WriteJSON(w, in) }

// WriteCSV writes the links of a valid instance. It refuses curves of more than
// two pieces. Demands, the delay limit and the packet rate have no place in it.
func WriteCSV(w io.Writer, in *network.Instance) error { return tables.WriteCSV(w, in) }

// WriteDemandsCSV writes the demands of a valid instance as a list.
func WriteDemandsCSV(w io.Writer, in *network.Instance) error { return tables.WriteDemandsCSV(w, in) }
