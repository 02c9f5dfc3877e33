package formats

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/network"
)

// facts are what a case of testdata/inputs can expect of an instance.
type facts struct {
	Existing       []float64             `json:"existing"`
	FirstExisting  *float64              `json:"first_existing"`
	NewCost        []float64             `json:"new_cost"`
	MaxCapacity    []float64             `json:"max_capacity"`
	ExistingCostOf map[string]float64    `json:"existing_cost_of"`
	Links          *int                  `json:"links"`
	Nodes          []string              `json:"nodes"`
	Positions      map[string][2]float64 `json:"positions"`
	Traffic        *float64              `json:"traffic"`
	Pairs          [][2]string           `json:"pairs"`
}

type inputCase struct {
	Folder string
	Args   []string
	Expect struct {
		facts
		NodesAtLeast int `json:"nodes_at_least"`
		Says         string
		OrSays       string `json:"or_says"`
		Refused      bool
	}
}

func factsOf(in *network.Instance, want facts) facts {
	got := facts{
		FirstExisting:  new(in.Links[0].Existing()),
		ExistingCostOf: map[string]float64{},
		Links:          new(len(in.Links)),
		Positions:      map[string][2]float64{},
		Traffic:        new(0.0),
	}
	for _, l := range in.Links {
		got.Existing = append(got.Existing, l.Owned())
		got.NewCost = append(got.NewCost, l.Slopes[len(l.Slopes)-1])
		if l.MaxCapacity != nil {
			got.MaxCapacity = append(got.MaxCapacity, *l.MaxCapacity)
		}
		if _, wanted := want.ExistingCostOf[l.Name]; wanted {
			got.ExistingCostOf[l.Name] = l.Slopes[0]
		}
	}
	for _, n := range in.Nodes {
		got.Nodes = append(got.Nodes, n.Name)
		if _, wanted := want.Positions[n.Name]; wanted && n.Position != nil {
			got.Positions[n.Name] = [2]float64{n.Position.X, n.Position.Y}
		}
	}
	for _, d := range in.Demands {
		*got.Traffic += d.Bandwidth
		got.Pairs = append(got.Pairs, [2]string{in.Nodes[d.From].Name, in.Nodes[d.To].Name})
	}
	for i := range reflect.TypeFor[facts]().NumField() {
		if reflect.ValueOf(want).Field(i).IsNil() {
			reflect.ValueOf(&got).Elem().Field(i).SetZero()
		}
	}
	return got
}

// optionsOf sets the field that each flag is named after.
func optionsOf(args []string) (opt Options) {
	for i := 0; i < len(args); i += 2 {
		isFlag := func(field string) bool { return strings.EqualFold(field, strings.ReplaceAll(args[i], "-", "")) }
		reflect.ValueOf(&opt).Elem().FieldByNameFunc(isFlag).SetString(args[i+1])
	}
	return opt
}

// Where a case allows a message in place of the right result, only a refusal may take that way out.
func TestPlannersFiles(t *testing.T) {
	for line := range strings.Lines(fixture(t, "inputs/cases.jsonl")) {
		var c inputCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Folder, func(t *testing.T) {
			t.Chdir(filepath.Join("testdata", "inputs", c.Folder))
			input, err := ReadFile(c.Args[0], optionsOf(c.Args[1:]))
			if err != nil {
				words := c.Expect.OrSays
				if words == "" {
					words = c.Expect.Says
				}
				if words == "" || c.Expect.Traffic != nil && c.Expect.Says != "" || !strings.Contains(strings.TrimPrefix(err.Error(), c.Args[0]), words) {
					t.Fatalf("refused: %v", err)
				}
				t.Log(err)
				return
			}
			t.Log(input.Warnings)
			if c.Expect.Refused || !strings.Contains(fmt.Sprint(input.Warnings), c.Expect.Says) || len(input.Instance.Nodes) < c.Expect.NodesAtLeast {
				t.Errorf("read %s, with the warnings %q", describe(input.Instance), input.Warnings)
			}
			if diff := cmp.Diff(c.Expect.facts, factsOf(input.Instance, c.Expect.facts), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
				t.Error(diff)
			}
		})
	}
}
