// Package hierarchy is circuit dimensioning as its solvers see it: parts that
// no overflow joins, and designs in which the high-usage links are chosen and
// the final links follow.
package hierarchy

import (
	"math"

	"example.com/brownfield/network"
)

// Link is a link of a [Part]. Other links are named by their places in the part.
type Link struct {
	network.Curve
	*network.Circuits
	Index   int     // in the instance
	Feeders []int   // the links that overflow to this one, in rising order
	Next    []int   // the links that this one overflows to
	Limit   float64 // the most circuits; +Inf if there is no limit
	Most    float64 // the Erlangs that it is offered if its feeders have no circuits
}

// Part is a set of links that overflow joins. Each link comes after its
// feeders, in the checker's order, so that both round their sums alike.
type Part []Link

// Split divides a valid instance into parts, which can be solved one by one.
func Split(in *network.Instance) []Part {
	label := components(in)
	partOf, place := map[int]int{}, make([]int, len(in.Links))
	var parts []Part
	for _, i := range in.OverflowOrder() {
		p, known := partOf[label[i]]
		if !known {
			p, partOf[label[i]] = len(parts), len(parts)
			parts = append(parts, nil)
		}
		l := &in.Links[i]
		link := Link{Curve: l.Curve, Circuits: l.Circuits, Index: i, Limit: math.Inf(1)}
		if l.MaxCapacity != nil {
			link.Limit = math.Floor(*l.MaxCapacity * (1 + network.Tolerance))
		}
		place[i] = len(parts[p])
		parts[p] = append(parts[p], link)
	}
	for _, part := range parts {
		for i := range part {
			l := &part[i]
			l.Most += l.Traffic
			for _, index := range l.Overflow {
				next := &part[place[index]]
				l.Next = append(l.Next, place[index])
				next.Feeders = append(next.Feeders, i)
				next.Most += l.Most
			}
		}
	}
	return parts
}

// components labels the links, as the nodes of a graph whose edges are the overflows.
func components(in *network.Instance) []int {
	graph := network.Instance{Nodes: make([]network.Node, len(in.Links))}
	graph.Links = make([]network.Link, 0, len(in.Links))
	for i := range in.Links {
		for _, next := range in.Links[i].Circuits.Overflow {
			graph.Links = append(graph.Links, network.Link{From: i, To: next})
		}
	}
	return graph.Components()
}

// HighUsage lists the high-usage links that can be offered traffic: those about which there is a choice.
func (p Part) HighUsage() (links []int) {
	for i := range p {
		if !p[i].Final() && p[i].Most > 0 {
			links = append(links, i)
		}
	}
	return links
}

// Offered adds to a link's own traffic what its feeders lose.
func (l *Link) Offered(lost []network.Traffic) network.Traffic {
	offered := network.Traffic{Mean: l.Traffic}
	for _, feeder := range l.Feeders {
		offered = offered.Plus(lost[feeder])
	}
	return offered
}

// Steps estimates the work of one use of Erlang's formula on the link, for a meter.
func (l *Link) Steps() int {
	const fixed, perRoot = 30, 4 // a logarithm and a power, and a series of O(√A) terms
	return fixed + int(perRoot*math.Sqrt(l.Most))
}

// GroupUses is about how often [network.NewGroup] and [Link.Needed] use Erlang's formula.
const GroupUses = 8

// Needed returns the fewest circuits with which a final link keeps its
// blocking, whatever its limit. It is quickest with a guess that is near.
func (l *Link) Needed(g network.Group, guess float64) float64 {
	enough := func(circuits float64) bool { return circuits >= 0 && l.Allows(g.Blocking(circuits)) }
	few, many := guess, guess
	if enough(guess) {
		few--
		for step := 2.0; enough(few); step *= 2 {
			few, many = few-step, few
		}
	} else {
		many++
		for step := 2.0; !enough(many); step *= 2 {
			few, many = many, many+step
		}
	}
	for many-few > 1 {
		if middle := math.Floor((few + many) / 2); enough(middle) {
			many = middle
		} else {
			few = middle
		}
	}
	return many
}
