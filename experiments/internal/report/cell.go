package report

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/stats"
)

// cell is one of our numbers beside the printed one.
type cell struct {
	ours    stats.Estimate
	printed printedValue
	ratio   bool
	p       float64
	differs bool // set by judge

	least, most float64 // of our values over plausible choices, where those were tried
}

func percentCell(ours stats.Estimate, n int, printed printedValue, m int) *cell {
	c := &cell{ours: ours, printed: printed}
	if printed.readable() {
		c.p = stats.Fisher(int(math.Round(ours.Value*float64(n)/100)), n, int(math.Round(printed.value*float64(m)/100)), m)
	}
	return c
}

// ratioCell takes the printed share of patterns whose ratio is not 1, or NaN.
// If that share q has exponential excesses with an overall mean e, their variance is e²(2/q − 1).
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

// place says where the printed value lies, seen from the range of our values. Its rounding is allowed for.
func (c *cell) place() string {
	switch p := c.printed; {
	case !p.readable():
		return ""
	case p.value+p.rounding() < c.least:
		return "below"
	case p.value-p.rounding() > c.most:
		return "above"
	}
	return "inside"
}

func readable(cells []*cell) []*cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool { return !c.printed.readable() })
}

// judge marks the cells that differ, and gives the verdict on all the readable ones.
func judge(kind Kind, text string, cells []*cell) Claim {
	cells = readable(cells)
	var p []float64
	for _, c := range cells {
		p = append(p, c.p)
	}
	differing, worst, by := 0, 0.0, ""
	for i, adjusted := range stats.Holm(p) {
		c := cells[i]
		c.differs = adjusted < stats.Level
		if !c.differs {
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
	claim := Claim{
		Kind:     kind,
		Text:     text,
		Verdict:  NotReproduced,
		Evidence: fmt.Sprintf("%d of %d cells differ%s", differing, len(cells), by),
	}
	if differing == 0 {
		claim.Verdict = Reproduced
	} else if worst <= 1 || float64(differing) <= fewCells*float64(len(cells)) {
		claim.Verdict = Partly
	}
	return claim
}

// untestable is the claim on cells that depend on a choice which the paper does not give.
func untestable(kind Kind, text string, cells []*cell) Claim {
	var inside []bool
	for _, c := range readable(cells) {
		inside = append(inside, c.place() == "inside")
	}
	return Claim{
		Kind:     kind,
		Text:     text,
		Verdict:  Untestable,
		Evidence: fmt.Sprintf("%d of %d printed values lie inside the range of our choices", countTrue(inside), len(inside)),
	}
}

// meanDistance is the mean absolute difference of our values from the printed ones.
func meanDistance(cells []*cell) (mean float64) {
	cells = readable(cells)
	for _, c := range cells {
		mean += math.Abs(c.ours.Value-c.printed.value) / float64(len(cells))
	}
	return mean
}
