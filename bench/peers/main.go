// Peers times the solver exact beside CBC and HiGHS, which it runs through the
// solver milp. It takes fresh instances of the report's problem and the modular
// reference cases, checks that the optima agree, and prints the ratios and every
// case in which a peer wins. Run it with make bench-peers.
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	_ "example.com/brownfield/solvers/vpr"
)

var (
	convex    = flag.String("convex", "5,7,9,12,15", "numbers of nodes with convex costs")
	concave   = flag.String("concave", "5,7,9,12,20,30", "numbers of nodes with concave costs")
	instances = flag.Int("instances", 20, "instances a size")
	seed      = flag.Uint64("seed", uint64(time.Now().Unix()), "seed of the first instance")
	modular   = flag.String("modular", "internal/testkit/testdata/modular-optima.jsonl", "a `file` of instances with their optima; empty for none")
	rows      = flag.String("rows", "", "take only the cases of that file whose name matches this `regexp`")
	limit     = flag.Duration("limit", 20*time.Second, "time limit of each run, which is also its time if it proves nothing")
)

// problem is an instance, and its optimum if that is known beforehand.
type problem struct {
	name    string
	group   string
	in      *network.Instance
	optimum *float64
}

func main() {
	flag.Parse()
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	field, err := newField()
	if err != nil {
		return err
	}
	for _, suite := range []struct {
		title string
		load  func() ([]problem, error)
	}{
		{fmt.Sprintf("The report's problem, %d instances a size from seed %d.", *instances, *seed), generated},
		{"The modular reference cases.", references},
	} {
		problems, err := suite.load()
		if err != nil {
			return err
		}
		var races []race
		for _, p := range problems {
			r, err := field.race(p)
			if err != nil {
				return fmt.Errorf("%s: %w", p.name, err)
			}
			log.Println(field.describe(r))
			races = append(races, r)
		}
		if len(races) > 0 {
			fmt.Println(field.report(suite.title, races))
		}
	}
	return nil
}

func generated() (problems []problem, err error) {
	for _, sizes := range [][2]string{{"convex", *convex}, {"concave", *concave}} {
		for _, text := range strings.FieldsFunc(sizes[1], func(r rune) bool { return r == ',' }) {
			nodes, err := strconv.Atoi(text)
			if err != nil {
				return nil, err
			}
			group := fmt.Sprintf("%s, %d nodes", sizes[0], nodes)
			for i := range uint64(max(*instances, 0)) {
				in, err := gen.New(network.VPR, gen.Options{Nodes: nodes, Cost: sizes[0], Seed: *seed + i, Slopes: "sorted"})
				if err != nil {
					return nil, err
				}
				problems = append(problems, problem{name: fmt.Sprintf("%s, seed %d", group, *seed+i), group: group, in: in})
			}
		}
	}
	return problems, nil
}

func references() (problems []problem, err error) {
	chosen, err := regexp.Compile(*rows)
	if err != nil || *modular == "" {
		return nil, err
	}
	values, err := published.ReadFile(*modular)
	if err != nil {
		return nil, err
	}
	for _, v := range slices.DeleteFunc(values, func(v published.Value) bool { return !chosen.MatchString(v.Name) }) {
		input, err := formats.Read(v.Name, strings.NewReader(v.Fields["instance"]), formats.Options{})
		if err != nil {
			return nil, err
		}
		in := input.Instance
		group := fmt.Sprintf("%v routing, protection %v", in.Routing, in.Protection)
		problems = append(problems, problem{name: v.Name, group: group, in: in, optimum: &v.Cost})
	}
	return problems, nil
}
