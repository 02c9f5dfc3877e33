// Package steps is the one price list by which the heuristics count their work,
// so that an equal budget takes about equal time and is still repeatable. A step
// is about a nanosecond. The study of local optima measures how well that holds.
package steps

// What the operations on strings take.
const (
	Call     = 12  // any of them, apart from its loops
	Word     = 2   // 64 bits that are copied or compared
	Bit      = 2   // a bit that changes with its word
	Sort     = 150 // a kink is worked out and sorted, once
	Kink     = 3
	Mutation = 8 // a bit that flips alone
	Log      = 14
	Parents  = 90 // two tournaments
)

// LinksACopy is how many links' slopes one step copies.
const LinksACopy = 8

// Sweep is what annealing and tabu search take for each round over the links, apart from the links.
const Sweep = 40

// What the other methods take for one link.
const (
	Scan    = 2  // tabu search prices a flip
	Try     = 3  // annealing does
	Draw    = 25 // and draws whether to accept it
	Flip    = 10
	Trail   = 10 // an ant chooses
	Deposit = 2
	Plain   = 12 // a string is evaluated the plain way
	Start   = 30 // a walk is set up
)
