package report

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/internal/table"
)

func TestVerdictsFollowTheStatedRule(t *testing.T) {
	cells := func(n int, ours ...float64) (list []*cell) {
		for _, percent := range ours {
			list = append(list, percentCell(stats.Percent(percent*float64(n)/100, n), n, printedValue{value: 50}, n))
		}
		return list
	}
	for i, c := range []struct {
		cells []*cell
		want  Verdict
	}{
		{cells(100, 40, 60, 50, 55), Reproduced},   // within sampling error
		{cells(100, 66), NotReproduced},            // p is 0.03
		{cells(100, 66, 50, 50), Reproduced},       // but not after Holm's correction
		{cells(100, 90, 50, 50, 50), Partly},       // few cells
		{cells(10_000, 54, 54, 54), Partly},        // small differences
		{cells(10_000, 56, 56, 50), NotReproduced}, // neither
		{append(cells(100, 50), percentCell(stats.Percent(0, 100), 100, printedValue{value: math.NaN()}, 100)), Reproduced},
	} {
		if got := judge("", c.cells); got.Verdict != c.want {
			t.Errorf("case %d: %s (%s), want %s", i, got.Verdict, got.Evidence, c.want)
		}
	}
}

func TestRatiosAllowForRoundingAndForThePrintedSample(t *testing.T) {
	constant := []float64{1.000004, 1.000004, 1.000004}
	rounded := ratioCell(constant, 1, printedValue{"1.00000", 1}, 0, 100)
	oneMiss := ratioCell([]float64{1, 1, 1}, 1, printedValue{"1.00030", 1.0003}, 0.01, 100)
	manyMisses := ratioCell([]float64{1, 1, 1}, 1, printedValue{"1.00030", 1.0003}, 0.5, 100)
	if rounded.p != 1 || oneMiss.p < 0.3 || manyMisses.p > 1e-6 {
		t.Errorf("p-values %g, %g and %g", rounded.p, oneMiss.p, manyMisses.p)
	}
}

func TestPrintedTablesAreWhole(t *testing.T) {
	files, err := printedFiles.ReadDir("printed")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		rows := printed(strings.TrimSuffix(f.Name(), ".csv"))
		for _, row := range rows[1:] {
			for _, text := range row {
				if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" {
					t.Errorf("%s: %v", f.Name(), err)
				}
			}
		}
	}
}

func TestWritingOnePartKeepsTheOther(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		part Part
		word string
	}{{Appendices, "first"}, {Chapters, "second"}, {Chapters, "third"}} {
		out := Output{Section: Section{ID: "x", Title: step.word + " title"}, Claims: []Claim{{Text: step.word + " claim"}}}
		if err := WriteDocument(dir, step.part, []Output{out}, &table.Table{Rows: [][]string{{"seed"}, {step.word + " seed"}}}); err != nil {
			t.Fatal(err)
		}
	}
	document, err := os.ReadFile(filepath.Join(dir, "REPORT.md"))
	for _, kind := range []string{" title", " claim", " seed"} {
		count := func(word string) int { return strings.Count(string(document), word+kind) }
		if err != nil || count("first") != 1 || count("second") != 0 || count("third") != 1 {
			t.Fatalf("%v\n%s", err, document)
		}
	}
}
