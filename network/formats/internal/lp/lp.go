// Package lp writes routing problems as mixed-integer programs in CPLEX LP
// format: one model for the report's problem, and one for the planning model.
// The solver milp reads designs back from the names of the flow variables.
package lp

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/quantity"
)

const (
	// maxVariables gives a file of about half a gigabyte. General solvers stop
	// finding designs well below that, and need many times its size in memory.
	maxVariables = 5e6
	// maxContinuousVariables is higher, because without modules the relaxation is
	// nearly the problem. It admits every SNDlib network.
	maxContinuousVariables = 20e6
)

// termsPerLine keeps lines below the 255 characters that some readers allow.
const termsPerLine = 4

type model interface {
	variables() float64 // about
	write()
}

// Write writes a valid routing instance, or nothing if its model is too large.
func Write(w io.Writer, in *network.Instance) error {
	if in.Problem != network.VPR {
		return errors.New("only routing can be written as LP: the other problems' limits are not linear")
	}
	if in.Routing == network.IGP {
		return errors.New("IGP routing cannot be written as LP: the model chooses paths, and there they follow from the metrics")
	}
	out := &writer{to: bufio.NewWriter(w), in: in}
	var m model = newReportModel(out)
	limit := maxContinuousVariables
	if in.Features() != 0 {
		m, limit = newPlanningModel(out), maxVariables
	}
	if count := m.variables(); count > limit {
		return fmt.Errorf("the LP model is too large to be of use: %d demands on %d links need about %.1f million variables, and the limit is %g million",
			len(in.Demands), len(in.Links), count/1e6, limit/1e6)
	}
	m.write()
	return cmp.Or(out.err, out.to.Flush())
}

// writer writes the rows of an instance's model, and nothing after its first error.
type writer struct {
	to    *bufio.Writer
	in    *network.Instance
	terms int
	err   error
}

func (p *writer) printf(format string, args ...any) {
	if p.err == nil {
		_, p.err = fmt.Fprintf(p.to, format, args...)
	}
}

// term adds a term to the current row.
func (p *writer) term(coefficient float64, format string, args ...any) {
	if p.err != nil {
		return
	}
	p.terms++
	if p.terms%termsPerLine == 0 {
		p.printf("\n ")
	}
	sign := '+'
	if coefficient < 0 {
		sign = '-'
	}
	p.printf(" %c %s ", sign, exact(math.Abs(coefficient)))
	p.printf(format, args...)
}

func (p *writer) eachLink(write func(i int, l *network.Link)) {
	for i := 0; i < len(p.in.Links) && p.err == nil; i++ {
		write(i, &p.in.Links[i])
	}
}

func exact(v float64) string { return quantity.Exact(v) }

// routed lists the demands that load some link.
func routed(in *network.Instance) (demands []int) {
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			demands = append(demands, k)
		}
	}
	return demands
}

// linksAt lists the links that join each node to another.
func linksAt(in *network.Instance) [][]int {
	lists := make([][]int, len(in.Nodes))
	for i, l := range in.Links {
		if l.From != l.To {
			lists[l.From] = append(lists[l.From], i)
			lists[l.To] = append(lists[l.To], i)
		}
	}
	return lists
}
