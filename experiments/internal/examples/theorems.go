package examples

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// Theorems 1 and 2 are tested on so many patterns, which are small enough to try all 64 assignments.
const (
	theoremPatterns = 1000
	theoremNodes    = 4
)

// Contradictions tests Theorems 1 and 2 of §3.5.1. It uses none of the solvers' code.
func Contradictions() (report.Ready, error) {
	t := &table.Table{Caption: fmt.Sprintf("A link that is not contradicted with all links in one set is tried again with every choice of "+
		"other links moved to the other set, on %d patterns of %d nodes. The convex rows show that the test can fail.", theoremPatterns, theoremNodes)}
	t.Add("cost", "theorem", "set", "trials", "contradicted")
	var claims []report.Claim
	for _, options := range []gen.Options{{Cost: "concave"}, {Cost: "convex"}} {
		for set := range 2 {
			var trials, failures int
			for seed := range uint64(theoremPatterns) {
				options.Nodes, options.Seed = theoremNodes, seed+1
				in, err := gen.New(network.CA, options)
				if err != nil {
					return report.Ready{}, err
				}
				tried, failed := moveOtherLinks(in, set)
				trials += tried
				failures += failed
			}
			t.Add(options.Cost, strconv.Itoa(set+1), fmt.Sprint("L", set), strconv.Itoa(trials), strconv.Itoa(failures))
			if options.Cost == "concave" {
				claims = append(claims, report.Claim{
					Text:     fmt.Sprintf("Theorem %d: a link that fits in L%d still does when others move to L%d", set+1, set, 1-set),
					Verdict:  report.ByConditions(failures == 0),
					Evidence: fmt.Sprintf("contradicted in %d of %d trials", failures, trials),
				})
			}
		}
	}
	return report.Ready{Table: t, Claims: claims}, nil
}

// moveOtherLinks counts the trials of the links that fit while all are in the set, and the contradictions among them.
func moveOtherLinks(in *network.Instance, set int) (trials, failures int) {
	// fitting returns the links that stay in the set and fit there by Eq. 3.37. Both masks have a bit for each link.
	fitting := func(moved uint) (fit uint) {
		level := 0.0
		for i, l := range in.Links {
			level += math.Sqrt(l.Flow*l.Slopes[set^int(moved>>i&1)]) / (in.PacketRate * in.MaxDelay)
		}
		for i, l := range in.Links {
			if l.Flow < l.Existing() && l.Piece(l.Flow+level*math.Sqrt(l.Flow/l.Slopes[set])) == set { // Eq. 3.39 leaves out the others
				fit |= 1 << i
			}
		}
		return fit &^ moved
	}
	atFirst := fitting(0)
	for moved := uint(1); moved < 1<<len(in.Links); moved++ {
		stay := atFirst &^ moved
		trials += bits.OnesCount(stay)
		failures += bits.OnesCount(stay &^ fitting(moved))
	}
	return trials, failures
}
