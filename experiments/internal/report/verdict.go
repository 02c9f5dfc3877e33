package report

import (
	"fmt"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/internal/table"
)

// Verdict is how a claim fared.
type Verdict string

// The verdicts.
const (
	Reproduced    Verdict = "reproduced"
	Partly        Verdict = "partly reproduced"
	NotReproduced Verdict = "not reproduced"
	Untestable    Verdict = "cannot be tested"
)

// Kind tells a section's claims apart.
type Kind int

// The kinds of claim.
const (
	Main      Kind = iota
	Smoothing      // on the columns of smooth
	Maximum        // on the longest times
	Variance       // on the spread of the times
	Ranking        // on which solver is better
	CRand          // Main again, with the C library's starts
	BestStart      // Main again, against VPR_SP's best start
)

// Claim is something that the report says, and what our runs make of it.
type Claim struct {
	Kind     Kind
	Text     string
	Verdict  Verdict
	Evidence string
	Cause    string // empty if it is reproduced
}

// Counted is false for a claim that only repeats another under an explanation of ours.
func (c Claim) Counted() bool { return c.Kind != CRand && c.Kind != BestStart }

// Markdown returns the claim's cells in the table of claims.
func (c Claim) Markdown() string {
	escape := table.EscapeMarkdown
	return fmt.Sprintf("%s | **%s** | %s | %s", escape(c.Text), c.Verdict, escape(c.Evidence), escape(c.Cause))
}

const unknownCause = "None is known but chance, which misleads one test in twenty, or too few patterns."

// The thresholds of the verdicts, which Method states.
const (
	smallPoints = 5.0   // percentage points: about the error of the report's samples of 100
	smallRatio  = 0.001 // of a cost ratio: about CA_LM's own mean excess
	fewCells    = 0.25  // share of a table
	// linearR lies between the least r that the report calls approximately
	// linear, 0.9885, and the r of quadratic growth on its sizes, 0.96.
	linearR       = 0.98
	smallSpread   = 0.5  // standard deviation over mean
	veryGood      = 10.0 // percent above the optimum
	largeNetworks = 3    // the sizes that "large-scale" is taken to mean, from the top
)

// Method says how verdicts are reached, in Markdown.
var Method = fmt.Sprintf(`Both the printed numbers and ours come from random samples, so each cell is tested for a difference between two samples.

- **Percentages and counts:** Fisher's exact test.
- **Mean ratios:** a z-test, after allowing for the printed rounding. The report gives no variances. Its side gets the larger of our variance and the one that its own mean and miss rate imply if misses are exponentially distributed.
- **A cell differs** (†) if its p-value is below %g after Holm's correction for the cells of its table.
- **A table** is *reproduced* if no cell differs. It is *partly reproduced* if at most %g%% of its cells differ, or none by more than %g percentage points or %g in ratio. Otherwise it is *not reproduced*. A small sample can hide a real difference.
- **A table *cannot be tested*** if it depends on something that the paper does not give. We then show the range of our results over plausible choices, and whether the printed value lies inside. A value outside refutes nothing, since the author may have chosen otherwise.
- **"Approximately linear"** is tested as the report tests it, by r, for the averages and the maxima apart. It holds if r is at least %g: the report accepts 0.9885, and quadratic growth gives 0.96. The log-log slope is given as a finding, and decides nothing. Seconds are not compared, since the machines differ.
- **"Small variance"** means a standard deviation below %g of the mean, at each of the %d largest sizes. The printed times of Table 3.5 spread more than that on small networks.
- **"Very good performance" on large networks** (§5.1, item 3) is taken to mean a mean excess of at most %g%% at the largest size that we ran. That is about the worst that the report prints of its small networks (Table 4.4). It is *not reproduced* only if the whole interval lies above, and *partly reproduced* if the sample or the bound cannot decide.
- **Times** in the timing tables are the processor time of the solver's thread (on Windows, the time by the clock). The sizes take turns, and the slowest hundredth of the runs, at least 15 a size, are repeated, also at the end, and count with their least time. So they show the algorithm, and not the pauses of the machine.
- **A claim with several conditions** is *reproduced* if all hold, *not reproduced* if none does, and else *partly reproduced*.
- **A row that begins "The same"** tests an explanation of ours. It is not a further claim of the report.

Intervals are 95%% ones: Wilson's for percentages, Student's for means.`,
	stats.Level, 100*fewCells, smallPoints, smallRatio, linearR, smallSpread, largeNetworks, veryGood)

// ByConditions is the verdict on a claim with several conditions.
func ByConditions(conditions ...bool) Verdict {
	switch countTrue(conditions) {
	case len(conditions):
		return Reproduced
	case 0:
		return NotReproduced
	}
	return Partly
}

func countTrue(conditions []bool) (held int) {
	for _, c := range conditions {
		if c {
			held++
		}
	}
	return held
}
