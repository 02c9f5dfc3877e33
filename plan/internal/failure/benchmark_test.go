package failure

import (
	"os"
	"path/filepath"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/design"
)

// BenchmarkKdl fails every link of the Topology Zoo's largest network, with little room and with much.
func BenchmarkKdl(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("BROWNFIELD_NETWORKS"), "*", "Kdl.gml")) // the pattern is valid
	if len(paths) == 0 {
		b.Skip("needs Kdl.gml in a folder under BROWNFIELD_NETWORKS")
	}
	for _, existing := range []string{"4000", "40000"} {
		b.Run("existing="+existing, func(b *testing.B) {
			read := formats.Options{Demands: "gravity:1", Existing: existing, ExistingCost: "1", NewCost: "1"}
			in := testkit.Must(formats.ReadFile(paths[0], read))(b).Instance
			d := testkit.Must(design.Check(in, testkit.Solve(b, in, "sp")))(b)
			for b.Loop() {
				s := Of(d, new(Memory))
				testkit.Must(s.Fail(b.Context(), 0, nil))(b)
			}
		})
	}
}
