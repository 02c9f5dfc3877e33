package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func TestTheKeptDesignsBeatThePublishedCosts(t *testing.T) {
	const folder = "../designs"
	records := published.Records()
	for _, path := range testkit.Must(filepath.Glob(filepath.Join(folder, "*.gz")))(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			n := slices.IndexFunc(records, func(v published.Value) bool { return keptPath(folder, v) == path })
			if n < 0 {
				t.Fatal("it is for no published problem")
			}
			v, sol := records[n], testkit.Must(readKept(path))(t)
			if !(outcome{reference: v, sol: sol}).beats() {
				t.Fatalf("%.12g does not beat %.12g", sol.Cost, v.Cost)
			}
			file, err := v.Find(os.Getenv("BROWNFIELD_NETWORKS"))
			if err != nil {
				t.Skipf("not verified: BROWNFIELD_NETWORKS names no folder with %s", v.Name)
			}
			if err := verify(testkit.Must(formats.ReadFile(file, formats.Options{Model: v.Model}))(t).Instance, sol); err != nil {
				t.Error(err)
			}
		})
	}
}

// detour returns an instance, and two designs of it: its optimum of 153, and one of 213.
func detour(t *testing.T) (in *network.Instance, best, dear *network.Solution) {
	in = testkit.Must(formats.ReadFile("../../network/formats/testdata/detour.dow", formats.Options{}))(t).Instance
	dear = &network.Solution{Cost: 213, Flows: [][]network.Flow{{{Bandwidth: 10, Route: []int{0}}, {Bandwidth: 5, Route: []int{1, 2}}}, {{Bandwidth: 4, Route: []int{1}}}}}
	return in, testkit.Solve(t, in, "exact"), dear
}

func row(set string, cost float64, lagrangian string) published.Value {
	return published.Value{Name: "canad/net.dow", Cost: cost, Fields: map[string]string{"file": "canad/net.dow", "set": set, "within": "1", "lagrangian": lagrangian}}
}

func TestOnlyTheCheapestDesignThatBeatsItsReferenceIsKept(t *testing.T) {
	in, best, dear := detour(t)
	folder := t.TempDir()
	for _, c := range []struct {
		sol             *network.Solution
		reference, kept float64
	}{{dear, 214, 0}, {dear, 215, 213}, {best, 215, 153}, {dear, 215, 153}} {
		if err := keep(folder, in, outcome{reference: row("C", c.reference, ""), sol: c.sol}); err != nil {
			t.Fatal(err)
		}
		sol, err := readKept(filepath.Join(folder, "net.json.gz"))
		if c.kept == 0 && errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil || sol.Cost != c.kept || sol.LowerBound != 0 || verify(in, sol) != nil {
			t.Errorf("%g against %g: kept %+v, %v", c.sol.Cost, c.reference, sol, err)
		}
	}
}

func TestEachSetHasItsMeanAndWorst(t *testing.T) {
	_, best, dear := detour(t)
	dear.LowerBound = 99
	sets := bySet([]outcome{{reference: row("C", 150, "150"), sol: best}, {reference: row("gins", 170, ""), sol: best}, {reference: row("C", 200, "100"), sol: dear}})
	for n, want := range []string{"+4.25% against the reference on average and +6.50% at worst", "-10.00% at worst"} {
		text := tabulate(sets[n]).Markdown() + summarise(sets[n])
		if !strings.Contains(text, want) || strings.Contains(text, "-1.00% against the Lagrangian") != (n == 0) || strings.Contains(text, "above the Lagrangian") != (n == 0) {
			t.Errorf("set %d:\n%s", n, text)
		}
	}
}
