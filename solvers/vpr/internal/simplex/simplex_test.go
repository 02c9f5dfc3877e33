package simplex_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"example.com/brownfield/solvers/vpr/internal/simplex"
)

// limit is above the cost of any solution of the programs here.
const limit = 1e6

type unlimited struct{}

func (unlimited) Spend(int) bool { return true }

type spent struct{}

func (spent) Spend(int) bool { return false }

type column struct {
	id                 int
	cost, lower, upper float64
}

type row struct {
	id           int
	lower, upper float64
	entries      map[int]float64
}

// program keeps a plain copy of what a Problem was told.
type program struct {
	simplex.Problem
	columns []column
	rows    []row
	random  *rand.Rand
}

// whole returns a small whole number, so that ties and degenerate bases are common.
func (p *program) whole(least, most int) float64 { return float64(least + p.random.IntN(most-least+1)) }

func (p *program) addColumn() {
	c := column{cost: p.whole(-3, 5), lower: p.whole(-1, 0), upper: p.whole(0, 4)}
	var entries []simplex.Entry
	var rows []row
	for _, r := range p.rows {
		if value := p.whole(-3, 3); value != 0 && p.random.IntN(4) == 0 {
			entries = append(entries, simplex.Entry{Index: r.id, Value: value})
			rows = append(rows, r)
		}
	}
	c.id = p.AddColumn(c.cost, c.lower, c.upper, entries)
	for i, r := range rows {
		r.entries[c.id] = entries[i].Value
	}
	p.columns = append(p.columns, c)
}

func (p *program) addRow() {
	r := row{lower: p.whole(-4, 2), entries: map[int]float64{}}
	r.upper = []float64{r.lower, r.lower + 3, math.Inf(1), math.Inf(1)}[p.random.IntN(4)]
	var entries []simplex.Entry
	for i, c := range p.columns {
		if value := p.whole(-3, 3); value != 0 && (i == 0 || p.random.IntN(4) == 0) {
			entries = append(entries, simplex.Entry{Index: c.id, Value: value})
			r.entries[c.id] = value
		}
	}
	r.id = p.AddRow(r.lower, r.upper, entries)
	p.rows = append(p.rows, r)
}

func newProgram(seed uint64, rows, columns int) *program {
	p := &program{random: rand.New(rand.NewPCG(seed, 1))}
	for range columns {
		p.addColumn()
	}
	for range rows {
		p.addRow()
	}
	return p
}

// change makes one of the changes that a search makes between solves.
func (p *program) change() {
	at := p.random.IntN(len(p.columns))
	c := &p.columns[at]
	switch p.random.IntN(5) {
	case 0:
		p.addColumn()
	case 1:
		p.addRow()
	case 2:
		c.lower, c.upper = p.whole(-2, 0), p.whole(0, 3)
		p.SetBounds(c.id, c.lower, c.upper)
	case 3:
		if !p.Basic(c.id) && len(p.columns) > 1 {
			p.DropColumns([]int{c.id})
			for _, r := range p.rows {
				delete(r.entries, c.id)
			}
			p.columns = slices.Delete(p.columns, at, at+1)
		}
	case 4:
		if i := slices.IndexFunc(p.rows, func(r row) bool { return !p.Binding(r.id) }); i >= 0 {
			p.DropRows([]int{p.rows[i].id})
			p.rows = slices.Delete(p.rows, i, i+1)
		}
	}
}

// dualBound is the Lagrangian bound of the duals, from the plain copy.
func (p *program) dualBound() float64 {
	bound := 0.0
	duals := p.Duals()
	for _, r := range p.rows {
		if math.IsInf(r.upper, 1) {
			duals[r.id] = max(duals[r.id], 0)
		}
		if y := duals[r.id]; y != 0 {
			bound += min(y*r.lower, y*r.upper)
		}
	}
	for _, c := range p.columns {
		reduced := c.cost
		for _, r := range p.rows {
			reduced -= duals[r.id] * r.entries[c.id]
		}
		bound += min(reduced*c.lower, reduced*c.upper)
	}
	return bound
}

// certify solves, checks the answer by duality, and returns the optimum or +Inf.
func (p *program) certify(t *testing.T) float64 {
	t.Helper()
	const tolerance = 1e-6
	status := p.Solve(limit, unlimited{})
	if status == simplex.AboveLimit && p.dualBound() >= limit {
		return math.Inf(1)
	}
	if status != simplex.Optimal {
		t.Fatalf("status %d, with a dual bound of %g", status, p.dualBound())
	}
	cost := 0.0
	for _, c := range p.columns {
		x := p.Value(c.id)
		cost += c.cost * x
		if x < c.lower-tolerance || x > c.upper+tolerance {
			t.Fatalf("column %+v has the value %g", c, x)
		}
	}
	for _, r := range p.rows {
		sum := 0.0
		for j, a := range r.entries {
			sum += a * p.Value(j)
		}
		if sum < r.lower-tolerance || sum > r.upper+tolerance {
			t.Fatalf("row %+v has the value %g", r, sum)
		}
	}
	if bound := p.dualBound(); math.Abs(cost-bound) > tolerance {
		t.Fatalf("cost %g, dual bound %g", cost, bound)
	}
	return cost
}

