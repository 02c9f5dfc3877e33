package ca

import (
	"fmt"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/bitstring"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

// needTwoPieces refuses an instance in which one bit cannot choose a link's slope.
func needTwoPieces(in *network.Instance, solver string) error {
	for i := range in.Links {
		if p := len(in.Links[i].Slopes); p > 2 {
			return fmt.Errorf("solver %s handles at most 2 pieces, but link %q has %d: use exact", solver, in.LinkName(i), p)
		}
	}
	return nil
}

// newCodec centres a codec on CA_LM's level, near which good strings lie.
// That level affects only the speed.
func newCodec(in *network.Instance) *bitstring.Codec {
	d := squareroot.SlopesAtFlows(in)
	realCurves.iterate(in, d)
	return bitstring.New(in, squareroot.Level(in, d))
}
