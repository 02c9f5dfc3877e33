package problem

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// Protection is what a kind of protection means to a bound. What it adds to the
// lanes, path by path, is in package loads.
type Protection struct {
	Backups bool    // each demand has a backup beside its route
	Copies  float64 // how many of its paths carry it at all times
	Spare   bool    // a backup takes only room that is held for the worst failure
}

var protections = [...]Protection{
	network.Unprotected: {Copies: 1},
	network.Dedicated:   {Backups: true, Copies: 2},
	network.Shared:      {Backups: true, Copies: 1, Spare: true},
}

// Doubled reports whether a backup carries its demand at all times. The two paths are then alike.
func (p Protection) Doubled() bool { return p.Copies > 1 }

// Failure is a set of links that go down together. No failure hits both paths
// of a demand, unless it is unavoidable for that demand.
//
// Each link can fail alone, and that failure has the link's number.
type Failure []int32

func (p *Problem) listFailures() {
	own := make([]int32, len(p.Links))
	for i := range own {
		own[i] = int32(i)
		p.Failures = append(p.Failures, own[i:i+1])
	}
	p.FailuresOf = make([][]int32, len(p.Links))
	for f, links := range p.Failures {
		for _, link := range links {
			p.FailuresOf[link] = append(p.FailuresOf[link], int32(f))
		}
	}
	unavoidable := p.Instance.Unavoidable()
	p.Fatal = make([]bool, len(p.Failures))
	for k := range p.Demands {
		p.Demands[k].Unavoidable = unavoidable[p.Demands[k].Index]
		for _, failure := range p.Demands[k].Unavoidable {
			p.Fatal[failure] = true
		}
	}
}

// Survives reports whether the failure leaves the demand some path.
func (d *Demand) Survives(failure int32) bool { return !slices.Contains(d.Unavoidable, int(failure)) }

// CannotAvoid reports whether every path of a protected demand takes a link, which then carries it once.
func (d *Demand) CannotAvoid(link int32) bool { return !d.Survives(link) }

// Hits adds to a set the failures that hit a demand's path and that it survives.
// Those are what its other path must avoid, and what moves it to a shared backup.
func (p *Problem) Hits(set []int32, d *Demand, path ...int32) []int32 {
	for _, arc := range path {
		for _, f := range p.FailuresOf[graph.Link(arc)] {
			if d.Survives(f) && (int(f) < len(p.Links) || !slices.Contains(set, f)) {
				set = append(set, f)
			}
		}
	}
	return set
}
