package formats

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"example.com/brownfield/network"
)

// The link AB has 10 installed, and a module of the same size. D1 is 8 routing units of 2.
const (
	mesh = `META (
  unit = MBITPERSEC
)
NODES (
  A
  B
  C
)
LINKS (
  AB ( A B ) 10 7 0 0 ( 10 100 40 300 )
  AC ( A C ) 0 0 0 0 ( 20 10 )
  CB ( C B ) 0 0 1 0 ( 20 1 )
)
DEMANDS (
  D1 ( A B ) 2 8 UNLIMITED
)
`
	meshSolution = `?SNDlib native format; type: solution; version: 1.0
# cost 134

LINK-CONFIGURATIONS (
  AB ( 10 2 )
  AC ( 20 1 )
  CB ( 20 1 )
)

ROUTINGS NOS (
  D1 (
    8 ( AB )
  )
)

ROUTINGS DEFAULT_BACKUP (
  D1 (
    8 ( AC CB )
  )
)
`
)

func readMesh(t testing.TB, opt Options) *Input {
	input, err := Read("mesh", strings.NewReader(mesh), opt)
	if err != nil {
		t.Fatal(err)
	}
	return input
}

func verifySNDlib(input *Input, text string) (*network.Solution, float64, error) {
	sol, err := input.ReadSolution("design", strings.NewReader(text))
	if err != nil {
		return nil, 0, err
	}
	cost, _, err := network.Verify(input.Instance, sol)
	return sol, cost, err
}

func TestSNDlibSolutionsAreReadAndWritten(t *testing.T) {
	const split = "LINK-CONFIGURATIONS ( AB ( 10 1 ) AC ( 20 1 ) CB ( 20.00 1.00 ) ) ROUTINGS ( D1 ( 5 ( AB ) 3 ( CB AC ) ) )"
	for _, c := range []struct {
		model, text string
		cost        float64
	}{
		{"U-U-M-N-S-A-N-P", meshSolution, 7 + 100 + 10 + 1 + 16},
		{"U-U-M-N-C-A-N-N", split, 7 + 10 + 1 + 6},
		{"U-U-M-N-S-A-N-N", "LINK-CONFIGURATIONS ( AB ( 40 1 10 1 ) ) ROUTINGS NOS ( D1 ( 8 ( AB ) ) )", 7 + 300},
		{"U-U-L-N-S-A-N-N", "LINK-CONFIGURATIONS ( AB ( 10 1 40 0.15 ) ) ROUTINGS NOS ( D1 ( 8 ( AB ) ) )", 7 + 45},
		{"U-U-E-N-S-A-N-N", `<solution xmlns="http://sndlib.zib.de/solution"><linkConfigurations><linkConfiguration linkId="AB">
			<installedModule><capacity>10</capacity><installCount>2</installCount></installedModule></linkConfiguration></linkConfigurations>
			<demandRoutings state="NOS"><demandRouting demandId="D1"><flowPath><flowPathValue>8</flowPathValue>
			<routingPath><linkId>AB</linkId></routingPath></flowPath></demandRouting></demandRoutings></solution>`, 7 + 100},
	} {
		for _, unit := range []string{"", "Gbps"} {
			input, text := readMesh(t, Options{Model: c.model, Unit: unit}), c.text
			for range 2 { // as given, and as written again
				sol, cost, err := verifySNDlib(input, text)
				if err != nil || math.Abs(cost-c.cost) > 1e-9 {
					t.Fatalf("%s in %q: cost %v, want %v: %v\n%s", c.model, unit, cost, c.cost, err, text)
				}
				var written bytes.Buffer
				if err := input.WriteSNDlibSolution(&written, sol); err != nil {
					t.Fatal(err)
				}
				text = written.String()
			}
			if c.text == meshSolution && text != meshSolution {
				t.Errorf("in %q, wrote %s", unit, text)
			}
		}
	}
}

