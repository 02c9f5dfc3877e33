package network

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
// fill in Capacities (capacity assignment) or Routes (routing).
type Solution struct {
	Solver     string
	Status     Status
	Cost       float64 // NaN when read from a file that states none
	LowerBound float64 // no design is cheaper; zero if nothing better is known
	Seconds    float64 // solving time alone

	Capacities []float64 // in the order of links
	Routes     [][]int   // in the order of demands: link indices from From to To
}

// Gap returns the largest share of the cost that a better design could save.
func (s *Solution) Gap() float64 {
	if s.Status == Optimal || s.Cost == 0 {
		return 0
	}
	return max(0, 1-s.LowerBound/s.Cost)
}
