package answer

import (
	"fmt"
	"sync"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/failure"
)

// Survey returns what the instance's own failures do in a year, from 1, or today for 0.
// It is nil where there are neither backups nor routers, so that a link has only one load.
func (a *Answer) Survey(year int) *failure.Survey {
	if !a.ByMetrics() && (year == 0 || a.First().Protection == network.Unprotected) {
		return nil
	}
	survey, _ := a.surveys.LoadOrStore(year, sync.OnceValue(func() *failure.Survey {
		s, _ := a.State(year) // it is a routing problem
		return s.Survey()
	}))
	return survey.(func() *failure.Survey)()
}

// Peaks takes each link's load apart, or returns nil as [Answer.Survey] does.
func (a *Answer) Peaks(year int) []failure.Peak {
	if survey := a.Survey(year); survey != nil {
		return survey.Peaks
	}
	return nil
}

// SizedForWorst reports whether a link's load is that of its worst failure.
func (a *Answer) SizedForWorst() bool {
	return a.First().Protection == network.Shared || a.First().Protection == network.Reroute
}

// loadHeader heads the columns of [Answer.plannedLoads]. Under 1+1 no failure changes a load.
func (a *Answer) loadHeader() []string {
	switch {
	case a.First().Protection == network.Dedicated:
		return []string{"working load", "with backups", "utilization"}
	case a.SizedForWorst():
		return []string{"normal load", "worst load", "worst utilization", "worst failure"}
	case a.ByMetrics():
		return []string{"normal load", "utilization", "worst load", "worst failure"}
	}
	return []string{"load", "utilization"}
}

// plannedLoads returns those of link i in a year, from 0, in a unit of the given size.
func (a *Answer) plannedLoads(year, i int, size float64) []any {
	peaks, load, utilization := a.Peaks(year+1), a.Years[year].Load(i), a.Years[year].Utilization(i)
	switch {
	case a.First().Protection == network.Dedicated:
		return []any{peaks[i].Working / size, load / size, Share(utilization)}
	case a.SizedForWorst():
		return []any{peaks[i].Normal / size, load / size, Share(utilization), a.FailureName(peaks[i].Failure)}
	case a.ByMetrics():
		return []any{load / size, Share(utilization), peaks[i].Worst / size, a.FailureName(peaks[i].Failure)}
	}
	return []any{load / size, Share(utilization)}
}

func (a *Answer) utilizationLine() string {
	var load, capacity float64
	d, peaks, fullest := a.Years[0], a.Peaks(1), 0
	for i := range d.Instance.Links {
		capacity += d.Capacity(i)
		if peaks == nil {
			load += d.Load(i)
		} else {
			load += peaks[i].Normal
		}
		if d.Utilization(i) > d.Utilization(fullest) {
			fullest = i
		}
	}
	if capacity == 0 {
		return ""
	}
	normally, where := map[network.Protection]string{network.Dedicated: " with the backups"}[d.Instance.Protection], a.FailureName(fullest)
	if a.SizedForWorst() {
		if normally = " normally"; peaks[fullest].Failure >= 0 {
			where += ", when " + a.FailureName(peaks[fullest].Failure) + " fails"
		}
	}
	return line("utilization", "%s of all capacity%s, and at most %s, on %s", wholePercent(load/capacity), normally, wholePercent(d.Utilization(fullest)), where)
}

// exposure says which of its own failures protection does not cover, or is empty if it covers all or there is none.
func (a *Answer) exposure() string {
	if a.First().Protection == network.Unprotected {
		return ""
	}
	outcomes := a.Survey(len(a.Years)).Outcomes
	var kinds []string
	for _, t := range a.tally(outcomes, func(o failure.Outcome) bool { return o.Lost > 0 }) {
		if t.some > 0 {
			kinds = append(kinds, fmt.Sprintf("%d of %s", t.some, text.Count(t.all, t.kind)))
		}
	}
	if kinds == nil {
		return ""
	}
	exposed := list(kinds) + ", which some demands cannot avoid: a failure there loses their traffic"
	if worst := failure.WorstFirst(outcomes)[0]; a.ByMetrics() || a.First().Failures != 0 {
		exposed += fmt.Sprintf(", at most %s, when %s fails", a.rate(worst.Lost), a.FailureName(worst.Failure))
		if a.Terms != nil {
			exposed += fmt.Sprintf(" in year %d", len(a.Years))
		}
	}
	return exposed
}
