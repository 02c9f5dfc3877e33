package report

import (
	"embed"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The tables as the report prints them. An empty cell cannot be read in the scan.
//
//go:embed printed/*.csv
var printedFiles embed.FS

type printedTable [][]string

// printed returns a table of the report, or nil if none of it can be read.
func printed(id string) printedTable {
	f, err := printedFiles.Open("printed/" + id + ".csv")
	if err != nil {
		return nil
	}
	defer f.Close()
	rows, _ := csv.NewReader(f).ReadAll() // a test reads them all
	return rows
}

// printedValue is a number with its text, whose digits say how it was rounded.
type printedValue struct {
	text  string
	value float64 // NaN if unreadable
}

func (t printedTable) at(size int, column string) printedValue {
	for _, row := range t {
		if i := slices.Index(t[0], column); i >= 0 && row[0] == strconv.Itoa(size) {
			if v, err := strconv.ParseFloat(row[i], 64); err == nil {
				return printedValue{row[i], v}
			}
		}
	}
	return printedValue{"unreadable", math.NaN()}
}

func (v printedValue) readable() bool { return !math.IsNaN(v.value) }

// rounding returns half a unit of the last printed digit.
func (v printedValue) rounding() float64 {
	_, decimals, _ := strings.Cut(v.text, ".")
	return math.Pow10(-len(decimals)) / 2
}

// What the report prints of its two worked examples (§3.7.2 and §4.6.2).
var (
	printedJumps = map[[2]float64]printedValue{
		{1, 0.2}: {"29.32", 29.32}, {1, 0.5}: {"31.44", 31.44}, {5, 1}: {"37.47", 37.47}, {10, 1}: {"39.06", 39.06},
	}
	printedRoutes = map[string][]string{ // Table 4.7, by pattern and then by pair
		"W": {"1", "1 2", "4", "2", "1 4", "3"}, "X": {"1", "1 2", "4", "2", "2 3", "3"},
		"Y": {"1", "4 3", "4", "2", "1 4", "3"}, "Z": {"1", "4 3", "4", "2", "2 3", "3"},
	}
	printedLoads = map[string][]string{ // Table 4.8, by pattern and then by link
		"W": {"Vx + 4", "4", "2", "4"}, "X": {"Vx + 2", "6", "4", "2"}, "Y": {"Vx + 2", "2", "4", "6"}, "Z": {"Vx", "4", "6", "4"},
	}
	printedOptima = map[string][3]string{ // for Vx below, at and above 2
		"convex": {"W", "W X Y Z", "Z"}, "concave": {"X Y Z", "W X Y Z", "W X Y"},
	}
)
