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
	network.Reroute:     {Copies: 1},
}

// Doubled reports whether a backup carries its demand at all times.
func (p Protection) Doubled() bool { return p.Copies > 1 }

// listFailures leaves out a group or a node with one link, whose failure is that link's.
func (p *Problem) listFailures() {
	all := graph.Failures(p.Instance, p.Instance.Failures)
	others := slices.DeleteFunc(all[len(p.Links):], func(f graph.Failure) bool { return len(f.Links) < 2 })
	p.Failures, p.FailuresOf = all[:len(p.Links)+len(others)], make([][]int32, len(p.Links))
	for f, failure := range p.Failures {
		for _, link := range failure.Links {
			p.FailuresOf[link] = append(p.FailuresOf[link], int32(f))
		}
		if failure.Kind == network.FailNodes {
			if p.FailureAt == nil {
				p.FailureAt = make([]int32, len(p.Out))
			}
			p.FailureAt[failure.Node] = int32(f)
		}
	}
	unavoidable, severing := p.Instance.Unavoidable(), graph.Severing(p.Instance, p.Failures)
	p.Fatal = make([]bool, len(p.Failures))
	for k := range p.Demands {
		d := &p.Demands[k]
		d.Unavoidable, d.Severing = unavoidable[d.Index], severing[d.Index]
		for _, link := range d.Unavoidable {
			p.Fatal[link] = true
		}
		for _, failure := range d.Severing {
			p.Fatal[failure] = true
		}
	}
}

// Survives reports whether the failure leaves the demand some path.
func (d *Demand) Survives(failure int32) bool {
	return !d.CannotAvoid(failure) && !slices.Contains(d.Severing, failure)
}

// CannotAvoid reports whether every path of a protected demand takes a link, which then carries it once.
func (d *Demand) CannotAvoid(link int32) bool { return slices.Contains(d.Unavoidable, int(link)) }

// Parts reports whether only one of a demand's paths may pass a node.
func (p *Problem) Parts(d *Demand, node int32) bool {
	return p.FailureAt != nil && p.FailureAt[node] > 0 && d.Survives(p.FailureAt[node])
}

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
