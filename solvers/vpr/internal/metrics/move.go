package metrics

import (
	"math"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/network"
)

// usualMetric is the mean of today's, but enough to leave some choice where all are 1.
func (s *state) usualMetric() (mean float64) {
	const least = 3
	for _, metric := range s.today {
		mean += float64(metric) / float64(len(s.today))
	}
	return max(mean, least)
}

// propose draws a move, and reports whether it changes anything.
func (r *round) propose() bool {
	random := r.w.Random
	link := int32(random.Intn(len(r.today)))
	r.move = r.move[:0]
	if r.changes == r.allowed && r.routing.Metric(link) == r.today[link] { // a changed link makes room, or is tuned in its place
		other := link
		for r.routing.Metric(other) == r.today[other] {
			other = int32(random.Intn(len(r.today)))
		}
		if random.Float() < params.retune {
			link = other
		} else {
			r.move = append(r.move, ecmp.Change{Link: other, Metric: r.today[other]})
		}
	}
	drawn := r.draw(link)
	if metric := int(min(max(drawn, 1), network.MaxMetric)); !math.IsInf(drawn, 1) && metric != r.routing.Metric(link) {
		r.move = append(r.move, ecmp.Change{Link: link, Metric: metric})
	}
	return len(r.move) > 0
}

// draw returns a metric for a link, or +Inf for none.
func (r *round) draw(link int32) float64 {
	random, was, today := r.w.Random, float64(r.routing.Metric(link)), float64(r.today[link])
	near := func(metric, reach float64) float64 { // and at least 1 away
		shift := metric * math.Expm1(reach*random.Between(-1, 1)*random.Float())
		return metric + math.Copysign(math.Ceil(math.Abs(shift)), shift)
	}
	const kinds = 20
	switch kind := random.Intn(kinds); {
	case kind < 1:
		return today
	case kind < 2:
		return near(today, 3)
	case kind < 4:
		return near(was, 1)
	case kind < 16:
		return math.Ceil(params.widest * r.usual * random.Float())
	}
	tie := math.Inf(1)
	for range params.ties {
		if other := r.routing.Tie(link, random.Intn(r.routing.Targets())); math.Abs(other-was) < math.Abs(tie-was) {
			tie = other
		}
	}
	switch {
	case tie == was:
		return near(was, 0.01)
	case random.Float() < params.past:
		return tie + math.Copysign(1, tie-was)
	}
	return tie
}
