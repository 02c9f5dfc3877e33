package network_test

import (
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestIGPCostsAgreeWithTheReferences(t *testing.T) {
	cases := testkit.OperationsReferences(t, true)
	if len(cases) != 30 {
		t.Fatalf("%d cases", len(cases))
	}
	for _, c := range cases {
		cost, _, err := network.Check(c.Instance, &network.Solution{Metrics: c.Instance.Metrics()})
		if err != nil || !testkit.Close(cost, c.Optimum, 1e-9) {
			t.Errorf("%s costs %v, %v; want %v", c.Name, cost, err, c.Optimum)
		}
	}
}
