package plots

import (
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

func TestANameRatherCrossesALinkThanStandsByAnotherNode(t *testing.T) {
	own, above := vg.Point{X: 50, Y: 50}, vg.Point{X: 50, Y: 60}
	lines := [][]vg.Point{{own, {X: 50}}, {own, {Y: 50}}, {own, {X: 100, Y: 50}}, {own, {}}, {own, {X: 100}}}
	l := newLabeller(draw.New(vgsvg.New(100, 100)), []vg.Point{own, above}, lines)
	if l.besidePoint("PL", own); len(l.taken) != 1 || l.taken[0].Min.Y > own.Y {
		t.Errorf("the name stands in %v", l.taken)
	}
}
