package sndlib

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// solutionBuilder maps the records of a solution, in either syntax, to the instance.
type solutionBuilder struct {
	Problem
	linkIDs     []string
	demandIDs   []string
	linkIndex   map[string]int
	demandIndex map[string]int

	configurations map[int][]moduleCount // by link
	working        [][]network.Flow      // by demand
	backup         [][]network.Flow
}

func newSolutionBuilder(p Problem) *solutionBuilder {
	b := &solutionBuilder{
		Problem:        p,
		linkIDs:        p.linkIDs(),
		demandIDs:      p.demandIDs(),
		configurations: map[int][]moduleCount{},
		working:        make([][]network.Flow, len(p.Demands)),
		backup:         make([][]network.Flow, len(p.Demands)),
	}
	b.linkIndex, b.demandIndex = eitherSpelling(b.linkIDs, "L"), eitherSpelling(b.demandIDs, "D")
	return b
}

func (b *solutionBuilder) link(id string) (int, error) {
	i, known := b.linkIndex[id]
	if !known {
		return 0, fmt.Errorf("unknown link %.80q%s", id, text.Suggest(id, b.linkIDs))
	}
	return i, nil
}

func (b *solutionBuilder) configure(id string, words []string) error {
	i, err := b.link(id)
	if err != nil {
		return err
	}
	v, err := numbers(words...)
	switch _, twice := b.configurations[i]; {
	case err != nil:
		return fmt.Errorf("link %.80q: %w", id, err)
	case len(v)%2 != 0:
		return fmt.Errorf("link %.80q: want a count after each capacity", id)
	case twice:
		return fmt.Errorf("link %.80q is configured twice", id)
	}
	list := make([]moduleCount, len(v)/2)
	for m := range list {
		list[m] = moduleCount{v[2*m] * b.scale(), v[2*m+1]}
	}
	b.configurations[i] = list
	return nil
}

func (b *solutionBuilder) route(state, id, value string, links []string) error {
	k, known := b.demandIndex[id]
	if !known {
		return fmt.Errorf("unknown demand %.80q%s", id, text.Suggest(id, b.demandIDs))
	}
	v, err := numbers(value)
	route := make([]int, len(links))
	for step := 0; step < len(links) && err == nil; step++ {
		route[step], err = b.link(links[step])
	}
	if err != nil {
		return fmt.Errorf("demand %.80q: %w", id, err)
	}
	if from := b.Demands[k].From; len(route) > 1 && b.Links[route[0]].From != from && b.Links[route[0]].To != from {
		slices.Reverse(route) // an undirected path may be listed from either end
	}
	flow := network.Flow{Bandwidth: v[0] * b.routingUnit(k), Route: route}
	switch {
	case flow.Bandwidth == 0:
	case state == normalState:
		b.working[k] = append(b.working[k], flow)
	case state == backupState:
		b.backup[k] = append(b.backup[k], flow)
	default:
		return fmt.Errorf("routings for the state %.40q: a backup that depends on the failure is not supported, only %s", state, backupState)
	}
	return nil
}

func (b *solutionBuilder) finish() (*network.Solution, error) {
	sol := &network.Solution{Cost: math.NaN()}
	var err error
	if b.Routing == network.Split {
		sol.Flows = b.splitFlows()
	} else {
		sol.Routes, err = b.singlePaths(normalState, b.working)
	}
	hasBackups := slices.ContainsFunc(b.backup, func(flows []network.Flow) bool { return len(flows) > 0 })
	switch {
	case err != nil:
	case b.Protection != network.Unprotected:
		sol.Backups, err = b.singlePaths(backupState, b.backup)
	case hasBackups:
		err = errors.New("the solution has backups, but the instance asks for no protection: give its --model")
	}
	if err == nil && len(b.configurations) > 0 {
		err = b.purchase(sol)
	}
	if err != nil {
		return nil, err
	}
	return sol, nil
}

func total(flows []network.Flow) (sum float64) {
	for _, f := range flows {
		sum += f.Bandwidth
	}
	return sum
}

