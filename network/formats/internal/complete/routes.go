package complete

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// addCurrentRoutes gives the demands of a valid instance today's routes and the price of a move.
func (c *completer) addCurrentRoutes() (err error) {
	in, s := c.In, c.Settings
	if s.Current == "" && s.MoveCost == "" && c.Routes == nil {
		return nil
	} else if in.Routing != network.SinglePath {
		return fmt.Errorf("today's routes and the price of a move cannot be combined with %v routing", in.Routing)
	}
	if s.MoveCost != "" {
		price, _ := draft.ParseMoveCost(quantity.Given(s.MoveCost), &s.Units) // the option has been checked
		in.MoveCosts = slices.Repeat([]float64{price}, len(in.Demands))
	}
	if s.Current != "" {
		if err = c.readRoutes(s.Current); err == nil {
			err = in.Validate()
		}
		if err != nil {
			return fmt.Errorf("today's routes in %s: %w", s.Current, err)
		}
		return nil
	}
	if c.Routes != nil {
		in.CurrentRoutes, _, err = c.lookUp(c.Routes)
	}
	if err != nil {
		return err
	}
	return in.Validate()
}

// readRoutes takes a solution's routes as they come. A table's go to the demands
// between their ends, in order, and then to those that run the other way.
func (c *completer) readRoutes(path string) error {
	in := c.In
	other, err := c.open(c.Draft, path, draft.ForRoutes)
	switch {
	case err != nil:
		return err
	case other.Solution == nil:
	case other.Solution.Routes == nil:
		return errors.New("the solution has no routes on single paths")
	case len(other.Solution.Routes) != len(in.Demands):
		return fmt.Errorf("the solution has %s for %s; a table, as solve --routes writes it, also fits other demands",
			text.Count(len(other.Solution.Routes), "route"), text.Count(len(in.Demands), "demand"))
	default:
		in.CurrentRoutes = other.Solution.Routes
		return nil
	}
	routes, ends, err := c.lookUp(other.Routes)
	if err != nil {
		return err
	}
	waiting := map[[2]int][]int{}
	for k, d := range in.Demands {
		if pair := [2]int{d.From, d.To}; d.Bandwidth > 0 && d.From != d.To {
			waiting[pair] = append(waiting[pair], k)
		}
	}
	in.CurrentRoutes = make([][]int, len(in.Demands))
	give := func(r int, pair [2]int) {
		if demands := waiting[pair]; len(demands) > 0 && routes[r] != nil {
			in.CurrentRoutes[demands[0]], waiting[pair], routes[r] = routes[r], demands[1:], nil
		}
	}
	for r := range routes {
		give(r, ends[r])
	}
	for r := 0; r < len(routes) && in.Direction != network.Directed; r++ {
		slices.Reverse(routes[r])
		give(r, [2]int{ends[r][1], ends[r][0]})
	}
	c.warnOfUnmatched(other.Routes, routes)
	return nil
}

func (c *completer) warnOfUnmatched(named []*draft.NamedRoute, left [][]int) {
	var spare, lacking []int
	for r := range left {
		if left[r] != nil {
			spare = append(spare, r)
		}
	}
	for k, d := range c.In.Demands {
		if d.Bandwidth > 0 && d.From != d.To && c.In.CurrentRoutes[k] == nil {
			lacking = append(lacking, k)
		}
	}
	if len(spare) > 0 {
		c.Warn("left out %s for which there is no demand, first in %s", text.Count(len(spare), "current route"), named[spare[0]].Place)
	}
	if len(lacking) > 0 {
		d := c.In.Demands[lacking[0]]
		c.Warn("no current route is given for %s, first from %.80q to %.80q: such a demand counts as new, and takes any route for free",
			text.Count(len(lacking), "demand"), c.In.Nodes[d.From].Name, c.In.Nodes[d.To].Name)
	}
}

// lookUp returns the links and the ends of each route that is not nil.
func (c *completer) lookUp(named []*draft.NamedRoute) (routes [][]int, ends [][2]int, err error) {
	var words []string
	for _, r := range named {
		words = append(words, cmp.Or(r, &draft.NamedRoute{}).Nodes...)
	}
	nodes, err := c.Match(words)
	routes, ends = make([][]int, len(named)), make([][2]int, len(named))
	between := c.linksBetween()
	for k := 0; k < len(named) && err == nil; k++ {
		r := named[k]
		if r == nil {
			continue
		}
		path := nodes[:len(r.Nodes)]
		nodes, ends[k] = nodes[len(path):], [2]int{path[0], path[len(path)-1]}
		if routes[k], err = c.linksAlong(r, path, between); err != nil {
			err = fmt.Errorf("%s: the route from %.80q to %.80q: %w", r.Place, r.Nodes[0], r.Nodes[len(path)-1], err)
		}
	}
	return routes, ends, err
}

func (c *completer) linksAlong(r *draft.NamedRoute, path []int, between map[[2]int][]int) (route []int, err error) {
	if unknown := slices.Index(path, -1); unknown >= 0 {
		return nil, c.UnknownNode(r.Nodes[unknown])
	}
	for step := range len(path) - 1 {
		from, to := r.Nodes[step], r.Nodes[step+1]
		links := between[[2]int(path[step:])]
		if len(links) > 1 && len(r.Links) == len(path)-1 {
			links = slices.DeleteFunc(slices.Clone(links), func(i int) bool { return c.In.LinkName(i) != r.Links[step] })
			if len(links) != 1 {
				return nil, fmt.Errorf("%d of the links from %.80q to %.80q are called %.80q", len(links), from, to, r.Links[step])
			}
		}
		switch {
		case slices.Contains(path[:step+1], path[step+1]):
			return nil, fmt.Errorf("it comes to %.80q twice", to)
		case len(links) == 0:
			return nil, fmt.Errorf("no link leads from %.80q to %.80q", from, to)
		case len(links) > 1 && len(r.Links) > 0:
			return nil, fmt.Errorf("it takes %s, but the column links names %d", text.Count(len(path)-1, "link"), len(r.Links))
		case len(links) > 1:
			return nil, fmt.Errorf("%d links lead from %.80q to %.80q, such as %.80q: name the route's links too, with > between them, in a column links",
				len(links), from, to, c.In.LinkName(links[0]))
		}
		route = append(route, links[0])
	}
	return route, nil
}

// linksBetween lists the links that lead from one node to another.
func (c *completer) linksBetween() map[[2]int][]int {
	between := map[[2]int][]int{}
	for i, l := range c.In.Links {
		between[[2]int{l.From, l.To}] = append(between[[2]int{l.From, l.To}], i)
		if c.In.Direction != network.Directed && l.From != l.To {
			between[[2]int{l.To, l.From}] = append(between[[2]int{l.To, l.From}], i)
		}
	}
	return between
}

func (c *completer) nodesCalled(words []string) ([]int, error) {
	nodes, err := c.Match(words)
	if unknown := slices.Index(nodes, -1); unknown >= 0 {
		err = c.UnknownNode(words[unknown])
	}
	return nodes, err
}
