package answer

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/horizon"
)

// ExistsToday reports whether any link has capacity before the plan.
func (a *Answer) ExistsToday() bool {
	return slices.ContainsFunc(a.First().Links, func(l network.Link) bool { return l.Owned() > 0 })
}

// TodayKnown reports whether the input says how today's traffic is routed, by metrics or by current routes.
func (a *Answer) TodayKnown() bool {
	routed := a.Years[0].Routing()
	return a.ByMetrics() || routed != nil && horizon.HasCurrentRoutes(routed.Instance)
}

// TodayAssumed says how the state of the existing network comes about.
func (a *Answer) TodayAssumed(amount func(float64) string) string {
	assumed, lacking := "The existing network's routes are not known, so its traffic is placed on paths with room, without backups.", "room"
	switch in := a.Years[0].Routing().Instance; {
	case a.ByMetrics():
		assumed, lacking = "In the existing network, traffic follows the metrics as they are given, over the links that have capacity.", "path"
	case a.TodayKnown():
		assumed = "In the existing network, traffic takes its current routes, without backups."
		for k, d := range in.Demands {
			if d.Bandwidth > 0 && d.From != d.To && len(in.CurrentRoute(k)) == 0 {
				assumed += " Demands that have none are placed on paths with room."
				break
			}
		}
	case a.TodayRoutes != nil:
		assumed = "The existing network is an assumed design for the traffic before growth, which takes that design's routes, without backups."
	}
	if a.TodayKnown() && a.TodayRoutes != nil {
		assumed += " Its capacities are an assumed design for the traffic before growth."
	}
	switch {
	case a.Undated:
		assumed += " That is the design's own traffic, which may be a forecast."
	case a.Growth == 1:
		assumed += " No growth is given, so the input's traffic is taken for today's."
	}
	if s := a.Today(); s.Unserved > 0 {
		assumed += fmt.Sprintf(" Of %s, no %s was found for %s, which counts as lost in every failure.", amount(s.Traffic), lacking, amount(s.Unserved))
	}
	return assumed
}

// overloadedToday says which links today's traffic overloads, if its paths are known and anything exists. Otherwise it is empty.
func (a *Answer) overloadedToday() string {
	if !a.TodayKnown() || !a.ExistsToday() {
		return ""
	}
	s := a.Today()
	overloads := func(load func(int) float64) string {
		links := s.Overloaded(load)
		switch {
		case len(links) == 0:
			return "no link"
		case s.Capacities[links[0]] == 0:
			return fmt.Sprintf("%s (%s has no capacity)", text.Count(len(links), "link"), a.FailureName(links[0]))
		}
		return fmt.Sprintf("%s (%s at %s)", text.Count(len(links), "link"), a.FailureName(links[0]), wholePercent(s.Utilization(links[0], load(links[0]))))
	}
	fact := "traffic overloads " + overloads(s.Normal) + " normally"
	if a.First().Protection == network.Reroute {
		fact += ", and " + overloads(a.worstToday) + " when a " + failing(a.First()) + " fails"
	}
	if s.Unserved > 0 {
		fact += "; " + a.rate(s.Unserved) + " is not carried"
	}
	return fact
}

func (a *Answer) worstToday(link int) float64 {
	if a.ByMetrics() {
		return a.Peaks(0)[link].Worst
	}
	return a.Today().Normal(link)
}

// todaySheet has every link of the existing network, the fullest at its worst first, and counts those that are overloaded then.
func (a *Answer) todaySheet() (s Sheet, overloaded int) {
	_, size := a.Scale()
	today := a.Today()
	s = Sheet{Name: a.StateName(0), Header: slices.Concat(nameHeader(a.First()), []string{"capacity", "normal load", "utilization"},
		only(a.ByMetrics(), "worst load", "worst utilization", "worst failure"))}
	full := func(i int) float64 { return a.worstToday(i) / today.Capacities[i] }
	for _, i := range linkOrder(a.Years[0], func(i, j int) int { return cmp.Compare(full(j), full(i)) }) {
		loads := func(load float64) []any {
			if today.Capacities[i] == 0 {
				return []any{load / size, ""}
			}
			return []any{load / size, Share(today.Utilization(i, load))}
		}
		row := append([]any{today.Capacities[i] / size}, loads(today.Normal(i))...)
		if a.ByMetrics() {
			row = slices.Concat(row, loads(a.worstToday(i)), []any{a.FailureName(a.Peaks(0)[i].Failure)})
		}
		s.add(names(a.First(), i), row...)
	}
	return s, len(today.Overloaded(a.worstToday))
}
