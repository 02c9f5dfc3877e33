package formats

import "fmt"

// The readers refuse input beyond these limits.
const (
	maxBytes   = 2 << 30 // after decompression
	maxLinks   = 10_000_000
	maxNodes   = 1_000_000
	maxDemands = 1_000_000
	maxPieces  = 64
	maxNesting = 64
	maxColumns = 16_384
)

func tooMany(what string, limit int) error {
	return fmt.Errorf("more than the limit of %d %s", limit, what)
}

// linkMarks is what each link has once, so that too many can be refused before any is built.
var linkMarks = map[string]string{"json": `"slopes"`, "nodelink": `"source"`, "gml": "edge [", "graphml": "<edge ", "sndlib-xml": "<link "}
