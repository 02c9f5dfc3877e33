package milp

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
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
	highsOptionsFile = "options.txt"
	// By default HiGHS calls a gap of 0.01% optimal.
	highsOptions = "mip_rel_gap = 0\nmip_abs_gap = 0\nthreads = 1\n"
	// highsBoundRounding covers the twelve digits of the bound in its log.
	highsBoundRounding = 1e-11
)

var (
	highsStatus    = regexp.MustCompile(`^Model status\n(.+)\n+# Primal solution values\n(\w+)\n`)
	highsObjective = regexp.MustCompile(`(?m)^Objective (\S+)`)
	highsColumns   = regexp.MustCompile(`(?s)\n# Columns \d+\n(.*?)# Rows`)
	highsBound     = regexp.MustCompile(`(?m)^\s*Dual bound\s+(\d\S*)`)
)

func highsArguments(dir, seconds, seed string) ([]string, error) {
	return []string{
		"--model_file", modelFile,
		"--options_file", highsOptionsFile,
		"--time_limit", seconds,
		"--random_seed", seed,
		"--solution_file", solutionFile,
	}, os.WriteFile(filepath.Join(dir, highsOptionsFile), []byte(highsOptions), 0o600)
}

// readHiGHS reads a solution in the default style, which has a line "NAME VALUE" for each variable.
func readHiGHS(dir, log string) (a answer, err error) {
	data, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil {
		return a, errors.New("it wrote no solution")
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	status, columns := highsStatus.FindStringSubmatch(text), highsColumns.FindStringSubmatch(text)
	switch {
	case status == nil:
		return a, fmt.Errorf("its solution starts with %.60q", text)
	case status[2] != "Feasible": // no cost is negative, so the model is not unbounded
		return answer{infeasible: status[1] == "Infeasible" || status[1] == "Primal infeasible or unbounded"}, nil
	case columns == nil:
		return a, errors.New("its solution is incomplete")
	}
	a = answer{values: map[string]float64{}, bound: numberIn(text, highsObjective), optimal: status[1] == "Optimal"}
	if !a.optimal {
		a.bound = numberIn(log, highsBound) * (1 - highsBoundRounding)
	}
	for line := range strings.Lines(columns[1]) {
		name, number, _ := strings.Cut(line, " ")
		value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err != nil {
			return answer{}, fmt.Errorf("its solution has the line %.60q", line)
		}
		if value != 0 {
			a.values[name] = value
		}
	}
	return a, nil
}
