package problem

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// MaxTableNodes limits the methods that keep the distances between all nodes: a table then takes 32 MB.
const MaxTableNodes = 2000

// Rounding is the relative error within which two sums of lengths count as equal.
const Rounding = 1e-12

// Network is the part of a problem that shortest paths need. An arc is one
// direction of a link, numbered as in [graph.Directed].
type Network struct {
	Instance *network.Instance
	Out      graph.Graph // the arcs that leave each node
	Lanes    graph.Lanes
	Demands  []Demand // those that need a path
	BySource [][]int  // for each node, those that start there
	Protection

	Km     []float64 // by arc: its length, or 1 unless all links have one
	Moving bool      // some demand has a MoveCost

	TreeSteps int // the work of one shortest-path tree
	Steps     int // the work of routing every demand on shortest paths
}

// NewNetwork prepares an instance for shortest paths, with its demands in their order.
func NewNetwork(in *network.Instance) *Network {
	n := &Network{
		Instance:   in,
		Out:        graph.Directed(in),
		Lanes:      graph.NewLanes(in),
		Demands:    make([]Demand, 0, len(in.Demands)),
		Protection: protections[in.Protection],
		TreeSteps:  2*len(in.Links) + work.Node*len(in.Nodes),
	}
	n.Km = slices.Repeat([]float64{1}, 2*len(in.Links))
	for i, km := range in.Lengths() {
		n.Km[2*i], n.Km[2*i+1] = km, km
	}
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			n.Demands = append(n.Demands, n.DemandOf(k))
			n.Moving = n.Moving || n.Demands[len(n.Demands)-1].MoveCost > 0
		}
	}
	n.listSources()
	return n
}

func (n *Network) listSources() {
	count := make([]int, len(n.Out))
	for k := range n.Demands {
		count[n.Demands[k].From]++
	}
	n.BySource, n.Steps = make([][]int, len(n.Out)), len(n.Demands)+1
	store := make([]int, len(n.Demands))
	for node, demands := range count {
		n.BySource[node], store = store[:0:demands], store[demands:]
		if demands > 0 {
			n.Steps += n.TreeSteps
		}
	}
	for k := range n.Demands {
		from := n.Demands[k].From
		n.BySource[from] = append(n.BySource[from], k)
	}
}

// sortDemands puts the largest first.
func (n *Network) sortDemands() {
	slices.SortFunc(n.Demands, func(a, b Demand) int { return cmp.Or(cmp.Compare(b.Bandwidth, a.Bandwidth), a.Index-b.Index) })
	n.listSources()
}

// TableSteps returns the work of finding the distances between all nodes.
func (n *Network) TableSteps() int { return len(n.Out) * n.TreeSteps }

// Large reports whether shortest paths take so long, about a tenth of a second,
// that they are listed when first found, in case there is no time to find them again.
func (n *Network) Large() bool { return n.Steps > 20*work.Million }

// Head returns the node at which an arc ends. Head(arc ^ 1) is where it starts.
func (n *Network) Head(arc int32) int32 { return graph.Head(n.Instance, arc) }

// NewTree returns space for searches by lengths that go by lane.
func (n *Network) NewTree() *graph.Tree { return n.Lanes.NewTree(len(n.Out)) }

// Shift adds an amount to the load of each lane of a path.
func (n *Network) Shift(load []float64, path []int32, amount float64) {
	for _, arc := range path {
		load[n.Lanes.Of(arc)] += amount
	}
}

// LoadsOf returns what the routes put on each lane (Eq. 4.5).
func (n *Network) LoadsOf(paths []Paths) []float64 {
	load := make([]float64, n.Lanes.Count())
	for k := range paths {
		n.Shift(load, paths[k].Route, n.Demands[k].Bandwidth)
	}
	return load
}
