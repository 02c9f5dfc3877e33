package failure

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"example.com/brownfield/network"
)

// Peak takes a link's load apart. Under duplex, each figure is that of the direction in which it is larger.
type Peak struct {
	Working float64 // of the routes alone
	Normal  float64 // while no link has failed: under 1+1, with the backups
	Worst   float64 // once backups have taken over, or routers have found new paths
	Failure int     // that gives the worst load, or -1 if none raises it
}

// Survey is what the failures that the instance names do to a network.
type Survey struct {
	Peaks    []Peak // by link
	Outcomes []Outcome
}

// Survey is for a network that answers failures by itself, with backups or by its routers.
func (s *State) Survey() *Survey {
	peaks := make([]Peak, len(s.Capacities))
	for i := range peaks {
		normal := s.lanes.Peak(s.normal, int32(i))
		peaks[i] = Peak{Working: s.lanes.Peak(s.working, int32(i)), Normal: normal, Worst: normal, Failure: -1}
	}
	var named []int
	for n, f := range s.Failures {
		if f.Kind&^s.in.Failures == 0 {
			named = append(named, n)
		}
	}
	var lock sync.Mutex
	outcomes, _ := s.try(context.Background(), named, 0, func(c *Cut) { // that context never ends
		lock.Lock()
		defer lock.Unlock()
		for i, load := range c.Loads {
			peaks[i].raise(load, c.Failure)
		}
	})
	return &Survey{peaks, outcomes}
}

// raise blames the first of the failures whose loads differ only by rounding, in whatever order they come.
func (p *Peak) raise(load float64, failure int) {
	if load <= p.Normal*(1+network.Tolerance) {
		return
	}
	if rough, worst := float32(load), float32(p.Worst); p.Failure < 0 || rough > worst || rough == worst && failure < p.Failure {
		p.Failure = failure
	}
	p.Worst = max(p.Worst, load)
}

// Overloaded lists the links that carry more than their capacity, the fullest first.
func (s *State) Overloaded(load func(link int) float64) (links []int) {
	for i, capacity := range s.Capacities {
		if overloads(load(i), capacity) {
			links = append(links, i)
		}
	}
	slices.SortStableFunc(links, func(i, j int) int { return cmp.Compare(load(j)/s.Capacities[j], load(i)/s.Capacities[i]) })
	return links
}

func overloads(load, capacity float64) bool { return load > capacity*(1+2*network.Tolerance) }

// Normal returns a link's load while nothing has failed.
func (s *State) Normal(link int) float64 { return s.lanes.Peak(s.normal, int32(link)) }
