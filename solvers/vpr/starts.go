package vpr

import (
	"context"
	"math"
	"math/bits"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// everyStart returns the best result of VPR_SP over all starts that give each
// link one of its slopes, or over a random sample if there are too many. It is
// not an optimum, but the weaker reference that Tables 4.1 and 4.3 are also
// measured against.
func everyStart(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	d := newDescent(ctx, in, rng.New(opt.Seed), -1)
	length := make([]float64, len(in.Links))
	starts, limit := 1, opt.Int("cap")
	for _, l := range in.Links {
		starts = min(starts*len(l.Slopes), limit+1)
	}
	runs := history{visits: map[uint64]visit{}}
	for start := 0; start == 0 || start < min(starts, limit) && !d.stopped(); start++ {
		if starts > limit {
			drawSlopes(in.Links, d.random, length)
			runs.run(d, length)
			continue
		}
		// The later iterations of a run are starts too, so one iteration of each covers them.
		for j, code := 0, start; j < len(length); j++ {
			slopes := in.Links[j].Slopes
			length[j] = slopes[code%len(slopes)]
			code /= len(slopes)
		}
		d.try(length)
	}
	return d.router.Solution(d.best)
}

// drawSlopes gives each link one of its slopes, at random.
func drawSlopes(links []network.Link, random *rng.Rand, length []float64) {
	for j := range length {
		length[j] = builtin.MethodB(&links[j], false, random)
	}
}

// maxVisits keeps a history within some tens of megabytes.
const maxVisits = 1 << 20

// history remembers the lengths that runs of VPR_SP have tried, so that a run
// which joins an earlier one stops. Most do after their first iteration.
type history struct {
	visits map[uint64]visit
	tied   bool // θ was drawn, after which equal lengths need not lead the same way
}

type visit struct {
	cost     float64
	followed bool // a run went on from here
}

// run is [descent.run], without the iterations that earlier runs have made.
func (h *history) run(d *descent, length []float64) {
	for last := math.Inf(1); ; {
		key := fingerprint(length)
		if v, seen := h.visits[key]; seen && !h.tied && (v.followed || v.cost >= last) {
			return
		}
		cost := d.try(length)
		if len(h.visits) < maxVisits {
			h.visits[key] = visit{cost: cost, followed: cost < last}
		}
		if cost >= last || d.stopped() {
			return
		}
		last = cost
		before := *d.random
		d.follow(length)
		h.tied = h.tied || *d.random != before
	}
}

// fingerprint hashes lengths. A collision could only cut one run short.
func fingerprint(length []float64) (hash uint64) {
	const golden, turn = 0x9e3779b97f4a7c15, 29 // an odd multiplier, and a rotation that brings its high bits down
	for _, l := range length {
		hash = bits.RotateLeft64((hash^math.Float64bits(l))*golden, turn)
	}
	return hash
}
