// Package work says what a step is: the unit of every work budget and of the
// statistics. It is about the time of one look at an arc's length or at a
// number in a list, a few nanoseconds. Every method counts its steps by this
// scale, so that equal work takes roughly equal time.
package work

const (
	// Node is the steps of taking a node through the heap of a search for paths.
	Node = 16
	// Price is the steps of working out what a load costs on a link.
	Price = 6
	// Million is the unit of a budget.
	Million = 1e6
)

// Meter is told of the work that a kernel does, and says when it must stop.
type Meter interface {
	// Spend counts steps, and reports whether work may go on.
	Spend(steps int) bool
	// Interrupted reports whether time is up, whatever the budget.
	Interrupted() bool
}
