package native

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"example.com/brownfield/internal/text"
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
	j := newJSONWriter(w, s.Modules != nil || s.Backups != nil || s.Flows != nil || s.Constant != 0)
	j.member("solver", s.Solver)
	j.member("status", s.Status)
	if !math.IsNaN(s.Cost) {
		j.member("cost", s.Cost)
	}
	j.member("lower_bound", s.LowerBound)
	if s.Constant != 0 {
		j.member("constant", s.Constant)
	}
	j.member("seconds", s.Seconds)
	j.member("capacities", s.Capacities)
	if s.Modules != nil {
		j.member("modules", s.Modules)
	}
	if s.Routes != nil {
		j.member("routes", s.Routes)
	}
	if s.Backups != nil {
		j.member("backups", s.Backups)
	}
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

var (
	solutionFields = []string{"format", "solver", "status", "cost", "lower_bound", "seconds", "capacities", "routes"}
	planningLists  = []string{"modules", "backups", "flows"}
	flowFields     = []string{"bandwidth", "route"}
)

// solutionReader reads the members of a solution.
type solutionReader struct {
	jsonscan.Scanner
	sol      *network.Solution
	planning bool // the file says that it is of the second version
}

// ReadSolution reads a solution. Only capacities, routes or flows are required;
// the cost is NaN if the file states none.
func ReadSolution(t *source.Text) (*network.Solution, error) {
	format, stated := jsonscan.Peek(t, "format")["format"]
	if stated {
		if err := checkVersion(format); err != nil {
			return nil, err
		}
	}
	sol := &network.Solution{Cost: math.NaN()}
	r := solutionReader{jsonscan.New(t), sol, format == version2}
	err := r.Document(func() error { return r.Object(r.member) })
	switch {
	case err != nil:
		return nil, err
	case sol.Capacities == nil && sol.Routes == nil && sol.Flows == nil:
		return nil, errors.New("the solution has neither capacities nor routes nor flows")
	case sol.Status != "" && sol.Status != network.Optimal && sol.Status != network.Feasible:
		return nil, fmt.Errorf("status is %.40q, want %q or %q", sol.Status, network.Optimal, network.Feasible)
	}
	return sol, nil
}

func (r solutionReader) member(key string) (err error) {
	if r.PeekKind() == 'n' { // null is how many languages write "not given"
		return r.Skip()
	}
	switch sol := r.sol; key {
	case "solver":
		sol.Solver, err = r.Text()
	case "status":
		var status string
		status, err = r.Text()
		sol.Status = network.Status(status)
	case "cost":
		sol.Cost, err = r.Number()
	case "lower_bound":
		sol.LowerBound, err = r.Number()
	case "seconds":
		sol.Seconds, err = r.Number()
	case "capacities":
		sol.Capacities, err = r.Numbers("capacities", limit.Links)
	case "routes":
		sol.Routes, err = list(r.Scanner, "routes", limit.Demands, r.route)
	default:
		err = r.otherMember(key)
	}
	return err
}

// otherMember reads what the second version adds. A solver may add fields of
// its own, but a misspelt one would go unchecked.
func (r solutionReader) otherMember(key string) (err error) {
	known := solutionFields
	if r.planning {
		known = slices.Concat(solutionFields, planningLists)
	}
	switch isList := slices.Contains(planningLists, key); {
	case isList && r.planning:
		return r.planningList(key)
	case isList:
		return r.planningListIfItFits(key)
	case key == "constant" && r.planning:
		r.sol.Constant, err = r.Number()
		return err
	case key != "format" && text.Suggest(key, known) != "":
		return &jsonscan.UnknownFieldError{Key: key, Known: known}
	}
	return r.Skip()
}

// planningListIfItFits serves a file that does not claim the second version:
// there a field of another shape is the solver's own.
func (r solutionReader) planningListIfItFits(key string) error {
	value, err := r.ReadValue()
	if err != nil {
		return err
	}
	trial := *r.sol
	if (solutionReader{Scanner: jsonscan.New(source.FromBytes(value)), sol: &trial}).planningList(key) == nil {
		*r.sol = trial
	}
	return nil
}

func (r solutionReader) planningList(key string) (err error) {
	switch key {
	case "modules":
		r.sol.Modules, err = list(r.Scanner, "lists of modules", limit.Links, r.counts)
	case "backups":
		r.sol.Backups, err = list(r.Scanner, "backups", limit.Demands, r.route)
	case "flows":
		r.sol.Flows, err = list(r.Scanner, "lists of flows", limit.Demands, func() ([]network.Flow, error) {
			return list(r.Scanner, "flows of a demand", limit.Links, r.flow)
		})
	}
	return err
}

func (r solutionReader) flow() (f network.Flow, err error) {
	err = r.Fields(flowFields, len(flowFields), func(key string) (err error) {
		if key == "route" {
			f.Route, err = r.route()
		} else {
			f.Bandwidth, err = r.Number()
		}
		return err
	})
	return f, err
}

func (r solutionReader) route() ([]int, error) {
	return list(r.Scanner, "links in a route", limit.Links, func() (int, error) { return r.Whole("a link index") })
}

func (r solutionReader) counts() ([]int, error) {
	return list(r.Scanner, "modules", limit.Modules, func() (int, error) { return r.Whole("a whole number of modules") })
}

// list reads an array. An empty one is not nil.
func list[T any](s jsonscan.Scanner, what string, most int, element func() (T, error)) ([]T, error) {
	all := []T{}
	err := s.Array(what, most, func() error {
		v, err := element()
		all = append(all, v)
		return err
	})
	return all, err
}