// splitFlows scales down the flows of a demand that exceed it, as SNDlib allows.
func (b *solutionBuilder) splitFlows() [][]network.Flow {
	for k, flows := range b.working {
		wanted, routed := b.Demands[k].Bandwidth, total(flows)
		if routed <= wanted {
			continue
		}
		for f := range flows {
			flows[f].Bandwidth *= wanted / routed
		}
	}
	return b.working
}

func (b *solutionBuilder) singlePaths(state string, all [][]network.Flow) ([][]int, error) {
	routes := make([][]int, len(all))
	for k, flows := range all {
		d, id := b.Demands[k], b.demandIDs[k]
		routes[k] = []int{}
		switch routed := total(flows); {
		case len(flows) == 0 && (d.Bandwidth == 0 || d.From == d.To):
		case len(flows) == 0:
			return nil, fmt.Errorf("demand %.80q has no path in ROUTINGS %s", id, state)
		case slices.ContainsFunc(flows, func(f network.Flow) bool { return !slices.Equal(f.Route, flows[0].Route) }):
			return nil, fmt.Errorf("demand %.80q has %d paths in ROUTINGS %s, but the instance routes each demand on a single path", id, len(flows), state)
		case routed < d.Bandwidth && !same(routed, d.Bandwidth):
			return nil, fmt.Errorf("demand %.80q has a flow of %.12g in ROUTINGS %s, but its bandwidth is %.12g", id, routed, state, d.Bandwidth)
		default:
			routes[k] = flows[0].Route
		}
	}
	return routes, nil
}

// purchase fills in the modules that are bought. A link that is not listed buys none.
func (b *solutionBuilder) purchase(sol *network.Solution) error {
	if b.Features()&network.FeatureModules != 0 {
		sol.Modules = make([][]int, len(b.Links))
	}
	for i := range b.Links {
		if !b.Links[i].Modular() {
			continue
		}
		counts, err := bought(b.Links[i].Equipment, b.configurations[i], b.scale())
		if err != nil {
			return fmt.Errorf("link %.80q: %w", b.linkIDs[i], err)
		}
		sol.Modules[i] = counts
	}
	return b.checkContinuous(sol)
}

// bought returns the counts of a link's modules in a list that has its installed capacity as one more.
func bought(e *network.Equipment, list []moduleCount, scale float64) ([]int, error) {
	counts, installed := make([]int, len(e.Modules)), e.Installed
	for _, c := range list {
		if c.count >= 1 && installed > 0 && same(c.capacity, installed) {
			c.count--
			installed = 0
		}
		cheapest := -1
		for m, module := range e.Modules {
			if same(module.Capacity, c.capacity) && (cheapest < 0 || module.Cost < e.Modules[cheapest].Cost) {
				cheapest = m
			}
		}
		switch whole := math.Round(c.count); {
		case c.count == 0 || c.capacity == 0:
		case cheapest < 0:
			return nil, fmt.Errorf("it has no module of capacity %.12g", c.capacity/scale)
		case !same(c.count, whole) || whole > math.MaxInt32:
			return nil, fmt.Errorf("%.12g is not a whole number of modules", c.count)
		default:
			counts[cheapest] += int(whole)
		}
	}
	return counts, nil
}

// checkContinuous tests the capacity of the links without modules, which a solution has no place for.
func (b *solutionBuilder) checkContinuous(sol *network.Solution) error {
	design, infeasible := network.Audit(b.Instance, sol)
	if infeasible != nil {
		return nil // whoever checks the solution is told why
	}
	for i := range b.Links {
		stated := 0.0
		for _, c := range b.configurations[i] {
			stated += c.capacity * c.count
		}
		stated = max(stated, b.Links[i].Owned())
		if needed := design.Needed(b.Instance, i); !b.Links[i].Modular() && needed > stated && !same(needed, stated) {
			return fmt.Errorf("infeasible design: link %.80q needs capacity %.12g, but has %.12g", b.linkIDs[i], needed, stated)
		}
	}
	return nil
}
