package sndlib

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/network"
)

// WriteSolution checks a solution, and writes it in the native format. SNDlib's
// own reader wants every link listed, and every path on a line of its own.
func (p Problem) WriteSolution(w io.Writer, sol *network.Solution) error {
	if p.Problem != network.VPR {
		return errors.New("only a routing can be written as an SNDlib solution")
	}
	if p.Routing == network.IGP {
		return errors.New("an SNDlib solution lists paths, and under IGP routing a design has metrics in their place")
	}
	design, err := network.Audit(p.Instance, sol)
	if err != nil {
		return fmt.Errorf("infeasible design: %w", err)
	}
	out := solutionWriter{Writer: bufio.NewWriter(w), p: p, links: spelled(p.linkIDs(), "L")}
	out.printf("?SNDlib native format; type: solution; version: 1.0\n# cost %.12g\n", design.Cost)
	if caveat := cmp.Or(published.Unprotectable(p.Instance), published.Difference(p.Instance, p.Model)); caveat != "" {
		out.printf("# %s\n", caveat)
	}
	out.printf("\nLINK-CONFIGURATIONS (\n")
	for i, id := range out.links {
		out.printf("  %s (", id)
		for _, c := range p.configuration(design, i) {
			out.printf(" %s %s", decimal(tidy(c.capacity/p.scale())), decimal(c.count))
		}
		out.printf(" )\n")
	}
	out.printf(")\n")
	if len(sol.Flows) > 0 {
		out.routings(normalState, sol.Flows)
	} else {
		out.routings(normalState, p.wholeFlows(sol.Routes))
	}
	if p.Protection != network.Unprotected {
		out.routings(backupState, p.wholeFlows(sol.Backups))
	}
	return out.Flush()
}

// decimal writes no exponent, which SNDlib cannot parse.
func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// tidy removes the last digit's noise that a change of unit leaves.
func tidy(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64) // it was a number before
	return rounded
}

// moduleCount is so many modules of one capacity.
type moduleCount struct{ capacity, count float64 }

// configuration lists what a link has, its installed capacity first. No capacity may occur twice.
func (p Problem) configuration(design *network.Design, i int) (list []moduleCount) {
	add := func(capacity, count float64) {
		at := slices.IndexFunc(list, func(c moduleCount) bool { return c.capacity == capacity })
		if at >= 0 {
			list[at].count += count
		} else if capacity > 0 && count > 0 {
			list = append(list, moduleCount{capacity, count})
		}
	}
	l := &p.Links[i]
	add(l.Owned(), 1)
	if l.Modular() {
		for m, count := range design.Modules[i] {
			add(l.Equipment.Modules[m].Capacity, float64(count))
		}
		return list
	}
	size := p.scale()
	if len(p.ModuleSizes) == len(p.Links) {
		size = cmp.Or(p.ModuleSizes[i], size)
	}
	add(size, (design.Capacities[i]-l.Owned())/size)
	return list
}

func (p Problem) wholeFlows(routes [][]int) [][]network.Flow {
	flows := make([][]network.Flow, len(routes))
	for k, route := range routes {
		flows[k] = []network.Flow{{Bandwidth: p.Demands[k].Bandwidth, Route: route}}
	}
	return flows
}

type solutionWriter struct {
	*bufio.Writer
	p     Problem
	links []string
}

func (w solutionWriter) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w, format, args...) // Flush reports the error
}

func (w solutionWriter) routings(state string, flows [][]network.Flow) {
	w.printf("\nROUTINGS %s (\n", state)
	for k, id := range spelled(w.p.demandIDs(), "D") {
		paths := slices.DeleteFunc(slices.Clone(flows[k]), func(f network.Flow) bool { return f.Bandwidth == 0 || len(f.Route) == 0 })
		if len(paths) == 0 {
			continue
		}
		w.printf("  %s (\n", id)
		for _, f := range paths {
			w.printf("    %s (", decimal(tidy(f.Bandwidth/w.p.routingUnit(k))))
			for _, i := range f.Route {
				w.printf(" %s", w.links[i])
			}
			w.printf(" )\n")
		}
		w.printf("  )\n")
	}
	w.printf(")\n")
}
