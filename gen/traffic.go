package gen

import "example.com/brownfield/network"

// Uniform returns a demand of the given bandwidth for every pair of nodes that a path joins.
func Uniform(in *network.Instance, bandwidth float64) []network.Demand {
	return allPairs(in, func(_, _ int) float64 { return bandwidth })
}

// Gravity returns a demand for every pair of nodes that a path joins, in
// proportion to the product of their numbers of links, with the given mean.
func Gravity(in *network.Instance, mean float64) []network.Demand {
	degree := make([]float64, len(in.Nodes))
	for _, l := range in.Links {
		if l.From != l.To {
			degree[l.From]++
			degree[l.To]++
		}
	}
	total := 0.0
	demands := allPairs(in, func(a, b int) float64 {
		total += degree[a] * degree[b]
		return degree[a] * degree[b]
	})
	for k := range demands {
		demands[k].Bandwidth *= mean * float64(len(demands)) / total
	}
	return demands
}

func allPairs(in *network.Instance, bandwidth func(a, b int) float64) []network.Demand {
	component := in.Components()
	later := make([][]int, len(component)) // by component: the members not yet paired
	for n, c := range component {
		later[c] = append(later[c], n)
	}
	var demands []network.Demand
	for a, c := range component {
		later[c] = later[c][1:]
		for _, b := range later[c] {
			demands = append(demands, network.Demand{From: a, To: b, Bandwidth: bandwidth(a, b)})
		}
	}
	return demands
}
