package vpr

import (
	"context"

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
	defer d.release()
	length := make([]float64, len(in.Links))
	starts, limit := 1, opt.Int("cap")
	for _, l := range in.Links {
		starts = min(starts*len(l.Slopes), limit+1)
	}
	for start := 0; start == 0 || start < min(starts, limit) && !d.stopped(); start++ {
		if starts > limit {
			drawSlopes(in.Links, d.random, length)
			d.run(length)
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
