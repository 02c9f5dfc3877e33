// Reference runs a solver on each row of a file of reference costs, and prints
// its cost, its bound and the time that it took to reach the reference. A row
// names a network and any model, or holds its instance. Run it with make
// bench-reference.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"regexp"
	"strings"
	"time"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/vpr"
)

var (
	costs    = flag.String("costs", "bench/testdata/sndlib-costs.jsonl", "the `file` of reference costs")
	sets     = flag.String("sets", "", "in place of that file, this `list` of the published sets: SNDlib,C,C+,gins")
	kept     = flag.String("keep", "", "write each design that beats its reference to this `folder`, such as bench/designs, unless that has one as cheap")
	networks = flag.String("networks", "", "the `folder` of networks, such as polska.txt and c33.dow, or with the folders sndlib, canad and gins")
	rows     = flag.String("rows", "", "run only the rows whose \"NETWORK MODEL\" matches this `regexp`")
	solver   = flag.String("solver", "auto", "the solver's `spec`")
	limit    = flag.Duration("limit", 10*time.Second, "time limit of each row; 0 is none, for a work budget")
	workers  = flag.Int("workers", 0, "cores for the solver; 0 is all")
	seed     = flag.Uint64("seed", 1, "the solver's seed")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	chosen, err := regexp.Compile(*rows)
	if err != nil {
		return err
	}
	spec, err := solvers.Parse(network.VPR, *solver)
	if err != nil {
		return err
	}
	values, err := references()
	if err != nil {
		return err
	}
	var outcomes []outcome
	for _, v := range values {
		name := strings.TrimSpace(v.Network() + " " + v.Model)
		if !chosen.MatchString(name) {
			continue
		}
		in, err := instance(v)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		o := solve(spec, in, outcome{name: name, reference: v})
		log.Println(o)
		outcomes = append(outcomes, o)
		if *kept != "" {
			if err := keep(*kept, in, o); err != nil {
				return err
			}
		}
	}
	if len(outcomes) == 0 {
		return fmt.Errorf("no row matches %q", *rows)
	}
	for _, set := range bySet(outcomes) {
		fmt.Print(tabulate(set).Markdown(), "\n", summarise(set), "\n")
	}
	return faults(outcomes)
}

func references() (values []published.Value, err error) {
	if *sets == "" {
		return published.ReadFile(*costs)
	}
	for set := range strings.SplitSeq(*sets, ",") {
		found := published.Records(set)
		if len(found) == 0 {
			return nil, fmt.Errorf("-sets: there is no set %q", set)
		}
		values = append(values, found...)
	}
	return values, nil
}

func instance(v published.Value) (*network.Instance, error) {
	input, err := read(v)
	if err != nil {
		return nil, err
	}
	return input.Instance, nil
}

func read(v published.Value) (*formats.Input, error) {
	if text := v.Fields["instance"]; strings.HasPrefix(text, "{") {
		return formats.Read(v.Name, strings.NewReader(text), formats.Options{})
	}
	if *networks == "" {
		return nil, errors.New("name the folder of networks with -networks, or with NETWORKS for make")
	}
	path, err := v.Find(*networks)
	if err != nil {
		return nil, err
	}
	return formats.ReadFile(path, formats.Options{Model: v.Model})
}

func solve(spec *solvers.Spec, in *network.Instance, o outcome) outcome {
	o.reached = math.NaN()
	start := time.Now()
	opt := solvers.Options{Seed: *seed, TimeLimit: *limit, Workers: *workers}
	opt.Progress = func(cost, _ float64) {
		if math.IsNaN(o.reached) && o.matches(cost) {
			o.reached = time.Since(start).Seconds()
		}
	}
	o.sol, o.err = spec.Run(context.Background(), in, opt)
	switch {
	case o.err != nil || !o.matches(o.sol.Cost): // what the checker did not confirm was not reached
		o.reached = math.NaN()
	case math.IsNaN(o.reached):
		o.reached = o.sol.Seconds
	}
	return o
}
