package milp

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/network"
)

// negligible is the share of a demand that is the program's rounding error and no flow.
const negligible = 1e-10

// flowName is the letter and the first index of a flow's variables: a demand, or for f a node.
type flowName struct {
	letter string
	index  int
}

// place is a node, and under a hop limit the number of steps taken to it, or under a limit on length its path.
type place struct{ node, steps int }

type arc struct {
	link     int
	from, to place
	amount   float64
}

// flow is the arcs that carry something.
type flow []*arc

// readPaths turns the values of the variables into paths. The program's traffic
// is the instance's times scale. What the values lack is left for the checker to name.
func readPaths(in *network.Instance, values map[string]float64, scale float64) *network.Solution {
	flows, sol := readFlows(in, values), &network.Solution{}
	var unavoidable [][]int
	if in.Protection != network.Unprotected {
		unavoidable = in.Unavoidable()
	}
	for k, d := range in.Demands {
		if in.Routing == network.Split {
			own, limited := flows[flowName{"h", k}]
			if !limited {
				own = flows[flowName{"f", d.From}]
			}
			sol.Flows = append(sol.Flows, own.divide(d, scale))
			continue
		}
		working := flows[flowName{"x", k}]
		route, _ := working.widestPath(d)
		sol.Routes = append(sol.Routes, links(route))
		if in.Protection == network.Unprotected {
			continue
		}
		spare, separate := flows[flowName{"b", k}]
		if !separate { // x holds both paths
			spare = slices.DeleteFunc(working, func(a *arc) bool {
				return slices.Contains(route, a) && !slices.Contains(unavoidable[k], a.link)
			})
		}
		backup, _ := spare.widestPath(d)
		sol.Backups = append(sol.Backups, links(backup))
	}
	return sol
}

// readFlows picks out the variables x_K_I_P_D, x_K_I_D, b_K_I_D, f_N_I_D, h_K_T_I_D and p_K_J_I_D.
func readFlows(in *network.Instance, values map[string]float64) map[flowName]flow {
	flows := map[flowName]flow{}
	for _, name := range slices.Sorted(maps.Keys(values)) { // so that ties always break the same way
		letter, indices := splitName(name)
		if !slices.Contains([]string{"x", "b", "f", "h", "p"}, letter) || len(indices) < 3 {
			continue
		}
		a := &arc{link: indices[1], amount: values[name]}
		if letter == "h" {
			a.link, a.from.steps, a.to.steps = indices[2], indices[1], indices[1]+1
		}
		if letter == "p" {
			a.link, a.from.steps, a.to.steps = indices[2], indices[1]+1, indices[1]+1
		}
		if a.link < 0 || a.link >= len(in.Links) {
			continue
		}
		a.from.node, a.to.node = in.Links[a.link].From, in.Links[a.link].To
		if backwards := indices[len(indices)-1] == 1; backwards {
			a.from.node, a.to.node = a.to.node, a.from.node
		}
		key := flowName{letter, indices[0]}
		if letter == "p" { // all of a demand's paths begin at one place
			if key.letter = "h"; uint(key.index) < uint(len(in.Demands)) && a.from.node == in.Demands[key.index].From {
				a.from.steps = 0
			}
		}
		flows[key] = append(flows[key], a)
	}
	return flows
}

func splitName(name string) (letter string, indices []int) {
	parts := strings.Split(name, "_")
	for _, part := range parts[1:] {
		index, err := strconv.Atoi(part)
		if err != nil {
			return "", nil
		}
		indices = append(indices, index)
	}
	return parts[0], indices
}

// widestPath returns the path for a demand whose least amount is greatest, and that amount, which is zero if there is no path.
func (f flow) widestPath(d network.Demand) (path []*arc, width float64) {
	start := place{node: d.From}
	widths, last := map[place]float64{start: math.Inf(1)}, map[place]*arc{}
	end := start
	for changed := d.From != d.To; changed; {
		changed = false
		for _, a := range f {
			through := min(widths[a.from], a.amount)
			if through <= widths[a.to] {
				continue
			}
			widths[a.to], last[a.to] = through, a
			changed = true
			if a.to.node == d.To && through > width {
				end, width = a.to, through
			}
		}
	}
	for at := end; at != start; at = last[at].from {
		path = append(path, last[at])
	}
	slices.Reverse(path)
	return path, width
}

// divide takes a demand's paths out of the flow, and makes them add up to its bandwidth exactly.
func (f flow) divide(d network.Demand, scale float64) (parts []network.Flow) {
	wanted, taken := d.Bandwidth*scale, 0.0
	for wanted-taken > negligible*wanted {
		path, width := f.widestPath(d)
		if width <= negligible*wanted {
			break
		}
		amount := min(width, wanted-taken)
		for _, a := range path {
			a.amount -= amount
		}
		parts = append(parts, network.Flow{Bandwidth: amount, Route: links(path)})
		taken += amount
	}
	for i := range parts {
		parts[i].Bandwidth *= d.Bandwidth / taken
	}
	return parts
}

// links lists the links of a walk, without its loops.
func links(walk []*arc) []int {
	list := []int{}
	for i := 0; i < len(walk); i++ {
		for j := len(walk) - 1; j > i; j-- {
			if walk[j].from.node == walk[i].from.node {
				i = j
			}
		}
		list = append(list, walk[i].link)
	}
	return list
}
