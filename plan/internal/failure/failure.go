// Package failure works out what the loss of one link does to a network in
// service: which traffic moves, which is lost, and how full the other links get.
package failure

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/brownfield/network"
)

// Outcome is what the failure of one link does.
type Outcome struct {
	Link        int
	Moved, Lost float64 // traffic; what had no room before the failure is lost too
	Fullest     int     // a link, or -1 if no other link has capacity
	Utilization float64 // of that link
}

// Cut is a failure in detail. Its slices are valid only during the call that gets it.
type Cut struct {
	Outcome
	Hit          int       // how many demands, or parts of split ones, were on the link
	Largest      []Move    // the largest of them, largest first
	Utilizations []float64 // of each link afterwards
	Gains        []float64 // for each link, the moved traffic that takes it
}

// Move is the fate of one demand, or of one part of a split demand.
type Move struct {
	Demand    int
	Bandwidth float64
	Route     []int // nil if it is lost
}

// Rule says how traffic is rerouted.
func (s *State) Rule() string {
	switch s.protection {
	case network.Dedicated:
		return "Each demand on the failed link switches to its backup, which carries it already. It is lost if the backup takes that link too."
	case network.Shared:
		return "Each demand on the failed link switches to its backup, and its route keeps its capacity. It is lost if the backup takes that link too."
	}
	return "The demands on the failed link give up their routes. Then, site by site and the largest first, each moves whole to a path " +
		"of fewest links that has room for it, up to full capacity and within its hop limit, or is lost. Other traffic stays where it is."
}

// Fail fails each link in turn, on all cores. If detail is not nil, it
// hears of each cut, with so many of its largest moves, from several goroutines.
func (s *State) Fail(ctx context.Context, moves int, detail func(*Cut)) ([]Outcome, error) {
	outcomes := make([]Outcome, len(s.Capacities))
	var next atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			t := newTrial(s, moves)
			for n := next.Add(1) - 1; n < int64(len(outcomes)) && ctx.Err() == nil; n = next.Add(1) - 1 {
				t.fail(int(n))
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

// WorstFirst returns the outcomes by traffic lost, then by traffic moved.
func WorstFirst(outcomes []Outcome) []Outcome {
	return slices.SortedStableFunc(slices.Values(outcomes), func(a, b Outcome) int {
		return cmp.Or(cmp.Compare(b.Lost, a.Lost), cmp.Compare(b.Moved, a.Moved))
	})
}

// trial is one worker's space for a failure.
type trial struct {
	Cut
	state  *State
	router *router
	moves  int
	path   []int32
}

func newTrial(s *State, moves int) *trial {
	links := len(s.Capacities)
	return &trial{
		Cut:    Cut{Utilizations: make([]float64, links), Gains: make([]float64, links)},
		state:  s,
		router: newRouter(s.lanes, s.Capacities),
		moves:  moves,
	}
}

func (t *trial) fail(link int) {
	s, hit := t.state, t.state.onLink[link]
	t.Outcome, t.Hit, t.Largest = Outcome{Link: link, Lost: s.Unserved, Fullest: -1}, len(hit), nil
	clear(t.Gains)
	t.router.reset(s.normal.room)
	if s.protection == network.Unprotected {
		for _, n := range hit {
			t.router.carry(s.streams[n].route, -s.streams[n].bandwidth)
		}
	}
	t.router.close(link)
	for _, n := range hit {
		t.record(&s.streams[n], t.move(&s.streams[n], link))
	}
	for i := range t.Utilizations {
		t.Utilizations[i] = 0
		if i == link || s.Capacities[i] == 0 {
			continue
		}
		t.Utilizations[i] = t.router.load(i, s.Capacities[i]) / s.Capacities[i]
		if t.Fullest < 0 || t.Utilizations[i] > t.Utilization+network.Tolerance {
			t.Fullest, t.Utilization = i, t.Utilizations[i]
		}
	}
}

// move carries a stream on the lanes that it returns, or returns nil if it is lost.
func (t *trial) move(st *stream, failed int) []int32 {
	s := t.state
	if s.protection == network.Unprotected {
		t.path = t.router.route(t.path[:0], st)
		if len(t.path) == 0 {
			return nil
		}
		t.router.carry(t.path, st.bandwidth)
		return t.path
	}
	if s.lanes.takes(st.backup, failed) {
		return nil
	}
	if s.protection == network.Shared {
		t.router.carry(st.detour, st.bandwidth)
	}
	return st.backup
}

func (t *trial) record(st *stream, path []int32) {
	lanes := t.state.lanes
	if path == nil {
		t.Lost += st.bandwidth
	} else {
		t.Moved += st.bandwidth
	}
	for _, lane := range path {
		t.Gains[lanes.link(lane)] += st.bandwidth
	}
	place := len(t.Largest)
	for place > 0 && t.Largest[place-1].Bandwidth < st.bandwidth {
		place--
	}
	if place < t.moves {
		t.Largest = slices.Insert(t.Largest, place, Move{Demand: st.demand, Bandwidth: st.bandwidth, Route: lanes.links(path)})
		t.Largest = t.Largest[:min(len(t.Largest), t.moves)]
	}
}
