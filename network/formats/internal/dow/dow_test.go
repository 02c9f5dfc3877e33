package dow_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func sample(t *testing.T) string {
	return string(testkit.Must(os.ReadFile("../../testdata/detour.dow"))(t))
}

func TestAnArcIsOneModuleWithAPriceForUse(t *testing.T) {
	arc := func(from, to int, price, capacity, cost float64) network.Link {
		equipment := &network.Equipment{OneModule: true, Modules: []network.Module{{Capacity: capacity, Cost: cost}}}
		return network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{price}}, Equipment: equipment}
	}
	want := &network.Instance{
		Problem: network.VPR, Direction: network.Directed, Routing: network.Split,
		Nodes:   []network.Node{{Name: "1"}, {Name: "2"}, {Name: "3"}},
		Links:   []network.Link{arc(0, 2, 1, 10, 100), arc(0, 1, 2, 20, 30), arc(1, 2, 3, 20, 40)},
		Demands: []network.Demand{{From: 0, To: 2, Bandwidth: 15}, {From: 0, To: 1, Bandwidth: 4}},
	}
	text := sample(t)
	for _, text := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n\r\n"), strings.TrimPrefix(text, "MULTIGEN.DAT:\n")} {
		input := testkit.Must(formats.Read("net", strings.NewReader(text), formats.Options{}))(t)
		if diff := cmp.Diff(want, input.Instance, cmpopts.EquateEmpty()); diff != "" || len(input.Warnings) > 0 {
			t.Errorf("%q: %s%q", text, diff, input.Warnings)
		}
	}
}

func TestABrokenFileIsRefusedAtItsFault(t *testing.T) {
	text := strings.Join(strings.FieldsFunc(sample(t), func(r rune) bool { return r == ' ' }), " ")
	for _, c := range [][3]string{
		{text, "MULTIGEN.DAT:", "line 1: the file ends before the counts"},
		{"3 3 2", "3 3", "line 2: the counts: found 2 fields, want 3: nodes arcs demands"},
		{"3 3 2", "3e9 3 2", "line 2: the counts: nodes is 3e+09, want a whole number from 1 to"},
		{"3 3 2", "3 4 2", "line 6: arc 4 of 4: found 3 fields, want 7"},
		{"3 3 2", "3 2 2", "line 5: demand 1 of 2: found 7 fields, want 3"},
		{"3 3 2", "3 3 3", "line 7: the file ends after 3 of its 3 arcs and 2 of its 3 demands"},
		{"3 3 2", "3 3 1", "line 7: the file goes on after the 3 arcs and 1 demand"},
		{"1 3 1 10", "0 3 1 10", "line 3: arc 1 of 3: from is 0, want a whole number from 1 to 3"},
		{"10 100", "10 -100", `line 3: arc 1 of 3: fixed_cost is "-100"`},
		{"10 100", "1,000 100", `line 3: arc 1 of 3: capacity is "1,000"`},
		{"10 100", "0 100", "line 3: arc 1 of 3: its capacity must be above zero"},
		{"1 3 15", "1 4 15", "line 6: demand 1 of 2: to is 4"},
		{"1 3 15", "1.5 3 15", "line 6: demand 1 of 2: from is 1.5"},
		{"1 3 15", "1 3 NaN", `line 6: demand 1 of 2: bandwidth is "NaN"`},
	} {
		_, err := formats.Read("net.dow", strings.NewReader(strings.Replace(text, c[0], c[1], 1)), formats.Options{})
		if !strings.HasPrefix(fmt.Sprint(err), "net.dow: "+c[2]) {
			t.Errorf("with %q: got %v, want %s", c[1], err, c[2])
		}
	}
}
