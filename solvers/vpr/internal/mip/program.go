// Package mip states the purchase side of a problem as a mixed-integer
// program, in units that make its coefficients about 1, and groups the demands
// into commodities. It holds no search state: paths and cuts are added elsewhere.
package mip

import (
	"math"

	"example.com/brownfield/internal/ladder"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/simplex"
)

// Shrink scales a demand down to what is sure to need capacity. A load fits to a
// relative network.Tolerance, and as much again is left for rounding errors.
const Shrink = 1 - 2*network.Tolerance

// Term is a variable with a coefficient.
type Term = simplex.Entry

// Variable lies between zero and Upper.
type Variable struct {
	Link        int
	Cost, Upper float64
	Integer     bool
}

// Row says that the sum of its terms is at least Least.
type Row struct {
	Terms []Term
	Least float64
}

// Slack returns by how much the values exceed the row.
func (r *Row) Slack(values []float64) float64 { return Sum(r.Terms, values) - r.Least }

// Sum evaluates terms.
func Sum(terms []Term, values []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.Value * values[t.Index]
	}
	return sum
}

// Supply is a capacity: a base, plus terms.
type Supply struct {
	Base  float64
	Terms []Term
}

// At evaluates the capacity.
func (s *Supply) At(values []float64) float64 { return s.Base + Sum(s.Terms, values) }

// Link is what a link's load is bounded by.
type Link struct {
	Carrier Supply // what the link's lanes are held to
	Whole   Supply // no less, and in integer variables alone
	// Chain says that Whole's variables are binary, and each at most the one before.
	Chain bool
	Setup int // a binary variable without which Whole is only its base, or -1
	Gates []Gate
}

// Gate is a binary variable that says whether the needed capacity passes a
// breakpoint at which the price falls or the setup cost is due.
type Gate struct {
	Variable int
	At       float64
	Below    []Term // the part of the needed capacity up to the breakpoint
}

// Program never changes, so goroutines share it.
type Program struct {
	Problem   *problem.Problem
	Variables []Variable
	Rows      []Row
	Links     []Link

	Demands     []Demand // by source
	Commodities []Commodity
	Traffic     float64 // of all demands

	CostUnit float64 // the problem's cost of one unit of cost here
	Ceiling  float64 // above the cost of every solution

	capacityUnit float64
}

// Suits reports whether a problem has demands, and is small enough for linear programming.
func Suits(m *problem.Problem) bool {
	const mostSize = 150_000 // nodes × links, which is about the size of one column for each source
	return SuitsCuts(m) && len(m.Out)*len(m.Links) <= mostSize
}

// SuitsCuts is [Suits] for a program that knows of the traffic only by cuts.
func SuitsCuts(m *problem.Problem) bool {
	const mostLinks = 2500 // a basis takes memory in the square of the rows that bind
	return len(m.Demands) > 0 && len(m.Links) <= mostLinks
}

// New states a problem that it [SuitsCuts], with the finest grouping that is not too slow.
func New(m *problem.Problem) *Program {
	const mostCommodities = 3000 // each has a row, and beyond this a pivot takes too long
	for _, grouping := range []Grouping{ByDemand, ByPair} {
		if p := State(m, grouping); len(p.Commodities) <= mostCommodities {
			return p
		}
	}
	return State(m, BySource)
}

// State is [New], with the grouping chosen by the caller.
func State(m *problem.Problem, grouping Grouping) *Program {
	p := &Program{Problem: m, capacityUnit: capacityUnit(m)}
	p.listDemands(grouping)
	for i := range m.Instance.Links {
		p.Links = append(p.Links, p.stateLink(i))
	}
	p.scaleCosts()
	return p
}

// capacityUnit returns a typical module, or else a typical load.
func capacityUnit(m *problem.Problem) float64 {
	const mostUnits = 1e4 // in all the traffic: the simplex's tolerances are absolute
	traffic := m.Traffic
	var sizes []float64
	for i := range m.Instance.Links {
		if l := &m.Instance.Links[i]; l.Modular() && len(l.Equipment.Modules) > 0 {
			sizes = append(sizes, min(traffic, ladder.Undominated(l.Equipment.Modules)[0].Capacity))
		} else {
			sizes = append(sizes, traffic/float64(len(m.Links)))
		}
	}
	return typical(sizes, traffic/mostUnits)
}

// typical returns a power of two, by which division is exact, near the
// geometric mean of the positive numbers or near least.
func typical(numbers []float64, least float64) float64 {
	sum, count := 0.0, 0.0
	for _, x := range numbers {
		if x > 0 {
			sum += math.Log2(x)
			count++
		}
	}
	return math.Exp2(math.Round(max(sum/max(count, 1), math.Log2(least))))
}

func (p *Program) scaleCosts() {
	costs := make([]float64, len(p.Variables))
	for j, v := range p.Variables {
		costs[j] = v.Cost
	}
	p.CostUnit = typical(costs, 0)
	p.Ceiling = 1
	for j := range p.Variables {
		v := &p.Variables[j]
		v.Cost /= p.CostUnit
		p.Ceiling += v.Cost * v.Upper
	}
	for k := range p.Demands {
		p.Ceiling += p.Demands[k].MoveCost / p.CostUnit
	}
}

func (p *Program) addVariable(v Variable) int {
	p.Variables = append(p.Variables, v)
	return len(p.Variables) - 1
}

// addRow adds a row whose terms add up to at least least.
func (p *Program) addRow(least float64, terms ...Term) {
	p.Rows = append(p.Rows, Row{terms, least})
}

func term(variable int, coefficient float64) Term { return Term{Index: variable, Value: coefficient} }

// LoadUnit returns the load that needs one unit of capacity here.
func (p *Program) LoadUnit() float64 { return p.capacityUnit }
