package complete

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// settleTwins deals with a file that lists each link once in each direction: it
// folds the pairs if the option says duplex, and warns if nothing says anything.
func (c *completer) settleTwins() error {
	if c.In.Problem != network.VPR || !c.folds && c.KnowsDirection {
		return nil
	}
	links, twinned := countTwins(c.In.Links)
	const advice = "give --direction duplex to make each pair one link with that capacity each way, --direction directed for one-way links, or --direction undirected to keep it so"
	switch all := twinned == links && links > 0; {
	case c.folds && all:
		return c.fold()
	case c.folds && twinned > 0:
		c.Warn("only %d of the %d links have a reverse twin, so none were folded: each is a duplex link of its own", twinned, links)
	case c.folds:
	case all:
		c.Warn("every link is listed once in each direction, and was read as two parallel links, which doubles its capacity; %s", advice)
	case 2*twinned > links && !c.Native:
		c.Warn("%d of the %d links are listed in both directions, and were read as parallel links, which doubles their capacity; "+
			"list each once, or give --direction directed for one-way links, or --direction undirected to keep it so", twinned, links)
	case c.DirectedEdges:
		c.Warn("the file's edges are directed, but every one became an undirected link; --direction directed keeps them one-way")
	}
	return nil
}

// pairKey is the same for a link and its twin, but for the last bit.
func pairKey(l *network.Link) int64 {
	key := int64(min(l.From, l.To))<<32 | int64(max(l.From, l.To))<<1
	if l.From > l.To {
		key++
	}
	return key
}

// countTwins returns how many links are not loops, and how many of those pair off with one that runs back.
func countTwins(links []network.Link) (proper, twinned int) {
	keys := make([]int64, 0, len(links))
	for i := range links {
		if links[i].From != links[i].To {
			keys = append(keys, pairKey(&links[i]))
		}
	}
	slices.Sort(keys)
	waiting := 0
	for i, key := range keys {
		if i > 0 && key>>1 != keys[i-1]>>1 {
			waiting = 0
		}
		if key&1 == 0 {
			waiting++
		} else if waiting > 0 {
			waiting--
			twinned += 2
		}
	}
	return len(keys), twinned
}

// fold keeps the first link of each pair. Parallel links pair off by their capacities.
func (c *completer) fold() error {
	links := c.In.Links
	dropped, order := make([]int32, len(links)), make([]int32, len(links))
	var ways [2][]int32 // the links that run up, and those that run down
	for i := range links {
		if order[i] = int32(i); links[i].From != links[i].To {
			way := pairKey(&links[i]) & 1
			ways[way] = append(ways[way], int32(i))
		}
	}
	for _, way := range ways {
		slices.SortFunc(way, func(i, j int32) int {
			if byEnds := cmp.Compare(pairKey(&links[i]), pairKey(&links[j])); byEnds != 0 {
				return byEnds
			}
			return cmp.Or(c.compareCapacities(int(i), int(j)), c.Terms.Compare(int(i), int(j)), c.metric(int(i))-c.metric(int(j)), cmp.Compare(i, j))
		})
	}
	var unequalPrices []int
	twin := map[int]int{}
	for p, up := range ways[0] {
		first, second := int(min(up, ways[1][p])), int(max(up, ways[1][p]))
		if c.compareCapacities(first, second) != 0 {
			return fmt.Errorf("--direction duplex: the twins %.80q and %.80q, between %.80q and %.80q, have unequal capacities (%g and %g, or their limits or modules differ): use --direction directed",
				c.In.LinkName(first), c.In.LinkName(second), c.In.Nodes[links[first].From].Name, c.In.Nodes[links[first].To].Name, c.existing(first), c.existing(second))
		}
		if !c.samePrices(first, second) {
			unequalPrices = append(unequalPrices, first)
		}
		if a, b := c.metric(first), c.metric(second); a != b && c.In.Routing == network.IGP {
			return fmt.Errorf("--direction duplex: %s has the metric %d, and its twin %.80q has %d: use --direction directed", c.link(first), a, c.In.LinkName(second), b)
		}
		for _, group := range links[second].RiskGroups() {
			c.JoinGroup(first, group)
		}
		if dropped[second] = 1; c.In.CurrentRoutes != nil {
			twin[second] = first
		}
	}
	if len(unequalPrices) > 0 {
		c.Warn("twins differ in price on %s, and the one that is listed first counts; --direction directed keeps both", c.describe(unequalPrices))
	}
	c.Warn("every link has a reverse twin: folded %s into %s", text.Count(2*len(ways[0]), "link"), text.Count(len(ways[0]), "duplex link"))
	slices.SortStableFunc(order, func(i, j int32) int { return int(dropped[i] - dropped[j]) })
	c.Rearrange(order, len(links)-len(ways[0]))
	c.renumberRoutes(order, twin)
	return nil
}

func (c *completer) metric(i int) int {
	return cmp.Or(c.In.Links[i].Operations, &network.Operations{}).Metric
}

// renumberRoutes follows the links to their new order, and a link that was dropped to its twin.
func (c *completer) renumberRoutes(order []int32, twin map[int]int) {
	place := make([]int, len(order))
	for now, was := range order {
		place[was] = now
	}
	for dropped, kept := range twin {
		place[dropped] = place[kept]
	}
	for _, route := range c.In.CurrentRoutes {
		for step, i := range route {
			if i >= 0 && i < len(place) { // validation reports any other
				route[step] = place[i]
			}
		}
	}
}

func (c *completer) compareCapacities(i, j int) int {
	bySize := func(a, b network.Module) int { return cmp.Compare(a.Capacity, b.Capacity) }
	return cmp.Or(
		cmp.Compare(c.existing(i), c.existing(j)),
		cmp.Compare(c.Terms.Get(draft.MaxCapacity, i), c.Terms.Get(draft.MaxCapacity, j)),
		slices.CompareFunc(c.modules(i), c.modules(j), bySize),
	)
}

func (c *completer) samePrices(i, j int) bool {
	for _, t := range [...]draft.Term{draft.ExistingCost, draft.NewCost, draft.SetupCost, draft.InstalledCost} {
		if c.Terms.OrZero(t, i) != c.Terms.OrZero(t, j) {
			return false
		}
	}
	a, b := &c.In.Links[i], &c.In.Links[j]
	return slices.Equal(a.Slopes, b.Slopes) && slices.Equal(a.Breakpoints, b.Breakpoints) && slices.Equal(c.modules(i), c.modules(j))
}

// modules returns those of a link, the smallest first.
func (c *completer) modules(i int) []network.Module {
	e := c.In.Links[i].Equipment
	if e == nil {
		return nil
	}
	return slices.SortedStableFunc(slices.Values(e.Modules), func(a, b network.Module) int { return cmp.Compare(a.Capacity, b.Capacity) })
}
