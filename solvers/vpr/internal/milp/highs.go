package milp

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var highs = program{
	name:    "highs",
	install: "HiGHS with `brew install highs` or from https://highs.dev",
	prepare: highsArguments,
	read:    readHiGHS,
}

const (
	highsOptionsFile   = "options.txt"
	highsImprovingFile = "improving.txt"
	// By default HiGHS calls a gap of 0.01% optimal, and a count of 1e-6 whole. An
	// interrupt ends it at once, so it has to write its designs as it finds them.
	highsOptions = `mip_rel_gap = 0
mip_abs_gap = 0
mip_feasibility_tolerance = %s
threads = 1
mip_improving_solution_report_sparse = true
mip_improving_solution_file = ` + highsImprovingFile + "\n"
	// highsBoundRounding covers the nine digits, or more, of a bound in its log.
	highsBoundRounding = 1e-8
)

var (
	highsStatus    = regexp.MustCompile(`^Model status\n(.+)\n+# Primal solution values\n(\w+)\n`)
	highsObjective = regexp.MustCompile(`(?m)^Objective (\S+)`)
	highsColumns   = regexp.MustCompile(`(?s)\n# Columns -?(\d+)\n(.*)`)
	highsBound     = regexp.MustCompile(`(?m)^\s*Dual bound\s+(\d\S*)`)
	// highsProgress finds the bound in the last line of the search's table. It follows the share explored.
	highsProgress = regexp.MustCompile(`(?s)^.*\n[ A-Za-z]*(?:\d+[km]? +){3}[\d.]+% +(\d\S*) `)
)

func highsArguments(dir, seconds, seed, tolerance string) ([]string, error) {
	return []string{
		"--model_file", modelFile,
		"--options_file", highsOptionsFile,
		"--time_limit", seconds,
		"--random_seed", seed,
		"--solution_file", solutionFile,
	}, os.WriteFile(filepath.Join(dir, highsOptionsFile), fmt.Appendf(nil, highsOptions, tolerance), 0o600)
}

// readHiGHS reads the final solution, or if HiGHS was stopped before that, the last improving one.
func readHiGHS(dir, log string) (answer, error) {
	a, err := readHiGHSFinal(dir, log)
	if err == nil {
		return a, nil
	}
	text, _ := readText(filepath.Join(dir, highsImprovingFile)) // it may have found none
	for _, solution := range slices.Backward(strings.Split(text, "Objective ")) {
		if values, incomplete := readHiGHSColumns(solution); incomplete == nil {
			return answer{values: values, bound: numberIn(log, highsProgress) * (1 - highsBoundRounding)}, nil
		}
	}
	return a, err
}

func readHiGHSFinal(dir, log string) (a answer, err error) {
	text, err := readText(filepath.Join(dir, solutionFile))
	if err != nil {
		return a, errors.New("it wrote no solution")
	}
	status := highsStatus.FindStringSubmatch(text)
	switch {
	case status == nil:
		return a, fmt.Errorf("its solution starts with %.60q", text)
	case status[2] != "Feasible": // no cost is negative, so the model is not unbounded
		return answer{infeasible: status[1] == "Infeasible" || status[1] == "Primal infeasible or unbounded"}, nil
	}
	a = answer{bound: numberIn(text, highsObjective), optimal: status[1] == "Optimal"}
	if !a.optimal {
		a.bound = numberIn(log, highsBound) * (1 - highsBoundRounding)
	}
	a.values, err = readHiGHSColumns(text)
	return a, err
}

// readHiGHSColumns reads "# Columns N", and then a line that starts with "NAME VALUE" for each variable.
// If only those that are not zero are listed, N is negative.
func readHiGHSColumns(text string) (map[string]float64, error) {
	var lines []string
	count := 0
	if m := highsColumns.FindStringSubmatch(text); m != nil {
		count, _ = strconv.Atoi(m[1]) // if it is too large, no file has that many lines
		lines = strings.Split(m[2], "\n")
	}
	if len(lines) <= count {
		return nil, errors.New("its solution is incomplete")
	}
	values := map[string]float64{}
	for _, line := range lines[:count] {
		name, rest, _ := strings.Cut(line, " ")
		number, _, _ := strings.Cut(rest, " ")
		value, err := strconv.ParseFloat(number, 64)
		if err != nil {
			return nil, fmt.Errorf("its solution has the line %.60q", line)
		}
		if value != 0 {
			values[name] = value
		}
	}
	return values, nil
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err
}
