package formats_test

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// The tests of the solver milp give the models to CBC.

func TestTheReportsModelIsWrittenAsReleased(t *testing.T) {
	const released = "0c38689f68ca5ba272902361d65bb21bb087a56c0f829d5bb6a2fccda7b1c994"
	h := sha256.New()
	for _, c := range testkit.References(t, network.VPR) {
		if err := formats.WriteLP(h, c.Instance); err != nil {
			t.Fatal(err)
		}
	}
	if got := fmt.Sprintf("%x", h.Sum(nil)); got != released {
		t.Errorf("the models hash to %s", got)
	}
}

func TestAHugeModelIsRefusedWithItsSize(t *testing.T) {
	for o, want := range map[gen.Options]string{
		{Nodes: 120}: "7140 demands on",
		{Nodes: 30, Modules: "random", Protect: "shared"}: "million variables, and the limit is 5 million",
	} {
		var model strings.Builder
		err := formats.WriteLP(&model, testkit.Must(gen.New(network.VPR, o))(t))
		if err == nil || !strings.Contains(err.Error(), want) || model.Len() > 0 {
			t.Errorf("%+v: wrote %d bytes, and got %v", o, model.Len(), err)
		}
	}
}
