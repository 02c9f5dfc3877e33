package native

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

type jsonFlow struct {
	Bandwidth float64 `json:"bandwidth"`
	Route     []int   `json:"route"`
}

// WriteSolution writes a solution, in the first version that can hold it.
func WriteSolution(w io.Writer, s *network.Solution) error {
	j := newJSONWriter(w, s.Modules != nil || s.Backups != nil || s.Flows != nil || s.Constant != 0, s.Metrics != nil)
	j.member("solver", s.Solver, true)
	j.member("status", s.Status, true)
	j.member("cost", s.Cost, !math.IsNaN(s.Cost))
	j.member("lower_bound", s.LowerBound, true)
	j.member("constant", s.Constant, s.Constant != 0)
	j.member("seconds", s.Seconds, true)
	j.member("capacities", s.Capacities, true)
	j.member("modules", s.Modules, s.Modules != nil)
	j.member("metrics", s.Metrics, s.Metrics != nil)
	j.member("routes", s.Routes, s.Routes != nil)
	j.member("backups", s.Backups, s.Backups != nil)
	if s.Flows != nil {
		j.list("flows", len(s.Flows), func(k int) any {
			flows := make([]jsonFlow, len(s.Flows[k]))
			for i, f := range s.Flows[k] {
				flows[i] = jsonFlow(f)
			}
			return flows
		})
	}
	return j.finish()
}

// ReadSolution reads a solution. Only capacities, routes, flows or metrics are required;
// the cost is NaN if the file states none.
func ReadSolution(t *source.Text) (*network.Solution, error) {
	version, err := versionOf(jsonscan.Peek(t, "format"))
	if err != nil {
		return nil, err
	}
	s, sol := jsonscan.New(t), &network.Solution{Cost: math.NaN()}
	known := fields{
		optional("format", s.Skip), optional("solver", &sol.Solver), optional("status", (*string)(&sol.Status)), optional("cost", &sol.Cost),
		optional("lower_bound", &sol.LowerBound), optional("seconds", &sol.Seconds), optional("capacities", s.Numbers(&sol.Capacities, "capacities", limit.Links)),
		optional("routes", jsonscan.List(s, &sol.Routes, "routes", limit.Demands, route(s))),
	}
	if version > 1 {
		known = append(append(known, laterLists(s, sol)[:version+1]...), optional("constant", &sol.Constant))
	}
	switch err := s.Document(func() error { return s.Object(func(key string) error { return solutionMember(s, key, known, sol) }) }); {
	case err != nil:
		return nil, err
	case sol.Capacities == nil && sol.Routes == nil && sol.Flows == nil && sol.Metrics == nil:
		return nil, errors.New("the solution has neither capacities nor routes nor flows nor metrics")
	case sol.Status != "" && sol.Status != network.Optimal && sol.Status != network.Feasible:
		return nil, fmt.Errorf("status is %.40q, want %q or %q", sol.Status, network.Optimal, network.Feasible)
	case version < 3 && (sol.Routes != nil || sol.Flows != nil):
		sol.Metrics = nil // the solver's own, such as its counts of iterations
	}
	return sol, nil
}

// solutionMember lets a solver add fields of its own, but a misspelt one would go unchecked. In a file that
// does not claim a later version, that version's lists are the solver's own if they have another shape.
func solutionMember(s jsonscan.Scanner, key string, known fields, sol *network.Solution) error {
	isKey := func(f jsonscan.Field) bool { return f.Key == key }
	switch i, list := slices.IndexFunc(known, isKey), slices.IndexFunc(laterLists(s, sol), isKey); {
	case s.PeekKind() == 'n': // null is how many languages write "not given"
	case i >= 0:
		return s.Into(known[i].Into)
	case list >= 0:
		value, err := s.ReadValue()
		trial, inner := *sol, jsonscan.New(source.FromBytes(value))
		if inner.Into(laterLists(inner, &trial)[list].Into) == nil {
			*sol = trial
		}
		return err
	case jsonscan.Suggest(key, known) != "" && !strings.HasPrefix(key, "const"): // "constraints" is no slip
		return fmt.Errorf("unknown field %.60q%s", key, jsonscan.Suggest(key, known))
	}
	return s.Skip()
}

// laterLists returns the three lists that the second version adds, and that of the third.
func laterLists(s jsonscan.Scanner, sol *network.Solution) fields {
	flow := func() (f network.Flow, err error) {
		err = s.Fields(required("bandwidth", &f.Bandwidth), required("route", func() (err error) { f.Route, err = route(s)(); return err }))
		return f, err
	}
	count := func() (int, error) { return s.Whole("a whole number of modules") }
	return fields{
		optional("modules", jsonscan.List(s, &sol.Modules, "lists of modules", limit.Links, listOf(s, "modules", limit.Modules, count))),
		optional("backups", jsonscan.List(s, &sol.Backups, "backups", limit.Demands, route(s))),
		optional("flows", jsonscan.List(s, &sol.Flows, "lists of flows", limit.Demands, listOf(s, "flows of a demand", limit.Links, flow))),
		optional("metrics", jsonscan.List(s, &sol.Metrics, "metrics", limit.Links, func() (int, error) { return s.Whole("a whole metric") })),
	}
}

func route(s jsonscan.Scanner) func() ([]int, error) {
	return listOf(s, "links in a route", limit.Links, func() (int, error) { return s.Whole("a link index") })
}

// listOf returns the reader of a list that is an element of another.
func listOf[T any](s jsonscan.Scanner, what string, most int, element func() (T, error)) func() ([]T, error) {
	return func() (all []T, err error) {
		err = jsonscan.List(s, &all, what, most, element)()
		return all, err
	}
}
