package native

import (
	"errors"
	"fmt"
	"io"
	"math"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// WriteSolution writes a solution in the project's own format.
func WriteSolution(w io.Writer, s *network.Solution) error {
	j := newJSONWriter(w)
	j.member("solver", s.Solver)
	j.member("status", s.Status)
	if !math.IsNaN(s.Cost) {
		j.member("cost", s.Cost)
	}
	j.member("lower_bound", s.LowerBound)
	j.member("seconds", s.Seconds)
	j.member("capacities", s.Capacities)
	if s.Routes != nil {
		j.member("routes", s.Routes)
	}
	return j.finish()
}

var solutionFields = []string{"format", "solver", "status", "cost", "lower_bound", "seconds", "capacities", "routes"}

// ReadSolution reads a solution. Only capacities or routes are required; the
// cost is NaN if the file states none. Errors start with name.
func ReadSolution(name string, r io.Reader) (*network.Solution, error) {
	s, err := readSolution(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

func readSolution(r io.Reader) (*network.Solution, error) {
	data, err := source.Load(r, "", func(string, ...any) {})
	if err != nil {
		return nil, err
	}
	if format, ok := jsonscan.Peek(data, "format")["format"]; ok {
		if err := checkVersion(format); err != nil {
			return nil, err
		}
	}
	sol, scan := &network.Solution{Cost: math.NaN()}, jsonscan.New(data)
	err = scan.Document(func() error {
		return scan.Object(func(key string) error { return solutionMember(scan, key, sol) })
	})
	switch {
	case err != nil:
		return nil, err
	case sol.Capacities == nil && sol.Routes == nil:
		return nil, errors.New("the solution has neither capacities nor routes")
	case sol.Status != "" && sol.Status != network.Optimal && sol.Status != network.Feasible:
		return nil, fmt.Errorf("status is %.40q, want %q or %q", sol.Status, network.Optimal, network.Feasible)
	}
	return sol, nil
}

func solutionMember(s jsonscan.Scanner, key string, sol *network.Solution) (err error) {
	if s.PeekKind() == 'n' { // null is how many languages write "not given"
		return s.Skip()
	}
	switch key {
	case "solver":
		sol.Solver, err = s.Text()
	case "status":
		var status string
		status, err = s.Text()
		sol.Status = network.Status(status)
	case "cost":
		sol.Cost, err = s.Number()
	case "lower_bound":
		sol.LowerBound, err = s.Number()
	case "seconds":
		sol.Seconds, err = s.Number()
	case "capacities":
		sol.Capacities, err = s.Numbers("capacities", limit.Links)
	case "routes":
		sol.Routes = [][]int{}
		err = s.Array("routes", limit.Demands, func() error {
			links, err := route(s)
			sol.Routes = append(sol.Routes, links)
			return err
		})
	default: // a solver may add fields of its own, but a misspelt one would go unchecked
		if key != "format" && text.Suggest(key, solutionFields) != "" {
			return jsonscan.UnknownField(key, solutionFields)
		}
		err = s.Skip()
	}
	return err
}

func route(s jsonscan.Scanner) ([]int, error) {
	route := []int{}
	err := s.Array("links in a route", limit.Links, func() error {
		v, err := s.Number()
		if err == nil && (v != math.Trunc(v) || math.Abs(v) > math.MaxInt32) {
			err = fmt.Errorf("%g is not a link index", v)
		}
		route = append(route, int(v))
		return err
	})
	return route, err
}
