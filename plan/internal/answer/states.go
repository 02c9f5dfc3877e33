package answer

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
)

var errNoDemands = errors.New("this network has only link flows, and no demands to route")

// Kinds names the kinds of failure.
var Kinds = map[network.FailureKinds]string{0: "link", network.FailGroups: "risk group", network.FailNodes: "node"}

// Failures returns the [failure.List] of a routing problem.
func (a *Answer) Failures() []graph.Failure {
	a.listed.Do(a.listFailures)
	return a.failures
}

// FailureName says what fails, or is "none" for -1. A link's failure has the link's number.
func (a *Answer) FailureName(n int) string {
	if n < 0 {
		return "none"
	}
	a.listed.Do(a.listFailures)
	return a.names[n]
}

func (a *Answer) listFailures() {
	in, parallel := a.Years[0].Routing().Instance, map[string]int{}
	for i, l := range in.Links {
		if parallel[design.Ends(in, i)]++; in.Direction != network.Directed {
			parallel[in.Nodes[l.To].Name+" – "+in.Nodes[l.From].Name]++
		}
	}
	a.failures = failure.List(in)
	for n, f := range a.failures {
		name := Kinds[f.Kind] + " " + f.Name
		if f.Kind == 0 {
			name = design.Ends(in, n)
		}
		if f.Kind == 0 && a.ByMetrics() && parallel[name] > 1 { // such links share their traffic, so one is often the other's worst failure
			name += " (" + in.LinkName(n) + ")"
		}
		a.names = append(a.names, name)
	}
}

// State returns the network in a year, from 1, or today for 0.
func (a *Answer) State(year int) (*failure.State, error) {
	switch {
	case a.Years[0].Routing() == nil:
		return nil, errors.New("failures need demands to reroute, but this network has only link flows")
	case year < 0 || year > len(a.Years):
		return nil, fmt.Errorf("there is no year %d: give 0 for today, or 1 to %d", year, len(a.Years))
	case year == 0:
		return a.Today(), nil
	}
	return failure.Of(a.Years[year-1], &a.Memory), nil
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

// EachState tries every failure, today if anything exists, and in each year.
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
