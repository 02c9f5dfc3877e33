package metrics

import (
	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// TakeBack gives links today's metrics again, one at a time, wherever that costs
// nothing, until none is left or the meter stops it.
func TakeBack(p *problem.Problem, metrics []int, meter work.Meter) []int {
	s := newState(p, metrics, guide{}, meter)
	if s == nil {
		return metrics
	}
	most, cost := s.confirmed(sum(s.links).cost), 0.0
	free := func(v value) bool {
		cost = s.confirmed(v.cost)
		return (s.blurred || !v.overfull) && cost <= most*(1+problem.Rounding)
	}
	for link, tried := 0, 0; tried < len(metrics) && s.going(); link, tried = (link+1)%len(metrics), tried+1 {
		if s.routing.Metric(int32(link)) != s.today[link] && s.try([]ecmp.Change{{Link: int32(link), Metric: s.today[link]}}, func(value) bool { return true }, free) {
			most, tried = min(most, cost), 0
		}
	}
	return s.metrics()
}
