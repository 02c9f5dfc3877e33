package report

import (
	"fmt"
	"math"

	"example.com/brownfield/experiments/internal/stats"
)

// Verdict is how a claim fared.
type Verdict string

// The verdicts.
const (
	Reproduced    Verdict = "reproduced"
	Partly        Verdict = "partly reproduced"
	NotReproduced Verdict = "not reproduced"
)

// Claim is something that the report says, and what our runs make of it.
type Claim struct {
	Text     string
	Verdict  Verdict
	Evidence string
}

// The thresholds of the verdicts, which method states.
const (
	smallPoints   = 5.0   // percentage points
	smallRatio    = 0.001 // of a cost ratio
	fewCells      = 0.25  // share of a table
	linearR       = 0.99
	linearLeeway  = 0.15 // of the log-log slope around 1
	smallSpread   = 0.5  // standard deviation over mean
	largeNetworks = 3    // the sizes that "large-scale" is taken to mean, from the top
)

var method = fmt.Sprintf(`Both the printed numbers and ours come from random samples, so each cell is tested for a difference between two samples.

- **Percentages and counts:** Fisher's exact test.
- **Mean ratios:** a z-test, after allowing for the printed rounding. The report gives no variances. Its side gets the larger of our variance and the one that its own mean and miss rate imply if misses are exponentially distributed.
- **A cell differs** (†) if its p-value is below %g after Holm's correction for the cells of its table (of its method, in a table of two).
- **A table** is *reproduced* if no cell differs. It is *partly reproduced* if at most %g%% of its cells differ, or none by more than %g percentage points or %g in ratio. Otherwise it is *not reproduced*. A small sample can hide a real difference.
- **"Linear time"** has two conditions on the averages: r is at least %g, and the 95%% interval of the log-log slope comes within %g of 1. **"Small variance"** means a standard deviation below %g of the mean, at each of the %d largest sizes. Seconds are not compared, since the machines differ.
- **A claim with several conditions** is *reproduced* if all hold, *not reproduced* if none does, and else *partly reproduced*.

Intervals are 95%% ones: Wilson's for percentages, Student's for means.`,
	stats.Level, 100*fewCells, smallPoints, smallRatio, linearR, linearLeeway, smallSpread, largeNetworks)

// byConditions is the verdict on a claim with several conditions.
func byConditions(conditions ...bool) Verdict {
	held := 0
	for _, c := range conditions {
		if c {
			held++
		}
	}
	switch held {
	case len(conditions):
		return Reproduced
	case 0:
		return NotReproduced
	}
	return Partly
}

// cell is one of our numbers beside the printed one.
type cell struct {
	ours    stats.Estimate
	printed printedValue
	ratio   bool
	p       float64
	differs bool // set by judge
}

func percentCell(ours stats.Estimate, n int, printed printedValue, m int) *cell {
	c := &cell{ours: ours, printed: printed}
	if !math.IsNaN(printed.value) {
		c.p = stats.Fisher(int(math.Round(ours.Value*float64(n)/100)), n, int(math.Round(printed.value*float64(m)/100)), m)
	}
	return c
}

// ratioCell takes the printed share of patterns whose ratio is not 1, or NaN.
func ratioCell(sample []float64, least float64, printed printedValue, misses float64, m int) *cell {
	c := &cell{ours: stats.Mean(sample, least), printed: printed, ratio: true}
	ours, excess := stats.Variance(sample), printed.value-1
	theirs := ours
	if !math.IsNaN(misses) {
		theirs = max(ours, excess*excess*(2/max(misses, 1/float64(m))-1))
	}
	difference := max(0, math.Abs(c.ours.Value-printed.value)-printed.rounding())
	c.p = stats.Normal(difference, ours/float64(len(sample))+theirs/float64(m))
	return c
}

func (c *cell) mark() string {
	if c.differs {
		return "†"
	}
	return ""
}

// judge marks the cells that differ, and gives the verdict on all the readable ones.
func judge(text string, cells []*cell) Claim {
	var readable []*cell
	var p []float64
	for _, c := range cells {
		if !math.IsNaN(c.printed.value) {
			readable, p = append(readable, c), append(p, c.p)
		}
	}
	differing, worst, by := 0, 0.0, ""
	for i, adjusted := range stats.Holm(p) {
		c := readable[i]
		if c.differs = adjusted < stats.Level; !c.differs {
			continue
		}
		differing++
		gap := math.Abs(c.ours.Value - c.printed.value)
		size, words := gap/smallPoints, fmt.Sprintf(", by up to %.1f points", gap)
		if c.ratio {
			size, words = gap/smallRatio, fmt.Sprintf(", by up to %.5f", gap)
		}
		if size > worst {
			worst, by = size, words
		}
	}
	claim := Claim{text, NotReproduced, fmt.Sprintf("%d of %d cells differ%s", differing, len(readable), by)}
	if differing == 0 {
		claim.Verdict = Reproduced
	} else if worst <= 1 || float64(differing) <= fewCells*float64(len(readable)) {
		claim.Verdict = Partly
	}
	return claim
}
