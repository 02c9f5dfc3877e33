package lines

import (
	"math"
	"testing"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/catest"
	"example.com/brownfield/solvers/internal/builtin"
)

// The core gets no good choice to start from here, so a wrong bound or a lost state shows.
func TestEachPartOfTheCoreAlone(t *testing.T) {
	catest.EachRegular([]int{8, 9, 10, 11, 12, 13}, func(name string, in *network.Instance) {
		p := New(in)
		level := p.bestLevel()
		excess := catest.EveryChoice(in) + level*level*p.budget
		for i := range in.Links {
			own := p.of(i)
			excess -= min(own[0].at(level), own[len(own)-1].at(level))
		}
		if bound := newCore(p, level, 1e3, 0).boundByCount(); bound > excess+1e-9 {
			t.Errorf("%s: the count bounds the excess %g by %g", name, excess, bound)
		}
		c := newCore(p, level, 1e3, 0)
		c.bundle()
		c.order()
		if !c.sweep(1<<20, builtin.NewMeter(t.Context(), 0)) || math.Abs(c.gap-excess) > 1e-9 {
			t.Errorf("%s: the sweep ends at %g, want %g", name, c.gap, excess)
		}
	})
}
