package bound

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// transfer is a demand, either way round.
type transfer struct {
	from, to  int32
	bandwidth float64
}

// groupDemands puts together the demands between the same two clusters of up to
// size nodes, all the same way round. Within one cluster, only those between the
// same two nodes go together.
func groupDemands(p *problem.Problem, size int, random *rng.Rand) (groups [][]transfer) {
	type keyed struct {
		key [2]int32
		transfer
	}
	cluster := clusters(p, size, random)
	sorted := make([]keyed, len(p.Demands))
	for i, d := range p.Demands {
		from, to := min(d.From, d.To), max(d.From, d.To)
		if cluster[from] > cluster[to] {
			from, to = to, from
		}
		sorted[i] = keyed{[2]int32{cluster[from], cluster[to]}, transfer{from, to, d.Bandwidth}}
		if cluster[from] == cluster[to] {
			sorted[i].key = [2]int32{^from, to}
		}
	}
	slices.SortFunc(sorted, func(a, b keyed) int {
		if a.key[0] != b.key[0] {
			return cmp.Compare(a.key[0], b.key[0])
		}
		return cmp.Compare(a.key[1], b.key[1])
	})
	all, start := make([]transfer, len(sorted)), 0
	for i, d := range sorted {
		all[i] = d.transfer
		if i+1 == len(sorted) || sorted[i+1].key != d.key {
			groups = append(groups, all[start:i+1])
			start = i + 1
		}
	}
	return groups
}

// clusters names for each node the one from which its cluster grew, breadth first.
func clusters(p *problem.Problem, size int, random *rng.Rand) []int32 {
	cluster := slices.Repeat([]int32{-1}, len(p.Out))
	var members []int32
	for _, seed := range random.Perm(len(cluster)) {
		if cluster[seed] >= 0 {
			continue
		}
		cluster[seed] = int32(seed)
		members = append(members[:0], int32(seed))
		for i := 0; i < len(members); i++ {
			for _, a := range p.Out[members[i]] {
				if cluster[a.To] < 0 && len(members) < size {
					cluster[a.To] = int32(seed)
					members = append(members, a.To)
				}
			}
		}
	}
	return cluster
}
