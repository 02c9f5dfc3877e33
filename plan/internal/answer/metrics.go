package answer

import (
	"fmt"
	"slices"

	"example.com/brownfield/network"
)

// MetricChange is a link that gets another metric.
type MetricChange struct {
	Link int `json:"link"`
	Old  int `json:"old"`
	New  int `json:"new"`
}

// ByMetrics reports whether traffic follows the routers' shortest paths.
func (a *Answer) ByMetrics() bool { return a.First().Routing == network.IGP }

// MetricChanges lists what is to be configured, which is done once, before the first year.
func (a *Answer) MetricChanges() (changes []MetricChange) {
	old := a.First().Metrics()
	for i, metric := range a.Years[0].Solution.Metrics {
		if metric != old[i] {
			changes = append(changes, MetricChange{i, old[i], metric})
		}
	}
	return changes
}

// MetricSheet has a row for each change.
func (a *Answer) MetricSheet() Sheet {
	s := Sheet{Name: "Metrics", Header: slices.Concat(nameHeader(a.First()), []string{"old metric", "new metric"})}
	for _, c := range a.MetricChanges() {
		s.add(names(a.First(), c.Link), c.Old, c.New)
	}
	return s
}

// metricsText lists every change, however many: without them the design does not hold.
func (a *Answer) metricsText() string {
	if s := a.MetricSheet(); len(s.Rows) > 0 {
		return "Metrics to change\n" + s.terminal() + "\n"
	}
	return ""
}

// metrics says which metrics the routers are to have.
func (a *Answer) metrics() string {
	changes := len(a.MetricChanges())
	if changes == 0 {
		return "today's metrics"
	}
	metrics := fmt.Sprintf("metrics of which %d of %d must be changed", changes, len(a.First().Links))
	if a.Terms != nil {
		metrics += " before year 1"
	}
	return metrics
}
