package graph

import "example.com/brownfield/network"

// Failure is a set of links that go down together.
type Failure struct {
	Kind  network.FailureKinds // zero for a link by itself
	Name  string               // of the group or the node; empty for a link
	Node  int                  // if it is one
	Links []int32              // in increasing order
}

// Failures lists each link by itself, so that its failure has the link's number. The
// given kinds follow: groups in the order of their first links, and then the nodes that have a link.
func Failures(in *network.Instance, kinds network.FailureKinds) []Failure {
	own, all := make([]int32, len(in.Links)), make([]Failure, len(in.Links))
	for i := range own {
		own[i] = int32(i)
		all[i].Links = own[i : i+1 : i+1]
	}
	if kinds&network.FailGroups != 0 {
		number := map[string]int{}
		for i := range in.Links {
			for _, name := range in.Links[i].RiskGroups() {
				if number[name] == 0 {
					number[name], all = len(all), append(all, Failure{Kind: network.FailGroups, Name: name})
				}
				all[number[name]].take(i)
			}
		}
	}
	if kinds&network.FailNodes != 0 {
		sites := make([]Failure, len(in.Nodes))
		for i := range in.Links {
			sites[in.Links[i].From].take(i)
			sites[in.Links[i].To].take(i)
		}
		for n, site := range sites {
			if len(site.Links) > 0 {
				all = append(all, Failure{Kind: network.FailNodes, Name: in.Nodes[n].Name, Node: n, Links: site.Links})
			}
		}
	}
	return all
}

func (f *Failure) take(link int) {
	if n := len(f.Links); n == 0 || f.Links[n-1] != int32(link) {
		f.Links = append(f.Links, int32(link))
	}
}