func TestWrittenSolutionsHaveOnlyNamesAndNumbersThatSNDlibParses(t *testing.T) {
	word := regexp.MustCompile(`^([()]|[a-zA-Z0-9][a-zA-Z0-9_.-]*)$`)
	exponent := regexp.MustCompile(`^[\d.]+[eE][-+]?\d+$`)
	for _, names := range [][]string{{"Köln/1", "xe-0/0/1:2", "plain"}, {"a/b", "a_b", "a:b"}, {"東", "西", "-x"}, {"L2", "L 1", "é"}} {
		for _, traffic := range []float64{3e-7, 4e21} {
			input := readMesh(t, Options{Model: "U-U-L-N-S-A-N-P"})
			input.Instance.Demands[0].Bandwidth, input.records.DemandIDs = traffic, []string{"A→B"}
			for i, name := range names {
				input.Instance.Links[i].Name = name
			}
			var written strings.Builder
			if err := input.WriteSNDlibSolution(&written, &network.Solution{Routes: [][]int{{0}}, Backups: [][]int{{1, 2}}}); err != nil {
				t.Fatal(err)
			}
			_, body, _ := strings.Cut(written.String(), "\n\n")
			for _, field := range strings.Fields(body) {
				if !word.MatchString(field) || exponent.MatchString(field) {
					t.Errorf("SNDlib cannot parse %q in\n%s", field, body)
				}
			}
			if sol, _, err := verifySNDlib(input, written.String()); err != nil || fmt.Sprint(sol.Routes, sol.Backups) != "[[0]] [[1 2]]" {
				t.Errorf("%q: read %+v, %v from\n%s", names, sol, err, body)
			}
		}
	}
}

func TestSolutionsWithTheNetworksOwnNamesStillOpen(t *testing.T) {
	input := readMesh(t, Options{Model: "U-U-M-N-S-A-N-P"})
	input.Instance.Links[0].Name = "Köln/1"
	if _, cost, err := verifySNDlib(input, strings.ReplaceAll(meshSolution, "AB", "Köln/1")); err != nil || cost != 134 {
		t.Errorf("cost %g, %v", cost, err)
	}
}

func TestWrongSNDlibSolutionsAreRefused(t *testing.T) {
	input := readMesh(t, Options{Model: "U-U-M-N-S-A-N-P"})
	for _, c := range [][3]string{
		{"10 2", "10 1", "needs capacity 16"},
		{"10 2", "10 2.5", "whole number"},
		{"10 2", "30 1", `"AB"…no module of capacity 30`},
		{"8 ( AB )", "7 ( AB )", `"D1"…flow of 14`},
		{"8 ( AB )", "4 ( AB ) 4 ( AC CB )", "single path"},
		{"8 ( AB )", "8 ( BA )", `line 12…unknown link "BA"`},
		{"8 ( AC CB )", "8 ( AB )", "share"},
		{"8 ( AC CB )", "", "no path in ROUTINGS DEFAULT_BACKUP"},
		{"DEFAULT_BACKUP", "AB", "depends on the failure"},
		{"CB )\n  )\n)", "CB )", ") is missing"},
	} {
		if _, _, err := verifySNDlib(input, strings.Replace(meshSolution, c[0], c[1], 1)); err == nil || !inOrder(err.Error(), c[2]) {
			t.Errorf("with %q for %q: got %v, want %s", c[1], c[0], err, c[2])
		}
	}
	linear := readMesh(t, Options{Model: "U-U-L-N-S-A-N-N"})
	if _, _, err := verifySNDlib(linear, "LINK-CONFIGURATIONS ( AB ( 10 1 ) ) ROUTINGS ( D1 ( 8 ( AB ) ) )"); err == nil {
		t.Error("a link without room for its load was accepted")
	}
}

func FuzzReadSNDlibSolution(f *testing.F) {
	f.Add(meshSolution)
	inputs := []*Input{readMesh(f, Options{Model: "U-U-M-N-S-A-N-P"}), readMesh(f, Options{Model: "U-U-L-N-C-A-N-N"})}
	f.Fuzz(func(t *testing.T, text string) {
		for _, input := range inputs {
			sol, _, err := verifySNDlib(input, text)
			if err != nil {
				continue
			}
			var written bytes.Buffer
			if err := input.WriteSNDlibSolution(&written, sol); err != nil {
				t.Fatal(err)
			}
			if _, _, err := verifySNDlib(input, written.String()); err != nil {
				t.Error(err)
			}
		}
	})
}
