package page

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
	"example.com/brownfield/plan/internal/route"
)

// What a page may hold, all years together. A number takes about four bytes, so
// these keep the largest pages near 12 MB, which a browser opens in about a second.
const (
	pathBudget = 1_200_000 // numbers in the demands and their paths
	moveBudget = 700_000   // numbers in the demands that failures move
	cutBudget  = 2_000_000 // links after failures, at under three bytes each

	overhead       = 10  // what a demand or a move takes beside its links, counted in numbers
	demandsPerLink = 5   // every link shows at least its largest demands
	mostMoves      = 500 // of one failure
)

// limits say how much detail the failures of one state get.
type limits struct{ cuts, moves int }

func limitsFor(d *design.Checked, failures, states int) limits {
	links, demands := len(d.Instance.Links), len(d.Instance.Demands)
	hops := 0
	for k := range demands {
		hops += len(linksOf(d, k))
	}
	cuts := min(failures, max(1, cutBudget/(links*states)))
	detour := overhead + 2*hops/max(1, demands) // detours are longer than routes
	return limits{cuts: cuts, moves: min(mostMoves, max(1, moveBudget/(cuts*states*detour)))}
}

// linksOf returns the links on the routes of demand k. Under IGP routing the page holds none.
func linksOf(d *design.Checked, k int) (links []int) {
	for _, p := range route.Stated(d.Solution, k) {
		links = append(links, p.Links...)
	}
	return links
}

// chooseDemands returns, in order, the demands that the page has room for: the
// largest on each link, and then the largest of the rest.
func chooseDemands(d *design.Checked, states int) (chosen []int) {
	demands := d.Instance.Demands
	order := make([]int, len(demands))
	for k := range order {
		order[k] = k
	}
	scatter := func(k int) uint32 { return uint32(k) * 2654435761 } // so that ties do not favour the first sites
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(demands[b].Bandwidth, demands[a].Bandwidth), cmp.Compare(scatter(a), scatter(b)))
	})
	room, taken, onLink := pathBudget/states, make([]bool, len(demands)), make([]int, len(d.Instance.Links))
	for _, perLink := range []int{demandsPerLink, math.MaxInt} {
		for _, k := range order {
			links := linksOf(d, k)
			wanted := len(links) == 0 || slices.ContainsFunc(links, func(i int) bool { return onLink[i] < perLink })
			if taken[k] || !wanted || room <= 0 {
				continue
			}
			taken[k], chosen = true, append(chosen, k)
			room -= overhead + len(links)
			if len(d.Solution.Backups) > 0 {
				room -= len(d.Solution.Backups[k])
			}
			for _, i := range links {
				onLink[i]++
			}
		}
	}
	slices.Sort(chosen)
	return chosen
}

// outcome is what one failure does.
type outcome struct {
	Hit         int     `json:"hit"`
	Moved       float64 `json:"moved"`
	Lost        float64 `json:"lost"`
	Own         float64 `json:"own,omitempty"`
	Overloaded  int     `json:"overloaded,omitempty"`
	Fullest     int     `json:"fullest"`
	Utilization float64 `json:"utilization"`
	// After has two percentages for each link: its utilization, up to 255, and the share of the
	// moved traffic that takes it. Like Moves, it is left out where there is no room.
	After []byte `json:"after,omitempty"`
	Moves []move `json:"moves,omitempty"`
}

type move struct {
	From      int     `json:"a"`
	To        int     `json:"b"`
	Bandwidth float64 `json:"size"`
	Route     []int   `json:"route"` // nil if lost
}

// failures returns the outcome of every failure, and the detail for those of the busiest links.
func (b *builder) failures(ctx context.Context, s *failure.State) ([]outcome, error) {
	busiest, load, detailed := make([]int, len(s.Failures)), make([]float64, len(s.Failures)), make([]bool, len(s.Failures))
	for n, f := range s.Failures {
		busiest[n] = n
		for _, link := range f.Links {
			load[n] = max(load[n], s.Normal(int(link)))
		}
	}
	slices.SortStableFunc(busiest, func(m, n int) int { return cmp.Compare(load[n], load[m]) })
	for _, n := range busiest[:b.limits.cuts] {
		detailed[n] = true
	}
	all := make([]outcome, len(busiest))
	_, err := s.Fail(ctx, b.limits.moves, func(c *failure.Cut) {
		o := &all[c.Failure]
		*o = outcome{
			Hit: c.Hit, Moved: b.shown(c.Moved), Lost: b.shown(c.Lost), Own: b.shown(c.Own),
			Overloaded: c.Overloaded, Fullest: c.Fullest, Utilization: rounded(c.Utilization),
		}
		if detailed[c.Failure] {
			b.addDetail(o, s, c)
		}
	})
	return all, err
}

func (b *builder) addDetail(o *outcome, s *failure.State, c *failure.Cut) {
	percent := func(share float64) byte {
		if share > 1 { // an overload never looks like none
			return byte(min(max(101, math.Round(100*share)), math.MaxUint8))
		}
		return byte(math.Round(100 * share))
	}
	for i, load := range c.Loads {
		o.After = append(o.After, percent(s.Utilization(i, load)), percent(min(1, c.Gains[i]/cmp.Or(c.Moved, 1))))
	}
	demands := b.Last().Routing().Instance.Demands
	for _, m := range c.Largest {
		o.Moves = append(o.Moves, move{From: demands[m.Demand].From, To: demands[m.Demand].To, Bandwidth: b.shown(m.Bandwidth), Route: m.Route})
	}
}
