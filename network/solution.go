package network

import "errors"

// The two ways in which a solver can end without a design. Their causes wrap them.
var (
	// ErrInfeasible is a proof that the instance has no design.
	ErrInfeasible = errors.New("no design exists")
	// ErrNotFound says that the search found none, though there may be one.
	ErrNotFound = errors.New("no design found")
)

// Tolerance is the relative difference within which two costs count as equal.
// An optimal design is proven to be within it of the cheapest one.
const Tolerance = 1e-9

// Status says what is known about a design.
type Status string

// The statuses of a solution.
const (
	Optimal  Status = "optimal"  // proven cheapest
	Feasible Status = "feasible" // valid, with no proof
)

// Solution is a design and what its solver says about it. A solver need only
// fill in Capacities, or in routing Routes, with Backups
// under protection, or in place of Routes either Flows under split routing or Metrics under IGP routing.
type Solution struct {
	Solver     string
	Status     Status
	Cost       float64 // NaN when read from a file that states none
	LowerBound float64 // no design is cheaper; zero if nothing better is known
	Seconds    float64 // solving time alone

	Capacities []float64 // in the order of links
	Routes     [][]int   // in the order of demands: link indices from From to To

	Backups  [][]int  // like Routes, under protection
	Flows    [][]Flow // in the order of demands, under split routing
	Modules  [][]int  // for each link, how many of each of its modules are bought; nil buys the cheapest that fit
	Constant float64  // the part of Cost and LowerBound that every design pays
	Metrics  []int    // in the order of links, under IGP routing
}

// Flow is the part of a split demand that takes one route.
type Flow struct {
	Bandwidth float64
	Route     []int
}

// Gap returns the largest share of the cost that a better design could save.
// The constant is left out of that cost.
func (s *Solution) Gap() float64 {
	if s.Status == Optimal || s.Cost <= s.Constant {
		return 0
	}
	return max(0, 1-max(0, s.LowerBound-s.Constant)/(s.Cost-s.Constant))
}
