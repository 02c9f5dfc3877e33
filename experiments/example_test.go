package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"example.com/brownfield/experiments"
	"example.com/brownfield/network"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func scratch() string {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	return dir
}

// printCSV prints the first columns of a table.
func printCSV(path string, columns int) {
	text, err := os.ReadFile(path)
	check(err)
	for line := range strings.Lines(string(text)) {
		fmt.Println(strings.Split(line, ",")[:columns])
	}
}

func ExampleCompare() {
	dir := scratch()
	defer os.RemoveAll(dir)
	c := experiments.Comparison{Problem: network.CA, Nodes: []int{4}, Patterns: 10, Solvers: []string{"enumerate"}}
	check(experiments.Compare(context.Background(), c, experiments.Settings{Out: dir, Seed: 1}))
	printCSV(filepath.Join(dir, "summary.csv"), 5)
	// Output:
	// [solver size runs failed optimal_percent]
	// [enumerate 6 10 0 100]
}

func ExampleTables() {
	dir := scratch()
	defer os.RemoveAll(dir)
	check(experiments.Tables(context.Background(), experiments.Reproduction{Only: []string{"3.1"}}, experiments.Settings{Out: dir, Seed: 1}))
	printCSV(filepath.Join(dir, "results", "tables", "3.1.csv"), 1)
	// Output:
	// [size]
	// [3]
	// [6]
	// [10]
	// [15]
	// [21]
	// [28]
}

func ExampleMerge() {
	dir := scratch()
	defer os.RemoveAll(dir)
	c := experiments.Comparison{Problem: network.CA, Nodes: []int{4}, Patterns: 10, Solvers: []string{"lm"}}
	check(experiments.Compare(context.Background(), c, experiments.Settings{Out: dir, Shard: 1, Shards: 2}))
	fmt.Println(experiments.Merge(context.Background(), []string{dir}, experiments.Settings{Out: filepath.Join(dir, "whole")}))
	// Output: shard 2/2 is missing or unfinished: 5 of its instances lack runs
}

func ExampleReplay() {
	s := experiments.Settings{Out: scratch()}
	defer os.RemoveAll(s.Out)
	c := experiments.Comparison{Problem: network.CA, Nodes: []int{4}, Patterns: 1, Exec: []string{"broken=exit 3"}}
	check(experiments.Compare(context.Background(), c, s))
	r, err := experiments.Replay(context.Background(), "", s)
	fmt.Println(r.Solver, r.Error, err)
	// Output: broken crashed: exit status 3 <nil>
}
