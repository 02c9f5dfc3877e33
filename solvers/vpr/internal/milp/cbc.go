package milp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var cbc = program{
	name:    "cbc",
	install: "CBC with `apt-get install coinor-cbc` or `brew install cbc`",
	prepare: cbcArguments,
	read:    readCBC,
	// With preprocessing, CBC 2.10.8 calls 1051.1 optimal in place of 755.4 on the reference case paths-dedicated-12.
	careful: []string{"preprocess", "off"},
}

// CBC's text solution names the variables, but has only eight digits, too few
// for flows that fill a module exactly. Its binary solution has all digits.
const cbcBinaryFile = "solution.bin"

// cbcBoundUnit is the last digit of the bound in CBC's log.
const cbcBoundUnit = 1e-3

var cbcBound = regexp.MustCompile(`(?m)^Lower bound:\s+([\d.]+)`)

// cbcArguments turn off the default strategy, and its heuristics on again. That
// strategy restarts the search after fixing variables by reduced cost, and CBC
// 2.10.8 can then call a dearer design optimal: 796.447 in place of 795.970 for
// gen vpr --nodes 15 --cost convex --slopes sorted --seed 1797715047.
func cbcArguments(_, seconds, seed, tolerance string) ([]string, error) {
	return []string{
		modelFile,
		"strategy", "0",
		"DivingCoefficient", "on",
		"Rins", "on",
		"ratioGap", "0",
		"increment", "1e-7", // by default a design must be 1e-5 cheaper to count
		"integerTolerance", tolerance,
		"primalTolerance", tolerance,
		"timeMode", "elapsed",
		"seconds", seconds,
		"randomCbcSeed", seed,
		"solve",
		"solution", solutionFile,
		"saveSolution", cbcBinaryFile,
	}, nil
}

// readCBC reads a line such as "Optimal - objective value 5", and then a line "INDEX NAME VALUE COST" for each variable.
func readCBC(dir, log string) (a answer, err error) {
	text, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil {
		return a, errors.New("it wrote no solution")
	}
	head, rest, _ := strings.Cut(string(text), "\n")
	status, _, _ := strings.Cut(head, " - objective value")
	switch {
	case status == "Infeasible" || status == "Integer infeasible":
		return answer{infeasible: true}, nil
	case strings.Contains(status, "no integer solution"):
		return a, nil
	case status != "Optimal" && !strings.HasPrefix(status, "Stopped"):
		return a, fmt.Errorf("its solution starts with %.60q", head)
	}
	objective, columns, err := readCBCBinary(filepath.Join(dir, cbcBinaryFile))
	if err != nil {
		return a, err
	}
	a = answer{values: map[string]float64{}, bound: objective, optimal: status == "Optimal"}
	if !a.optimal {
		a.bound = max(0, numberIn(log, cbcBound)-cbcBoundUnit)
	}
	for line := range strings.Lines(rest) {
		fields := strings.Fields(strings.TrimPrefix(line, "**")) // which marks a value beyond its bounds
		if len(fields) < 3 {
			continue
		}
		index, err := strconv.Atoi(fields[0])
		if err != nil || index < 0 || index >= len(columns) {
			return answer{}, fmt.Errorf("its solution has the line %.60q", line)
		}
		a.values[fields[1]] = columns[index]
	}
	return a, nil
}

// readCBCBinary reads the numbers of rows and columns as 32-bit integers, and
// then as doubles the objective, two values for each row, and two for each column.
func readCBCBinary(path string) (objective float64, columns []float64, err error) {
	const header, double = 8, 8 // bytes
	data, err := os.ReadFile(path)
	if err != nil || len(data) < header {
		return 0, nil, errors.New("it wrote no binary solution")
	}
	rows, count := int(binary.NativeEndian.Uint32(data)), int(binary.NativeEndian.Uint32(data[header/2:]))
	if len(data) != header+double*(1+2*rows+2*count) {
		return 0, nil, errors.New("its binary solution is incomplete")
	}
	number := func(i int) float64 { return math.Float64frombits(binary.NativeEndian.Uint64(data[header+double*i:])) }
	for c := range count {
		columns = append(columns, number(1+2*rows+c))
	}
	return number(0), columns, nil
}
