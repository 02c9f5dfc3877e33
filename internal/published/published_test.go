package published

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReadFile(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeffName, Best known\n# a remark\npolska, 12.50\n":                     "line 3: polska  12.5 ±0.005",
		"network,model,cost\nta1,U-U-M-N-C-A-N-N,7e2":                             "line 2: ta1 U-U-M-N-C-A-N-N 700 ±0",
		"\n" + `{"network": "a", "highs": null, "published": null, "best": 40.0}`: "line 2: a  40 ±0",
		`{"name": "a", "optimum": 1.25e1, "instance": {"links": []}}`:             "line 1: a  12.5 ±0.05",

		"":                        "has no values",
		"polska,12\nta1,13":       "line 2: no instance is named",
		"name,price\na,1":         "line 2: no cost is given",
		"name,cost\na,NaN":        `line 2: the cost is "NaN"`,
		"name,cost\na,1,000":      "line 2: wrong number of fields",
		"{\n\"name\": \"a\"\n}\n": "line 1: want one JSON object a line",
	} {
		path := filepath.Join(t.TempDir(), "values")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		values, err := ReadFile(path)
		got := fmt.Sprint(err)
		for _, v := range values {
			got = fmt.Sprintf("line %d: %s %s %g ±%g", v.Line, v.Name, v.Model, v.Cost, v.Rounding)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestEveryRecordIsAProblemOfItsOwnWithASource(t *testing.T) {
	seen := map[string]bool{}
	for _, v := range Records() {
		if seen[v.Problem()] || v.Fields["source"] == "" || v.Fields["set"] == "" {
			t.Errorf("line %d: %v", v.Line, v.Fields)
		}
		seen[v.Problem()] = true
	}
	if !seen["c33"] || !seen["janos-us-D-D-M-N-C-A-N-N"] {
		t.Errorf("the problems are %v", seen)
	}
}
