package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

const (
	// agreement is the relative precision of the peers' and the references' optima.
	agreement = 1e-6
	// startUpTrials is how often a peer solves a network of one link. The least time is its start-up.
	startUpTrials = 10
	// shortestTime, in seconds, keeps a time above zero once the start-up is taken from it.
	shortestTime = 1e-5
)

type entrant struct {
	name    string
	spec    *solvers.Spec
	startUp float64
}

// field is exact, and then the peers that are installed.
type field []entrant

// race is the field's runs on one problem.
type race struct {
	problem
	seconds []float64 // the limit, for a run that proved nothing
	proven  []bool
}

func newField() (field, error) {
	exact, err := solvers.Parse(network.VPR, "exact")
	if err != nil {
		return nil, err
	}
	f := field{{name: "exact", spec: exact}}
	for _, name := range []string{"cbc", "highs"} {
		if _, err := exec.LookPath(name); err != nil {
			log.Printf("%s is not on the PATH, and is left out", name)
			continue
		}
		peer := entrant{name: name}
		if peer.spec, err = solvers.Parse(network.VPR, "milp:program="+name); err != nil {
			return nil, err
		}
		if peer.startUp, err = startUp(peer.spec); err != nil {
			return nil, err
		}
		f = append(f, peer)
	}
	if len(f) == 1 {
		return nil, errors.New("there is no peer: install one, as with apt-get install coinor-cbc")
	}
	return f, nil
}

func startUp(spec *solvers.Spec) (float64, error) {
	in, err := gen.New(network.VPR, gen.Options{Nodes: 2, Cost: "convex"})
	if err != nil {
		return 0, err
	}
	least := math.Inf(1)
	for range startUpTrials {
		sol, err := spec.Run(context.Background(), in, solvers.Options{})
		if err != nil {
			return 0, err
		}
		least = min(least, sol.Seconds)
	}
	return least, nil
}

// race runs everyone on one core, and fails if a design is cheaper than a bound or an optimum.
func (f field) race(p problem) (race, error) {
	r := race{problem: p}
	bound, cost := 0.0, math.Inf(1)
	if p.optimum != nil {
		bound, cost = *p.optimum, *p.optimum
	}
	for _, e := range f {
		sol, err := e.spec.Run(context.Background(), p.in, solvers.Options{Seed: 1, TimeLimit: *limit, Workers: 1})
		if errors.Is(err, network.ErrNotFound) {
			sol = &network.Solution{Cost: math.Inf(1)}
		} else if err != nil {
			return r, fmt.Errorf("%s: %w", e.name, err)
		}
		bound, cost = max(bound, sol.LowerBound), min(cost, sol.Cost)
		if bound > cost*(1+agreement) {
			return r, fmt.Errorf("after %s, the bound %.10g is above the cost %.10g", e.name, bound, cost)
		}
		seconds := limit.Seconds()
		if sol.Status == network.Optimal {
			seconds = max(sol.Seconds-e.startUp, shortestTime)
		}
		r.seconds = append(r.seconds, seconds)
		r.proven = append(r.proven, sol.Status == network.Optimal)
	}
	return r, nil
}

// ratio is the faster peer's time over ours.
func (r race) ratio() float64 { return slices.Min(r.seconds[1:]) / r.seconds[0] }

func (f field) describe(r race) string {
	var parts []string
	for i, e := range f {
		if r.proven[i] {
			parts = append(parts, fmt.Sprintf("%s %s ms", e.name, table.Milliseconds(r.seconds[i])))
		} else {
			parts = append(parts, e.name+" has no proof")
		}
	}
	return r.name + ": " + strings.Join(parts, ", ")
}

func (f field) report(title string, races []race) string {
	t := &table.Table{Caption: fmt.Sprintf("%s Times are geometric means in ms, on one core and without the peers' start-up. "+
		"A run that proves nothing counts with the limit of %v.", title, *limit)}
	header := []string{"instances", "count"}
	for _, e := range f {
		header = append(header, e.name, "proven")
	}
	t.Add(append(header, "faster peer ÷ exact", "least ratio")...)
	var order, wins []string
	groups := map[string][]race{}
	for _, r := range races {
		if groups[r.group] == nil {
			order = append(order, r.group)
		}
		groups[r.group] = append(groups[r.group], r)
		if r.ratio() < 1 {
			wins = append(wins, "- "+f.describe(r)+"\n")
		}
	}
	for _, group := range order {
		t.Add(f.row(group, groups[group])...)
	}
	t.Add(f.row("all", races)...)
	return fmt.Sprintf("%s\nA peer wins in %d of %d cases.\n%s", t.Markdown(), len(wins), len(races), strings.Join(wins, ""))
}

func (f field) row(name string, races []race) []string {
	cells := []string{name, strconv.Itoa(len(races))}
	var means []float64
	for i := range f {
		var times []float64
		proven := 0
		for _, r := range races {
			times = append(times, r.seconds[i])
			if r.proven[i] {
				proven++
			}
		}
		means = append(means, stat.GeometricMean(times, nil))
		cells = append(cells, table.Milliseconds(means[i]), strconv.Itoa(proven))
	}
	least := math.Inf(1)
	for _, r := range races {
		least = min(least, r.ratio())
	}
	return append(cells, table.Fixed(slices.Min(means[1:])/means[0], 1), table.Fixed(least, 1))
}
