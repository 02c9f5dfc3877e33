package results_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/results"
)

// Never regenerate testdata/v1.jsonl: users have such records, and every release must open them whole.
func TestVersion1RecordsOpenWhole(t *testing.T) {
	lines := 0
	for line := range bytes.Lines(testkit.Must(os.ReadFile("testdata/v1.jsonl"))(t)) {
		lines++
		var stored, read map[string]any
		again := testkit.Must(json.Marshal(testkit.Must(results.ParseRecord(line))(t)))(t)
		if err := errors.Join(json.Unmarshal(line, &stored), json.Unmarshal(again, &read)); err != nil {
			t.Fatal(err)
		}
		for field, want := range stored {
			if !cmp.Equal(read[field], want) {
				t.Errorf("line %d: %s is %v, want %v", lines, field, read[field], want)
			}
		}
	}
	if lines != 2 {
		t.Errorf("read %d records, want a finished and a failed one", lines)
	}
}

func TestOtherLinesAreRefusedByName(t *testing.T) {
	for line, want := range map[string]string{
		`{"format":"brownfield-run/2","cost":"other"}`:     `"brownfield-run/2"`,
		`{"format":"brownfield/1"}`:                        "not a run record",
		`{"format":"brownfield-run/1","status":"good"}`:    `status is "good"`,
		`{"format":"brownfield-run/1","status":"optimal"}`: "has no cost",
		`{"format":"brownfield-run/1"`:                     "not a run record",
	} {
		_, err := results.ParseRecord([]byte(line))
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, results.ErrNewer) != strings.Contains(line, "/2") {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func ExampleParseRecord() {
	r, err := results.ParseRecord([]byte(`{"format":"brownfield-run/1","solver":"lm","status":"feasible","cost":102,"optimum":100}`))
	fmt.Println(r.Solver, *r.Cost / *r.Optimum, err)
	// Output: lm 1.02 <nil>
}
