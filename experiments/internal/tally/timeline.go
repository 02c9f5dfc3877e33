package tally

import (
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/stats"
)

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

// Timeline shows how the costs of a finished grid fell over time.
type Timeline struct {
	Grid *Grid
	// Steps are those of the runs that reported any, by instance and run. Any
	// other run has its design when it ends, and a failed one never.
	Steps map[[2]int][]Step
}

// fall is a run's gap, in percent over the best known cost, from a mark on.
type fall struct {
	mark int
	gap  float64
}

// falls returns those of one run.
func (t Timeline) falls(instance, run int) (falls []fall) {
	of := &t.Grid.Cases[instance]
	if of.Runs[run].Failed {
		return nil
	}
	steps := t.Steps[[2]int{instance, run}]
	if len(steps) == 0 {
		steps = []Step{{Seconds: of.Runs[run].Seconds, Cost: of.Runs[run].Cost}}
	}
	best, _, _ := of.Best()
	for _, step := range steps {
		falls = append(falls, fall{markAfter(step.Seconds), 100 * (Ratio(Run{Cost: step.Cost}, best) - 1)})
	}
	return falls
}

// end returns the mark by which all valid runs of a solver have ended.
func (t Timeline) end(solver int) (mark int) {
	for r := range t.Grid.Runs(solver) {
		if !r.Failed {
			mark = max(mark, markAfter(r.Seconds))
		}
	}
	return mark
}

func markAfter(seconds float64) int {
	mark := math.Ceil(marksPerDecade * math.Log10(max(seconds, firstMark)/firstMark))
	return min(int(mark), marks-1)
}

func markTime(mark int) float64 { return firstMark * math.Pow(10, float64(mark)/marksPerDecade) }

// Reached returns the percentage of (run, target) pairs in which a solver's gap
// is at most the target, at each time that it rises and when its runs have ended.
func (t Timeline) Reached(solver int, targets []float64) (seconds, percent []float64) {
	var newly [marks]int
	runs := len(t.Grid.Cases) * t.Grid.Repeats
	for i := range runs {
		falls := t.falls(i/t.Grid.Repeats, solver*t.Grid.Repeats+i%t.Grid.Repeats)
		for _, target := range targets {
			if first := slices.IndexFunc(falls, func(f fall) bool { return f.gap <= target }); first >= 0 {
				newly[falls[first].mark]++
			}
		}
	}
	for mark, end, sum := 0, t.end(solver), 0; mark <= end; mark++ {
		if sum += newly[mark]; newly[mark] > 0 || mark == end && sum > 0 {
			seconds, percent = append(seconds, markTime(mark)), append(percent, 100*float64(sum)/float64(runs*len(targets)))
		}
	}
	return seconds, percent
}

// Gaps returns a solver's mean gap, from when all its runs have a design until
// all have ended. The intervals count instances. Failed runs are left out, and
// so are instances whose best cost is zero, which have no finite gap.
func (t Timeline) Gaps(solver int) (seconds []float64, percent []stats.Estimate) {
	var instances [][][]fall // then by repeat
	var changes [marks]bool
	complete, end := 0, t.end(solver)
	for i := range t.Grid.Cases {
		var runs [][]fall
		best, _, _ := t.Grid.Cases[i].Best()
		for repeat := range t.Grid.Repeats {
			if falls := t.falls(i, solver*t.Grid.Repeats+repeat); falls != nil && best > 0 {
				runs, complete = append(runs, falls), max(complete, falls[0].mark)
				for _, f := range falls {
					changes[f.mark] = true
				}
			}
		}
		if runs != nil {
			instances = append(instances, runs)
		}
	}
	sample := make([]float64, len(instances))
	for mark := complete; mark <= end && len(sample) > 0; mark++ {
		if !changes[mark] && mark != end {
			continue
		}
		clear(sample)
		for i, runs := range instances {
			for r := range runs {
				for len(runs[r]) > 1 && runs[r][1].mark <= mark {
					runs[r] = runs[r][1:]
				}
				sample[i] += runs[r][0].gap / float64(len(runs))
			}
		}
		seconds, percent = append(seconds, markTime(mark)), append(percent, stats.Mean(sample, 0))
	}
	return seconds, percent
}
