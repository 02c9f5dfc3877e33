package formats_test

import (
	"io"
	"path/filepath"
	"testing"
	"time"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/peer"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	_ "example.com/brownfield/solvers/vpr"
)

func TestCBCSolvesTheLPToOurOptimum(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	instances := []*network.Instance{
		testkit.Must(formats.ReadFile("testdata/ring.txt", formats.Options{}))(t).Instance,
		testkit.Must(formats.ReadFile("testdata/zoo.gml", formats.Options{Existing: "1", ExistingCost: "3", NewCost: "1", Demands: "gravity"}))(t).Instance,
	}
	for _, c := range testkit.References(t, network.VPR) {
		if len(c.Instance.Nodes) <= 6 {
			instances = append(instances, c.Instance)
		}
	}
	path := filepath.Join(t.TempDir(), "model.lp")
	for _, in := range instances {
		if err := atomicfile.Write(path, func(w io.Writer) error { return formats.WriteLP(w, in) }); err != nil {
			t.Fatal(err)
		}
		cbc := testkit.Must(peer.CBC(path, time.Minute))(t)
		if !cbc.Proven {
			t.Fatalf("CBC proved nothing on %+v", in)
		}
		testkit.Proves(t, in, "exact", cbc.Cost, 1e-6)
	}
}
