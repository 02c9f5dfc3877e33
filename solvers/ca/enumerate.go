package ca

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

const (
	// maxCombinations is what enumeration gets through in a few seconds: 16 links of two pieces.
	maxCombinations = 5e7
	// lookEvery is the number of combinations, about a millisecond's, between two looks at the context.
	lookEvery = 4096
	// budgetRoundoff is the share of the delay limit that summing the links' delays can lose.
	budgetRoundoff = 1e-12
)

// enumerate is ALGORITHM CA_CE (§3.4), with the 2p−1 link sets of Appendix A:
// set 2k is the inside of piece k, and set 2k+1 is breakpoint k. It takes
// O(n·(2p−1)^n) and is exact for every shape.
func enumerate(ctx context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	digits := 0.0
	for i := range in.Links {
		digits += math.Log10(float64(numberOfSets(&in.Links[i])))
	}
	if digits > math.Log10(maxCombinations) {
		return nil, fmt.Errorf("enumerate would try about 10^%.0f combinations of link sets and not finish: use exact", digits)
	}
	best := &network.Solution{Cost: math.Inf(1), Status: network.Optimal} // step 1
	sets, capacities := make([]int, len(in.Links)), make([]float64, len(in.Links))
	tried := 0
	for more := true; more; more = nextCombination(in, sets) { // steps 2, 7 and 8
		if linkSetDesign(in, sets, capacities) && !contradicted(in, sets, capacities) { // steps 3 to 5
			cost := 0.0
			for i, capacity := range capacities {
				cost += in.Links[i].Cost(capacity)
			}
			if cost < best.Cost { // step 6
				best.Cost, best.Capacities = cost, slices.Clone(capacities)
			}
		}
		tried++
		if tried%lookEvery == 0 && ctx.Err() != nil {
			best.Status = network.Feasible
			break
		}
	}
	if best.Capacities == nil {
		return nil, errors.New("enumerate was stopped before it found a design: use exact")
	}
	return best, nil
}

func numberOfSets(l *network.Link) int {
	if l.Flow == 0 {
		return 1
	}
	return 2*len(l.Slopes) - 1
}

func nextCombination(in *network.Instance, sets []int) bool {
	for i := range sets {
		sets[i]++
		if sets[i] < numberOfSets(&in.Links[i]) {
			return true
		}
		sets[i] = 0
	}
	return false
}

// linkSetDesign sets the capacities by Eq. 3.37. It reports false if the links
// held at a breakpoint cannot carry their flows within the delay limit.
func linkSetDesign(in *network.Instance, sets []int, capacities []float64) bool {
	roots, budget := 0.0, squareroot.Budget(in)
	for i, set := range sets {
		switch l := &in.Links[i]; {
		case l.Flow == 0:
			capacities[i] = 0
		case set%2 == 0:
			roots += math.Sqrt(l.Flow * squareroot.Price(l.Slopes[set/2]))
		case l.Breakpoints[set/2] <= l.Flow:
			return false
		default:
			capacities[i] = l.Breakpoints[set/2]
			budget -= l.Flow / (capacities[i] - l.Flow)
		}
	}
	if roots == 0 {
		return budget >= -budgetRoundoff*squareroot.Budget(in)
	}
	for i, set := range sets {
		if l := &in.Links[i]; set%2 == 0 {
			capacities[i] = squareroot.Capacity(roots/budget, l.Flow, squareroot.Price(l.Slopes[set/2]))
		}
	}
	return budget > 0
}

func contradicted(in *network.Instance, sets []int, capacities []float64) bool {
	for i, set := range sets {
		l := &in.Links[i]
		if from, to := squareroot.Span(l, set/2); set%2 == 0 && l.Flow > 0 && (capacities[i] < from || capacities[i] > to) {
			return true
		}
	}
	return false
}
