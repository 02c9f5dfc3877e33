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
	"example.com/brownfield/plan/internal/failure"
)

// State returns the network in a year, from 1, or today for 0.
func (a *Answer) State(year int) (*failure.State, error) {
	switch {
	case a.Years[0].Routing() == nil:
		return nil, errors.New("failures need demands to reroute, but this network has only link flows")
	case year < 0 || year > len(a.Years):
		return nil, fmt.Errorf("there is no year %d: give 0 for today, or 1 to %d", year, len(a.Years))
	case year == 0:
		return a.Today, nil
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
	case year == 0 && a.Undated:
		return "Existing"
	case year == 0:
		return "Today"
	case a.Terms == nil:
		return "Planned"
	}
	return "Year " + strconv.Itoa(year)
}

// TodayAssumed says how the state of the existing network comes about.
func (a *Answer) TodayAssumed(amount func(float64) string) string {
	assumed := "The existing network's routes are not known, so its traffic is placed on paths with room, without backups."
	if a.TodayRoutes != nil {
		assumed = "The existing network is an assumed design for the traffic before growth, which takes that design's routes, without backups."
	}
	switch {
	case a.Undated:
		assumed += " That is the design's own traffic, which may be a forecast."
	case a.Growth == 1:
		assumed += " No growth is given, so the input's traffic is taken for today's."
	}
	if s := a.Today; s.Unserved > 0 {
		assumed += fmt.Sprintf(" Of %s, no room was found for %s, which counts as lost in every failure.", amount(s.Traffic), amount(s.Unserved))
	}
	return assumed
}

// failureReport is what the failures do, today and in each year.
type failureReport struct {
	verdicts []Assumption // a sentence for each state
	sheets   []Sheet      // its failures, the worst first
	rules    []string
}

func (a *Answer) failureReport(ctx context.Context) (r failureReport, err error) {
	unit, size := a.Scale()
	amount := func(v float64) string { return strings.TrimSpace(table.Amount(v/size) + " " + unit) }
	err = a.EachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		lossy := 0
		sheet := Sheet{Header: slices.Concat(nameHeader(a.First()), []string{"moved", "lost", "fullest link afterwards", "utilization"})}
		for _, o := range failure.WorstFirst(outcomes) {
			if o.Lost > 0 {
				lossy++
			}
			sheet.add(names(a.First(), o.Link), o.Moved/size, o.Lost/size, linkOrNone(a.First(), o.Fullest), Share(o.Utilization))
		}
		verdict := fmt.Sprintf("with traffic of %s: %d of %s would lose some", amount(s.Traffic), lossy, text.Count(len(outcomes), "single link failure"))
		if s.Unserved > 0 {
			verdict += ", since no room was found for " + amount(s.Unserved) + " even without one"
		}
		r.verdicts, r.sheets = append(r.verdicts, Assumption{a.StateName(year), verdict + "."}), append(r.sheets, sheet)
		if year == 0 {
			r.rules = append(r.rules, a.TodayAssumed(amount))
		}
		if rule := ruleFor(s); !slices.Contains(r.rules, rule) {
			r.rules = append(r.rules, rule)
		}
	})
	if !a.ExistsToday() {
		r.rules = append(r.rules, "No link has capacity before the plan.")
	}
	return r, err
}

// FailuresText lists the worst so many failures, or all if that is zero, of
// today's network and of each year's.
func (a *Answer) FailuresText(ctx context.Context, most int) (string, error) {
	var out strings.Builder
	r, err := a.failureReport(ctx)
	for n, sheet := range r.sheets {
		sheet.Rows = firstOf(sheet.Rows, most)
		fmt.Fprintf(&out, "%s, %s The worst:\n%s\n", r.verdicts[n].Topic, r.verdicts[n].Text, sheet.terminal())
	}
	for _, rule := range r.rules {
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
	err := a.EachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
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

// EachState fails every link, today if anything exists, and in each year.
func (a *Answer) EachState(ctx context.Context, visit func(year int, s *failure.State, outcomes []failure.Outcome)) error {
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
