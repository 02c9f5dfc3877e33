package page

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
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

func limitsFor(d *design.Checked, states int) limits {
	links, demands := len(d.Instance.Links), len(d.Instance.Demands)
	hops := 0
	for k := range demands {
		hops += len(linksOf(d, k))
	}
	cuts := min(links, max(1, cutBudget/(links*states)))
	detour := overhead + 2*hops/max(1, demands) // detours are longer than routes
	return limits{cuts: cuts, moves: min(mostMoves, max(1, moveBudget/(cuts*states*detour)))}
}

// linksOf returns the links on the routes of demand k.
func linksOf(d *design.Checked, k int) (links []int) {
	if len(d.Solution.Flows) == 0 {
		return d.Solution.Routes[k]
	}
	for _, f := range d.Solution.Flows[k] {
		links = append(links, f.Route...)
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

// outcome is what the failure of one link does.
type outcome struct {
	Hit         int     `json:"hit"`
	Moved       float64 `json:"moved"`
	Lost        float64 `json:"lost"`
	Fullest     int     `json:"fullest"`
	Utilization float64 `json:"utilization"`
	// After has two percentages for each link: its utilization, and the share of the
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

// failures returns the outcome for every link, and the detail for the busiest.
func (b *builder) failures(ctx context.Context, s *failure.State) ([]outcome, error) {
	busiest, detailed := make([]int, len(s.Loads)), make([]bool, len(s.Loads))
	for i := range busiest {
		busiest[i] = i
	}
	slices.SortStableFunc(busiest, func(i, j int) int { return cmp.Compare(s.Loads[j], s.Loads[i]) })
	for _, i := range busiest[:b.limits.cuts] {
		detailed[i] = true
	}
	all := make([]outcome, len(busiest))
	_, err := s.Fail(ctx, b.limits.moves, func(c *failure.Cut) {
		all[c.Link] = outcome{Hit: c.Hit, Moved: b.shown(c.Moved), Lost: b.shown(c.Lost), Fullest: c.Fullest, Utilization: rounded(c.Utilization)}
		if detailed[c.Link] {
			b.addDetail(&all[c.Link], c)
		}
	})
	return all, err
}

func (b *builder) addDetail(o *outcome, c *failure.Cut) {
	percent := func(share float64) byte { return byte(math.Round(100 * share)) }
	for i, utilization := range c.Utilizations {
		o.After = append(o.After, percent(utilization), percent(c.Gains[i]/cmp.Or(c.Moved, 1)))
	}
	demands := b.Last().Routing().Instance.Demands
	for _, m := range c.Largest {
		o.Moves = append(o.Moves, move{From: demands[m.Demand].From, To: demands[m.Demand].To, Bandwidth: b.shown(m.Bandwidth), Route: m.Route})
	}
}
