// Package failure works out what the loss of a link, a risk group or a node does to a
// network in service: which traffic moves, which is lost, and how full the other links get.
package failure

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// List returns every failure of a network, whatever it is protected against. They are known by their place in it.
func List(in *network.Instance) []graph.Failure {
	return graph.Failures(in, network.FailGroups|network.FailNodes)
}

// Outcome is what one failure does.
type Outcome struct {
	Failure     int
	Moved, Lost float64 // traffic; what was not carried before the failure is lost too
	Own         float64 // the traffic from and to a failed node, which nothing could save. It is not counted as lost
	Fullest     int     // a link, or -1 if no other link has capacity
	Utilization float64 // of that link
	Overloaded  int     // how many links carry more than their capacity
}

// Cut is a failure in detail. Its slices are valid only during the call that gets it.
type Cut struct {
	Outcome
	Loads []float64 // of each link afterwards
	Gains []float64 // for each link, the moved traffic that takes it; under IGP routing, the rise of its load

	// Only with explicit paths:
	Hit     int    // how many demands, or parts of split ones, moved or were lost
	Largest []Move // the largest of them, largest first
}

// Move is the fate of one demand, or of one part of a split demand.
type Move struct {
	Demand    int
	Bandwidth float64
	Route     []int // nil if it is lost
}

// Rule says how traffic is rerouted.
func (s *State) Rule() string {
	switch {
	case s.routers != nil:
		return "Routers compute shortest paths afresh, over the links that are left and have capacity. Traffic is lost if it has no path. " +
			"It takes a path whether or not that has room, so links may be overloaded."
	case s.protection == network.Dedicated:
		return "Each demand on a failed link switches to its backup, which carries it already. It is lost if the failure hits the backup too."
	case s.protection == network.Shared:
		return "Each demand on a failed link switches to its backup, and its route keeps its capacity. It is lost if the failure hits the backup too."
	}
	return "The demands on a failed link give up their routes. Then, site by site and the largest first, each moves whole to a path " +
		"of fewest links that has room for it, up to full capacity and within its hop limit, or is lost. Other traffic stays where it is."
}

// Fail tries each failure in turn, on all cores. If detail is not nil, it hears of each cut from
// several goroutines, with so many of its largest moves, and with its gains unless that is zero.
func (s *State) Fail(ctx context.Context, moves int, detail func(*Cut)) ([]Outcome, error) {
	all := make([]int, len(s.Failures))
	for n := range all {
		all[n] = n
	}
	return s.try(ctx, all, moves, detail)
}

func (s *State) try(ctx context.Context, failures []int, moves int, detail func(*Cut)) ([]Outcome, error) {
	outcomes := make([]Outcome, len(failures))
	var next atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			t := newTrial(s, moves)
			for n := next.Add(1) - 1; n < int64(len(outcomes)) && ctx.Err() == nil; n = next.Add(1) - 1 {
				t.fail(failures[n])
				outcomes[n] = t.Outcome
				if detail != nil {
					detail(&t.Cut)
				}
			}
		})
	}
	group.Wait()
	return outcomes, ctx.Err()
}

// WorstFirst returns the outcomes by traffic lost, then by overload, then by traffic moved.
func WorstFirst(outcomes []Outcome) []Outcome {
	return slices.SortedStableFunc(slices.Values(outcomes), func(a, b Outcome) int {
		return cmp.Or(cmp.Compare(b.Lost, a.Lost), cmp.Compare(max(1, b.Utilization), max(1, a.Utilization)), cmp.Compare(b.Moved, a.Moved))
	})
}
