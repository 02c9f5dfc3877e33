package complete

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
)

// addGroups adds the risk groups of another file or sheet to those that the links name themselves.
func (c *completer) addGroups() error {
	where := ""
	if path := c.Settings.RiskGroups; path != "" {
		other, err := c.open(c.Draft, path, draft.ForGroups)
		if where = "risk groups in " + path + ": "; err != nil {
			return fmt.Errorf("%s%w", where, err)
		}
		if c.Groups = other.Groups; len(c.Groups) == 0 {
			c.Warn("%sthe table has none", where)
		}
	}
	if len(c.Groups) == 0 {
		return nil
	}
	var names []string
	byName, between, numbered := map[string][]int{}, c.linksBetween(), false
	for i := range c.In.Links {
		names = append(names, c.In.LinkName(i))
		byName[names[i]] = append(byName[names[i]], i)
	}
	for _, m := range c.Groups {
		links, err := byName[m.Link], error(nil)
		switch {
		case m.Link == "":
			links, err = c.joining(between, m.From, m.To)
		case len(links) == 0:
			err = fmt.Errorf("unknown link %.80q%s", m.Link, text.Suggest(m.Link, names))
		case len(links) > 1:
			err = fmt.Errorf("%d links are called %.80q: give each its own name, or the group the columns from,to", len(links), m.Link)
		case c.Links != nil && c.Links.Kind == column.Edges && c.In.Links[links[0]].Name == "" && !numbered:
			numbered = true
			c.Warn("the graph's links have no names, so the risk groups give them by the numbers that convert shows, which need not follow the file: %s; "+
				"the columns group,from,to leave no doubt", c.link(links[0]))
		}
		if err != nil {
			return fmt.Errorf("%s%s: group %.80q: %w", where, m.Place, m.Group, err)
		}
		for _, i := range links {
			c.JoinGroup(i, m.Group)
		}
	}
	return nil
}

// joining returns all links between two nodes, in either direction.
func (c *completer) joining(between map[[2]int][]int, from, to string) ([]int, error) {
	ends, err := c.nodesCalled([]string{from, to})
	if err != nil {
		return nil, err
	}
	links := slices.Concat(between[[2]int(ends)], between[[2]int{ends[1], ends[0]}])
	if len(links) == 0 {
		return nil, fmt.Errorf("no link joins %.80q and %.80q", from, to)
	}
	return links, nil
}

// warnOfFailures says where the failures that are asked for and those that are given do not meet.
func (c *completer) warnOfFailures() {
	in, first := c.In, map[string]string{}
	for i := range in.Links {
		for _, name := range in.Links[i].RiskGroups() {
			key := strings.ToLower(strings.Join(strings.Fields(name), ""))
			if first[key] = cmp.Or(first[key], name); first[key] != name && in.Failures&network.FailGroups != 0 {
				c.Warn("%.80q and %.80q look alike, but were read as two risk groups", first[key], name)
			}
		}
	}
	switch asked := in.Failures&network.FailGroups != 0; {
	case len(first) > 0 && !asked:
		c.Warn("the links are in %s, but the design need not survive their failures; --fail groups asks for that, with --protect", text.Count(len(first), "risk group"))
	case len(first) == 0 && asked:
		c.Warn("failures of groups are asked for, but no link is in one: add a column risk_groups, or --risk-groups FILE")
	}
	if in.Failures != 0 && in.Protection == network.Unprotected {
		c.Warn("the design need not survive any failure, since it has no protection: add --protect")
	}
}

// warnOfUnavoidable names the failures that cut off some traffic in every design.
func (c *completer) warnOfUnavoidable() {
	in := c.In
	if in.Protection == network.Unprotected {
		return
	}
	fate := "the demands there are carried once, unprotected"
	if in.Protection == network.Reroute {
		fate = "the traffic there is lost in a failure"
	}
	lost := map[int]float64{}
	for k, links := range in.Unavoidable() {
		for _, i := range links {
			lost[i] += in.Demands[k].Bandwidth
		}
	}
	c.listByLoss(lost, "link", "no path can avoid %s, so "+fate, func(i int) (name, detail string) {
		l := &in.Links[i]
		return in.LinkName(i), fmt.Sprintf(" (%.80s–%.80s)", text.Printable(in.Nodes[l.From].Name), text.Printable(in.Nodes[l.To].Name))
	})
	if in.Failures == 0 {
		return
	}
	failures, byGroup, byNode := graph.Failures(in, in.Failures), map[int]float64{}, map[int]float64{}
	for k, severing := range graph.Severing(in, failures) {
		for _, f := range severing {
			if d, failure := in.Demands[k], &failures[f]; failure.Kind == network.FailGroups {
				byGroup[int(f)] += d.Bandwidth
			} else if failure.Node != d.From && failure.Node != d.To {
				byNode[int(f)] += d.Bandwidth
			}
		}
	}
	name := func(f int) (name, detail string) { return failures[f].Name, "" }
	c.listByLoss(byGroup, "risk group", "no path can avoid %s, whose failure cuts off some traffic in any design", name)
	c.listByLoss(byNode, "node", "no path can avoid %s, whose failure cuts off traffic between other nodes in any design", name)
}

// listByLoss warns of some failures, in a sentence with %s for their number. Those that cut off the most traffic come first.
func (c *completer) listByLoss(lost map[int]float64, noun, sentence string, describe func(int) (name, detail string)) {
	const detailed, listed = 8, 100 // a longer list would hide the answer
	if len(lost) == 0 {
		return
	}
	sentence = fmt.Sprintf(sentence, text.Count(len(lost), noun))
	c.Explain("%s", sentence)
	var names []string
	for place, f := range slices.SortedFunc(maps.Keys(lost), func(a, b int) int { return cmp.Or(cmp.Compare(lost[b], lost[a]), a-b) }) {
		name, detail := describe(f)
		if c.Explain("  %.80q%s", name, detail); place >= detailed {
			detail = ""
		}
		if place < listed {
			names = append(names, fmt.Sprintf("%.80q%s", name, detail))
		}
	}
	if len(lost) > listed {
		names = append(names, fmt.Sprintf("and %d more", len(lost)-listed))
	}
	advice := ""
	if len(lost) > detailed {
		advice = "; the worst come first, and --explain lists all in full"
	}
	c.Warn("%s: %s%s", sentence, strings.Join(names, ", "), advice)
}