func TestEveryAnswerHasACertificateAsTheProblemChanges(t *testing.T) {
	feasible, infeasible := 0, 0
	for seed := range uint64(150) {
		size := 1 + int(seed%40)
		p := newProgram(seed, size, 2*size)
		for range 25 {
			if math.IsInf(p.certify(t), 1) {
				infeasible++
			} else {
				feasible++
			}
			p.change()
			p.change()
		}
	}
	if min(feasible, infeasible) < 100 {
		t.Errorf("%d feasible and %d infeasible programs: too few of one kind", feasible, infeasible)
	}
}

func TestSolveStopsWithItsBudgetAndResumes(t *testing.T) {
	p, whole := newProgram(1, 30, 90), newProgram(1, 30, 90)
	if status := p.Solve(limit, spent{}); status != simplex.Stopped || p.Iterations != 1 {
		t.Errorf("status %d after %d pivots", status, p.Iterations)
	}
	if got, want := p.certify(t), whole.certify(t); math.Abs(got-want) > 1e-7 {
		t.Errorf("resumed to %g, want %g", got, want)
	}
}

// text writes the program in the LP format.
func (p *program) text() string {
	var b strings.Builder
	sum := func(coefficient func(column) float64) {
		for _, c := range p.columns {
			fmt.Fprintf(&b, " %+g x%d\n", coefficient(c), c.id)
		}
	}
	b.WriteString("Minimize\n cost:")
	sum(func(c column) float64 { return c.cost })
	b.WriteString("Subject To\n")
	for _, r := range p.rows {
		sum(func(c column) float64 { return r.entries[c.id] })
		fmt.Fprintf(&b, " >= %g\n", r.lower)
		if !math.IsInf(r.upper, 1) {
			sum(func(c column) float64 { return r.entries[c.id] })
			fmt.Fprintf(&b, " <= %g\n", r.upper)
		}
	}
	b.WriteString("Bounds\n")
	for _, c := range p.columns {
		fmt.Fprintf(&b, " %g <= x%d <= %g\n", c.lower, c.id, c.upper)
	}
	return b.String() + "End\n"
}

func TestAgreesWithCBC(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not on the PATH")
	}
	for seed := range uint64(8) {
		p := newProgram(seed, 20+10*int(seed), 120)
		dir := t.TempDir()
		model, solution := filepath.Join(dir, "model.lp"), filepath.Join(dir, "solution")
		if err := os.WriteFile(model, []byte(p.text()), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.CommandContext(t.Context(), "cbc", model, "solve", "solution", solution).CombinedOutput(); err != nil {
			t.Fatalf("cbc: %v\n%s", err, out)
		}
		answer, err := os.ReadFile(solution)
		if err != nil {
			t.Fatal(err)
		}
		want := math.Inf(1)
		if !strings.HasPrefix(string(answer), "Infeasible") {
			if _, err := fmt.Sscanf(string(answer), "Optimal - objective value %g", &want); err != nil {
				t.Fatalf("%v in %.80s", err, answer)
			}
		}
		if got := p.certify(t); got != want && !(math.Abs(got-want) < 1e-5) {
			t.Errorf("seed %d: optimum %g, CBC has %g", seed, got, want)
		}
	}
}

// BenchmarkAgainstGonum solves a path model of the size that a network of 50
// nodes needs: 88 links, and demands with three paths of four links each.
func BenchmarkAgainstGonum(b *testing.B) {
	const links, demands, paths, hops = 88, 662, 3, 4
	const rows, columns = links + demands, 2*links + demands*paths
	random := rand.New(rand.NewPCG(1, 1))
	matrix := mat.NewDense(rows, columns, nil)
	cost, right := make([]float64, columns), make([]float64, rows)
	var start []int // a feasible basis, which spares gonum its first phase
	for e := range links {
		matrix.Set(e, e, -1)
		matrix.Set(e, links+e, 1)
		cost[e] = 1 + random.Float64()
		right[e] = 2 * random.Float64()
		start = append(start, e)
	}
	for k := range demands {
		right[links+k] = 1
		size := 0.1 + 0.2*random.Float64()
		first := 2*links + k*paths
		start = append(start, first)
		for j := first; j < first+paths; j++ {
			matrix.Set(links+k, j, 1)
			for range hops {
				matrix.Set(random.IntN(links), j, size)
			}
		}
	}
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			optimum, _, err := lp.Simplex(cost, matrix, right, 1e-9, start)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(optimum, "optimum")
		}
	})
	b.Run("sparse", func(b *testing.B) {
		for b.Loop() {
			var p simplex.Problem
			for _, value := range right {
				p.AddRow(value, value, nil)
			}
			for j := range columns {
				var entries []simplex.Entry
				for i := range rows {
					if a := matrix.At(i, j); a != 0 {
						entries = append(entries, simplex.Entry{Index: i, Value: a})
					}
				}
				p.AddColumn(cost[j], 0, demands, entries)
			}
			p.Solve(limit, unlimited{})
			b.ReportMetric(p.Objective(), "optimum")
		}
	})
}
