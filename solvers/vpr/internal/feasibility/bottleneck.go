package feasibility

import (
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// cutWork is about how many visits to a link or a demand the search for a cut may make: a tenth of a second.
const cutWork = 5e7

// Bottleneck looks for a proof that the links' limits allow no design: a demand
// that no path has room for, or a cut that cannot grow enough. It returns nil if
// it finds none, which proves nothing.
func Bottleneck(m *problem.Problem) error { return bottleneck(m, 1) }

// bottleneck gives its numbers as they were before presolve took out a utilization.
func bottleneck(m *problem.Problem, utilization float64) error {
	if err := narrowCut(m, utilization); err != nil {
		return err
	}
	return homelessDemand(m, utilization)
}

// homelessDemand tries the largest demands by themselves.
func homelessDemand(m *problem.Problem, utilization float64) error {
	if m.Split {
		return nil
	}
	finder := paths.NewFinder(m)
	for k, work := 0, 0; k < len(m.Demands) && work < cutWork/2; k++ {
		d := m.Demands[k]
		roomy := func(arc int32) float64 {
			if exceeds(d.Bandwidth, m.Links[graph.Link(arc)].Limit) {
				return math.Inf(1)
			}
			return 1
		}
		missing := ""
		if route, _ := finder.Shortest(&d, roomy, 0, math.Inf(1)); route == nil {
			missing = "path" + m.Limits(&d)
		} else if m.Backups {
			if _, found := finder.Suurballe(d, roomy, 0); !found {
				missing = "route and backup"
			}
		}
		if missing != "" {
			return fmt.Errorf("%w: %s has no %s whose links can grow to its bandwidth %.10g", network.ErrInfeasible, m.Describe(&d), missing, d.Bandwidth*utilization)
		}
		work += finder.Work()
	}
	return nil
}

func exceeds(load, limit float64) bool { return load > limit*(1+2*network.Tolerance) }

// cut is a set of nodes, and what must and can leave it.
type cut struct {
	problem     *problem.Problem
	inside      []bool
	utilization float64
	work        int
}

// narrowCut grows a set from each node in turn, always by the neighbour that
// leaves the cut fullest. Links without a limit are never cut.
func narrowCut(m *problem.Problem, utilization float64) error {
	c := &cut{problem: m, utilization: utilization, inside: make([]bool, len(m.Out))}
	for size := 1; size < len(m.Out) && c.work < cutWork; size *= 4 { // small sets first, which are the clearest causes
		for seed := range int32(len(m.Out)) {
			if err := c.grow(seed, 4*size-3); err != nil || c.work > cutWork {
				return err
			}
		}
	}
	return nil
}

func (c *cut) grow(seed int32, steps int) error {
	clear(c.inside)
	for next := seed; steps > 0 && next >= 0 && c.work <= cutWork; steps-- {
		c.add(next)
		for _, outward := range []bool{true, false} {
			if traffic, room := c.measure(outward); exceeds(traffic, room) {
				return c.explain(outward, traffic, room)
			}
		}
		if steps > 1 {
			next = c.tightestNeighbour()
		}
	}
	return nil
}

// add takes a node in, with all that links without a limit join to it, and returns them.
func (c *cut) add(node int32) []int32 {
	added := []int32{node}
	c.inside[node] = true
	for i := 0; i < len(added); i++ {
		for _, a := range c.problem.Out[added[i]] {
			if !c.inside[a.To] && math.IsInf(c.problem.Links[graph.Link(a.Link)].Limit, 1) {
				c.inside[a.To] = true
				added = append(added, a.To)
			}
		}
	}
	return added
}

func (c *cut) tightestNeighbour() int32 {
	best, fullest := int32(-1), -1.0
	touches := func(arcs []graph.Arc) bool {
		for _, a := range arcs {
			if c.inside[a.To] {
				return true
			}
		}
		return false
	}
	for node := range int32(len(c.inside)) {
		if c.inside[node] || !touches(c.problem.Out[node]) && !touches(c.problem.In[node]) {
			continue
		}
		added := c.add(node)
		for _, outward := range []bool{true, false} {
			if traffic, room := c.measure(outward); traffic/room > fullest {
				best, fullest = node, traffic/room
			}
		}
		for _, n := range added {
			c.inside[n] = false
		}
	}
	return best
}

// crosses reports whether something that runs between two nodes passes the cut, outward or inward.
func (c *cut) crosses(from, to int, outward, eitherWay bool) bool {
	return c.inside[from] != c.inside[to] && (eitherWay || c.inside[from] == outward)
}

// measure returns the traffic that crosses the cut, and the most that can. Under
// protection that is what the worst failure leaves, and no more than has room for every copy.
func (c *cut) measure(outward bool) (traffic, room float64) {
	m, in := c.problem, c.problem.Instance
	c.work += len(m.Demands) + len(m.Links)
	for i := range m.Demands {
		if d := &m.Demands[i]; c.crosses(int(d.From), int(d.To), outward, in.Direction == network.Undirected) {
			traffic += d.Bandwidth
		}
	}
	crosses := func(link int32) bool {
		return c.crosses(in.Links[link].From, in.Links[link].To, outward, in.Direction != network.Directed)
	}
	worst, copies := 0.0, m.Copies
	for i := range int32(len(m.Links)) {
		if !crosses(i) {
			continue
		}
		room += m.Links[i].Limit
		if !m.Backups {
			continue
		}
		for _, failure := range m.FailuresOf[i] {
			lost := 0.0
			for _, link := range m.Failures[failure].Links {
				if crosses(link) && !m.Fatal[failure] {
					lost += m.Links[link].Limit
				}
			}
			worst = max(worst, lost)
		}
		if m.Fatal[i] { // the link carries both paths of some demand as one
			copies = 1
		}
	}
	if math.IsInf(room, 1) {
		return traffic, room
	}
	return traffic, min(room-worst, room/copies)
}

func (c *cut) explain(outward bool, traffic, room float64) error {
	in := c.problem.Instance
	var sides [2][]string
	for n, inside := range c.inside {
		if inside {
			sides[0] = append(sides[0], in.Nodes[n].Name)
		} else {
			sides[1] = append(sides[1], in.Nodes[n].Name)
		}
	}
	var links []string
	for i, l := range in.Links {
		if c.crosses(l.From, l.To, outward, in.Direction != network.Directed) {
			links = append(links, in.LinkName(i))
		}
	}
	nodes := sides[0]
	if len(sides[1]) < len(nodes) {
		nodes, outward = sides[1], !outward
	}
	way := "enter"
	if in.Direction == network.Undirected {
		way = "enter or leave"
	} else if outward {
		way = "leave"
	}
	terms := ""
	if c.problem.Backups {
		terms = fmt.Sprintf(" with %v protection", in.Protection)
	}
	if c.utilization < 1 {
		terms += fmt.Sprintf(" at a utilization of %.4g%%", 100*c.utilization)
	}
	return fmt.Errorf("%w: traffic of %.10g must %s %s, but the cut of %s cannot grow to carry more than %.10g%s",
		network.ErrInfeasible, traffic*c.utilization, way, list("node", nodes), list("link", links), room*c.utilization, terms)
}

// list quotes the first few names.
func list(kind string, names []string) string {
	const most = 8
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%q", names[i])
	}
	switch text := strings.Join(quoted, ", "); {
	case len(names) == 1:
		return kind + " " + text
	case len(names) > most:
		return fmt.Sprintf("%ss %s and %d more", kind, text, len(names)-most)
	default:
		return kind + "s " + text
	}
}
