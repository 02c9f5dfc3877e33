package network

import (
	"slices"
	"testing"
)

func TestStretchesGiveEachLaneItsTrafficInFewerSteps(t *testing.T) {
	const lanes, paths = 20, 1000
	known, want := newStretches(lanes, paths), make([]float64, lanes)
	traffic, long, short := make([]float64, known.most), 0, 0
	for k := range paths {
		var path []int32
		for i := range 1 + k%13 {
			path = append(path, int32(k*k+i*(1+k%2))%lanes)
		}
		carry(want, path, float64(k))
		long += len(path)
		path = known.shorten(path)
		carry(traffic, path, float64(k))
		short += len(path)
	}
	if got := known.spread(traffic); !slices.Equal(got, want) || 2*short > long {
		t.Errorf("%d steps for %d give %v, want %v", short, long, got, want)
	}
}
