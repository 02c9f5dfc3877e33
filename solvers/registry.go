package solvers

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"example.com/brownfield/network"
)

// Definition describes a solver to the registry.
type Definition struct {
	Name    string // letters, digits and _ . + -
	Problem network.Problem
	Summary string
	Solver  Solver
	Params  []Param

	// Only restricts the solver to convex or to concave costs, linear ones
	// included. The zero value restricts nothing.
	Only network.Shape
	// Features are the parts of the planning model that the solver handles. It
	// is refused an instance with any other. If zero, a built-in solver handles
	// none, and any other solver is tried on all, with the checker as the judge.
	Features network.Features
	// Revision identifies the solver's code: a comparison reruns the solver
	// when it changes. If empty, any change to the program counts.
	Revision string
}

// Param is a setting that a spec can give, as in lm:case=5.
type Param struct {
	Name, Default, Help string

	Choices  []string // the allowed words; if empty, the value is a number
	Min, Max float64  // the allowed range of a number; both zero allows any
	Integer  bool
	// Budget marks an amount of work that, if above zero, takes the place of a
	// time limit. A solver that has such a parameter may never stop by itself.
	Budget bool
}

var (
	registryLock sync.Mutex
	registry     []Definition
	validName    = regexp.MustCompile(`^[\pL\pN][\pL\pN_.+-]*$`)
)

// Register makes a solver available to [Parse], and so to every command. Call
// it from init or main. It panics on an incomplete definition or a taken name.
func Register(d Definition) {
	if !validName.MatchString(d.Name) || d.Solver == nil || !slices.Contains([]network.Problem{network.CA, network.VPR, network.CD}, d.Problem) {
		panic(fmt.Sprintf("solvers: definition %q needs a plain name, a problem and a solver", d.Name))
	}
	registryLock.Lock()
	defer registryLock.Unlock()
	if slices.ContainsFunc(registry, func(r Definition) bool { return r.Name == d.Name && r.Problem == d.Problem }) {
		panic(fmt.Sprintf("solvers: %s already has a solver named %q", d.Problem, d.Name))
	}
	registry = append(registry, d)
}

// List returns the registered solvers, by problem and then in the order of registration.
func List() []Definition {
	registryLock.Lock()
	defer registryLock.Unlock()
	return slices.SortedStableFunc(slices.Values(registry), func(a, b Definition) int { return cmp.Compare(a.Problem, b.Problem) })
}
