package answer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
	"example.com/brownfield/plan/internal/horizon"
)

// State returns the network in a year, from 1, or today for 0.
func (a *Answer) State(year int) (*failure.State, error) {
	first := a.Years[0].Routing()
	switch {
	case first == nil:
		return nil, errors.New("failures need demands to reroute, but this network has only link flows")
	case year < 0 || year > len(a.Years):
		return nil, fmt.Errorf("there is no year %d: give 0 for today, or 1 to %d", year, len(a.Years))
	case year == 0:
		return failure.Today(first, horizon.Scaled(first.Instance, 1/a.Growth), 1/a.Growth), nil
	}
	return failure.Of(a.Years[year-1]), nil
}

// ExistsToday reports whether any link has capacity before the plan.
func (a *Answer) ExistsToday() bool {
	return slices.ContainsFunc(a.First().Links, func(l network.Link) bool { return l.Owned() > 0 })
}

// StateName names a year, from 1, or today for 0.
func (a *Answer) StateName(year int) string {
	switch {
	case year == 0:
		return "Today"
	case a.Terms == nil:
		return "Planned"
	}
	return "Year " + strconv.Itoa(year)
}

// TodayAssumed says how today's state comes about.
func TodayAssumed(s *failure.State, amount func(float64) string) string {
	if !s.Placed {
		return "Today's traffic is on the planned routes, which fit the existing capacity."
	}
	assumed := "Today's routes are not known, so its traffic is placed site by site, the largest demand first, on paths of fewest links with room."
	if s.Unserved > 0 {
		assumed += fmt.Sprintf(" Of %s, %s finds no room that way, and is left out.", amount(s.Traffic), amount(s.Unserved))
	}
	return assumed
}

// FailuresText lists the worst so many failures, or all if that is zero, of
// today's network and of each year's.
func (a *Answer) FailuresText(ctx context.Context, most int) (string, error) {
	var out strings.Builder
	var rules []string
	unit, size := a.Scale()
	amount := func(v float64) string { return strings.TrimSpace(table.Amount(v/size) + " " + unit) }
	err := a.eachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		lossy := 0
		sheet := Sheet{Header: slices.Concat(nameHeader(a.First()), []string{"moved", "lost", "fullest link afterwards", "utilization"})}
		for _, o := range outcomes {
			if o.Lost > 0 {
				lossy++
			}
		}
		for _, o := range firstOf(failure.WorstFirst(outcomes), most) {
			fullest := []any{"none", ""}
			if o.Fullest >= 0 {
				fullest = []any{design.Ends(a.First(), o.Fullest), Share(o.Utilization)}
			}
			sheet.add(append(names(a.First(), o.Link), o.Moved/size, o.Lost/size), fullest...)
		}
		fmt.Fprintf(&out, "%s, with traffic of %s: %d of %s would lose some. The worst:\n%s\n",
			a.StateName(year), amount(s.Traffic), lossy, text.Count(len(outcomes), "single link failure"), sheet.terminal())
		if year == 0 {
			rules = append(rules, TodayAssumed(s, amount))
		}
		if rule := ruleFor(s); !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	})
	if !a.ExistsToday() {
		rules = append(rules, "No link has capacity today.")
	}
	for _, rule := range rules {
		out.WriteString(table.Wrap(rule) + "\n")
	}
	return out.String(), err
}

func ruleFor(s *failure.State) string {
	if s.Protected() {
		return "With protection: " + s.Rule()
	}
	return "Without protection: " + s.Rule()
}

// FailuresCSV returns every failure, today as year 0 and in each year.
func (a *Answer) FailuresCSV(ctx context.Context) ([]byte, error) {
	t := &table.Table{}
	t.Add("year", "link", "from", "to", "moved", "lost", "fullest_link", "fullest_utilization", "rule")
	err := a.eachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		rule := "fewest links with room"
		if s.Protected() {
			rule = "backup"
		}
		for _, o := range outcomes {
			var fullest, utilization string
			if o.Fullest >= 0 {
				fullest, utilization = a.First().LinkName(o.Fullest), table.Datum(o.Utilization)
			}
			row := Cells(append([]any{year}, names(a.First(), o.Link)...), exact)
			t.Add(append(row, plain(o.Moved), plain(o.Lost), fullest, utilization, rule)...)
		}
	})
	return t.CSV(), err
}

func (a *Answer) eachState(ctx context.Context, visit func(year int, s *failure.State, outcomes []failure.Outcome)) error {
	for year := range len(a.Years) + 1 {
		if year == 0 && !a.ExistsToday() {
			continue
		}
		s, err := a.State(year)
		if err != nil {
			return err
		}
		outcomes, err := s.Fail(ctx, 0, nil)
		if err != nil {
			return err
		}
		visit(year, s, outcomes)
	}
	return nil
}
