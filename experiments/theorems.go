package experiments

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

var concaveLinkSetSolvers = []string{"lm", "lm:case=2", "linkset"}

func theoremExperiments() []*experiment {
	enumerated := func(name string, generator gen.Options, mostNodes int) *experiment {
		return proven("enumerate", experiment{
			Name:      name,
			Problem:   network.CA,
			Generator: generator,
			Nodes:     steps(3, mostNodes, 1),
			Patterns:  1000,
		})
	}
	linkSets := func(cost gen.Options, solvers ...string) *experiment {
		return proven("exact", experiment{
			Name:      "linkset-" + cost.Cost,
			Problem:   network.CA,
			Generator: cost,
			Nodes:     []int{3, 4, 5, 6, 8, 12, 20},
			Patterns:  2000,
			Solvers:   named(solvers...),
		})
	}
	return []*experiment{
		enumerated("concave-2-pieces", gen.Options{}, 5),
		enumerated("concave-3-pieces", gen.Options{Pieces: 3}, 4),
		enumerated("concave-4-pieces", gen.Options{Pieces: 4}, 4),
		enumerated("convex-2-pieces", convex, 5),
		linkSets(convex, "linkset"),
		linkSets(concave, concaveLinkSetSolvers...),
	}
}

func theoremSections() ([]report.Section, error) {
	contradictions, err := testContradictions()
	return []report.Section{
		{
			ID:    "linkset",
			Title: "The method of link set assignment",
			Body: report.AlwaysOptimal{
				Experiment: "linkset-convex",
				Solver:     "linkset",
				Claim:      "Link set assignment (§2.5.2 and §3.5.1) is optimal for convex costs",
			},
			Causes: causes{report.Main: "Our last step, which the report does not give."},
			Note: "The report sketches this method and cites its proof. It does not say how the links outside L2 are finally placed, " +
				"so that step is ours: see solvers/ca/linkset.go. We have not seen the cited paper.",
		},
		{
			ID:    "linkset-concave",
			Title: "Link set assignment with concave costs",
			Body:  report.Gaps{Experiment: "linkset-concave", Solvers: concaveLinkSetSolvers, Control: "lm"},
			Note: "This is the greedy procedure of §3.5.2, for which the report prints no results. With ${size} links it lies ${linkset} above the optimum " +
				"on average, and one run of CA_LM (`lm`) ${lm}.",
		},
		{
			ID:    "contradictions",
			Title: "Theorems 1 and 2",
			Body:  contradictions,
		},
		{
			ID:    "theorem",
			Title: "The breakpoint theorem",
			Body: report.Breakpoints{
				Concave: []string{"concave-2-pieces", "concave-3-pieces", "concave-4-pieces"},
				Control: "convex-2-pieces",
			},
		},
	}, err
}

// Theorems 1 and 2 are tested on so many patterns, which are small enough to try all 64 assignments.
const (
	theoremPatterns = 1000
	theoremNodes    = 4
)

// testContradictions uses none of the solvers' code.
func testContradictions() (report.Ready, error) {
	t := &table.Table{Caption: fmt.Sprintf("A link that is not contradicted with all links in one set is tried again with every choice of "+
		"other links moved to the other set, on %d patterns of %d nodes. The convex rows show that the test can fail.", theoremPatterns, theoremNodes)}
	t.Add("cost", "theorem", "set", "trials", "contradicted")
	var claims []report.Claim
	for _, options := range []gen.Options{concave, convex} {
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
			if options.Cost == concave.Cost {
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
