package plan_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func TestEachYearOfAReleasedPlanOpens(t *testing.T) {
	var released struct {
		Years []struct{ Instance, Solution json.RawMessage }
	}
	if err := json.Unmarshal(testkit.Must(os.ReadFile("testdata/e681633/plan.json"))(t), &released); err != nil || len(released.Years) != 3 {
		t.Fatalf("%d years: %v", len(released.Years), err)
	}
	today := testkit.Must(formats.ReadFile("testdata/e681633/instance.json", formats.Options{}))(t).Instance
	for y, year := range released.Years {
		in := testkit.Must(formats.Read("instance", bytes.NewReader(year.Instance), formats.Options{}))(t).Instance
		if _, _, err := network.Verify(in, testkit.Must(formats.ReadSolution("solution", bytes.NewReader(year.Solution)))(t)); err != nil {
			t.Errorf("year %d: %v", y+1, err)
		}
		if got, want := in.Demands[0].Bandwidth, today.Demands[0].Bandwidth*math.Pow(1.3, float64(y+1)); math.Abs(got-want) > 1e-9 {
			t.Errorf("year %d: the first demand is %v, want %v", y+1, got, want)
		}
	}
}
