package tally

import "math"

// Step is a cost that a run had reached by some time.
type Step struct {
	Seconds float64 `json:"seconds"`
	Cost    float64 `json:"cost"`
}

// A timeline has evenly spaced marks on a logarithmic axis, from 10 µs to 11 days.
const (
	firstMark      = 1e-5 // seconds
	marksPerDecade = 40
	marks          = 11*marksPerDecade + 1
)

// Timeline gives each solver's mean gap over time, without holding the runs' steps.
type Timeline struct {
	grid   *Grid
	traced map[[2]int]bool // by instance and run
	curves []curve         // by solver
}

// curve adds up step functions.
type curve struct {
	change   [marks]float64 // of the sum of the gaps, at each mark
	runs     int
	complete int // the mark from which every run has a design
	end      int // the mark by which every run has ended
}

// NewTimeline returns a timeline of a finished grid, in which no run has steps yet.
func NewTimeline(g *Grid) *Timeline {
	return &Timeline{grid: g, traced: map[[2]int]bool{}, curves: make([]curve, len(g.Solvers))}
}

// Trace gives a run its steps, in order.
func (t *Timeline) Trace(instance, run int, steps []Step) {
	t.traced[[2]int{instance, run}] = true
	t.curves[run/t.grid.Repeats].add(&t.grid.Cases[instance], run, steps)
}

func (c *curve) add(of *Case, run int, steps []Step) {
	best, _, _ := of.Best()
	if of.Runs[run].Failed || best == 0 || len(steps) == 0 { // then there is no finite gap
		return
	}
	c.runs++
	c.complete = max(c.complete, markAfter(steps[0].Seconds))
	c.end = max(c.end, markAfter(of.Runs[run].Seconds))
	before := 0.0
	for _, step := range steps {
		gap := 100 * (Ratio(Run{Cost: step.Cost}, best) - 1)
		c.change[markAfter(step.Seconds)] += gap - before
		before = gap
	}
}

func markAfter(seconds float64) int {
	mark := math.Ceil(marksPerDecade * math.Log10(max(seconds, firstMark)/firstMark))
	return min(int(mark), marks-1)
}

// Gaps returns the mean percentage by which a solver's designs are dearer than
// the best known, from when all its runs have a design until all have ended. A
// run without steps has its design when it ends. Failed runs are left out.
func (t *Timeline) Gaps(solver int) (seconds, percent []float64) {
	c := t.curves[solver]
	for i := range t.grid.Cases {
		of := &t.grid.Cases[i]
		for run := solver * t.grid.Repeats; run < (solver+1)*t.grid.Repeats; run++ {
			if !t.traced[[2]int{i, run}] {
				c.add(of, run, []Step{{Seconds: of.Runs[run].Seconds, Cost: of.Runs[run].Cost}})
			}
		}
	}
	sum := 0.0
	for mark := 0; mark <= c.end && c.runs > 0; mark++ {
		sum += c.change[mark]
		if mark == c.complete || mark == c.end || mark > c.complete && c.change[mark] != 0 {
			seconds = append(seconds, firstMark*math.Pow(10, float64(mark)/marksPerDecade))
			percent = append(percent, max(0, sum/float64(c.runs)))
		}
	}
	return seconds, percent
}
