package answer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/plan/internal/failure"
)

// count is some of the failures of one kind.
type count struct {
	kind      string
	some, all int
}

func (a *Answer) tally(outcomes []failure.Outcome, counts func(failure.Outcome) bool) (kinds []count) {
	for _, o := range outcomes {
		if kind := Kinds[a.Failures()[o.Failure].Kind]; len(kinds) == 0 || kinds[len(kinds)-1].kind != kind {
			kinds = append(kinds, count{kind: kind})
		}
		last := &kinds[len(kinds)-1]
		if last.all++; counts(o) {
			last.some++
		}
	}
	return kinds
}

// verdict counts the failures of each kind that do some harm.
func (a *Answer) verdict(outcomes []failure.Outcome, harm string, harms func(failure.Outcome) bool) string {
	kinds := a.tally(outcomes, harms)
	var others []string
	for _, t := range kinds[1:] {
		others = append(others, fmt.Sprintf("%ss: %d of %d", t.kind, t.some, t.all))
	}
	return fmt.Sprintf("%d of %s would %s (%s)", kinds[0].some, text.Count(kinds[0].all, "single link failure"), harm, strings.Join(others, ", "))
}

// stateReport is what the failures do in one state. Its sheets have the worst first.
type stateReport struct {
	year          int
	name, verdict string
	links, others Sheet
	harmful       int // of the others, how many of the first rows lose traffic or overload a link
}

func (a *Answer) reportOn(year int, s *failure.State, outcomes []failure.Outcome) stateReport {
	_, size := a.Scale()
	overloads := func(o failure.Outcome) bool { return o.Overloaded > 0 }
	r := stateReport{year: year, name: a.StateName(year), verdict: "with traffic of " + a.rate(s.Traffic) + ": "}
	r.verdict += a.verdict(outcomes, "lose some", func(o failure.Outcome) bool { return o.Lost > 0 }) + "."
	if s.Unserved > 0 {
		r.verdict += " Even without a failure, " + a.rate(s.Unserved) + " is not carried."
	}
	if slices.ContainsFunc(outcomes, overloads) {
		r.verdict += " " + a.verdict(outcomes, "leave a link overloaded", overloads) + "."
	}
	if overloaded := s.Overloaded(s.Normal); len(overloaded) > 0 {
		r.verdict += " Even without a failure, traffic overloads " + text.Count(len(overloaded), "link") + "."
	}
	after := append([]string{"fullest link afterwards", "utilization"}, only(a.TodayKnown(), "links overloaded")...)
	r.links.Header = slices.Concat(nameHeader(a.First()), []string{"moved", "lost"}, after)
	r.others.Header = slices.Concat([]string{"failure", "moved", "lost", "own traffic"}, after)
	for _, o := range failure.WorstFirst(outcomes) {
		after := append([]any{a.FailureName(o.Fullest), Share(o.Utilization)}, only[any](a.TodayKnown(), o.Overloaded)...)
		if o.Failure < len(s.Capacities) {
			r.links.add(append(names(a.First(), o.Failure), o.Moved/size, o.Lost/size), after...)
			continue
		}
		r.others.add([]any{a.FailureName(o.Failure), o.Moved / size, o.Lost / size, o.Own / size}, after...)
		if o.Lost > 0 || overloads(o) {
			r.harmful = len(r.others.Rows)
		}
	}
	return r
}

// OwnTraffic says what the figures for a node leave out.
const OwnTraffic = "A failed node's own traffic, from it and to it, cannot be saved, and is not counted as lost."

// failureReport covers today and each year, and states the rules that it follows.
func (a *Answer) failureReport(ctx context.Context) (states []stateReport, rules []string, err error) {
	err = a.EachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		if states = append(states, a.reportOn(year, s, outcomes)); year == 0 {
			rules = append(rules, a.TodayAssumed(a.rate))
		}
		rule := "Without protection: " + s.Rule()
		if a.ByMetrics() {
			rule = s.Rule()
		} else if s.Protected() {
			rule = "With protection: " + s.Rule()
		}
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	})
	return states, slices.Concat(rules, []string{OwnTraffic}, only(!a.ExistsToday(), "No link has capacity before the plan.")), err
}

// FailuresText lists the worst so many failures of links, and of groups and nodes as many if they
// do harm, in today's network and in each year's. For zero it lists all.
func (a *Answer) FailuresText(ctx context.Context, most int) (string, error) {
	var out strings.Builder
	states, rules, err := a.failureReport(ctx)
	for _, r := range states {
		if r.links.Rows = firstOf(r.links.Rows, most); most > 0 {
			r.others.Rows = r.others.Rows[:min(most, r.harmful)]
		}
		fmt.Fprintf(&out, "%s, %s The worst:\n%s\n", r.name, strings.ReplaceAll(r.verdict, ". ", ".\n"), r.links.terminal())
		if len(r.others.Rows) > 0 {
			out.WriteString(r.others.terminal() + "\n")
		}
		if r.year == 0 && a.TodayKnown() {
			if links, overloaded := a.todaySheet(); overloaded > 0 {
				links.Rows = firstOf(links.Rows[:overloaded], most)
				when := "normally" + strings.Join(only(a.ByMetrics(), " or when a "+failing(a.First())+" fails"), "")
				fmt.Fprintf(&out, "Overloaded %s: %s. The fullest:\n%s\n", when, text.Count(overloaded, "link"), links.terminal())
			}
		}
	}
	for _, rule := range rules {
		out.WriteString(table.Wrap(rule) + "\n")
	}
	return out.String(), err
}

// FailuresCSV returns every failure, today as year 0 and in each year.
func (a *Answer) FailuresCSV(ctx context.Context) ([]byte, error) {
	t := &table.Table{}
	t.Add("year", "link", "from", "to", "moved", "lost", "fullest_link", "fullest_utilization", "rule", "kind", "name", "own_traffic", "links_overloaded")
	err := a.EachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		rule := "fewest links with room"
		if a.ByMetrics() {
			rule = "shortest paths"
		} else if s.Protected() {
			rule = "backup"
		}
		for _, o := range outcomes {
			var fullest, utilization string
			if o.Fullest >= 0 {
				fullest, utilization = a.First().LinkName(o.Fullest), table.Datum(o.Utilization)
			}
			f, link := s.Failures[o.Failure], []any{"", "", ""}
			if f.Kind == 0 {
				link = names(a.First(), o.Failure)
			}
			row := slices.Concat([]any{year}, link, []any{o.Moved, o.Lost, fullest, utilization, rule, Kinds[f.Kind], f.Name, o.Own, o.Overloaded})
			t.Add(Cells(row, plain)...)
		}
	})
	return t.CSV(), err
}
