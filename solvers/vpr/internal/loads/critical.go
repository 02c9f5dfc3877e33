package loads

// critical remembers which failures move nearly the most onto each lane. On most lanes
// none of them hits a given route, and its backup is then free there without a look at the table.
type critical struct {
	above []float64 // by lane: a failure is critical if it moves more
	lanes []uint64  // for each failure, a bit for each lane on which it is
	hit   []uint64  // the same for the failures that hit the route in hand
	least float64   // of the margin between the most and above: a large demand
}

func newCritical(lanes, failures int, least float64) critical {
	words := (lanes + 63) / 64
	return critical{above: make([]float64, lanes), lanes: make([]uint64, failures*words), hit: make([]uint64, words), least: least}
}

func (c *critical) flip(failure int, lane int32) {
	c.lanes[failure*len(c.hit)+int(lane>>6)] ^= 1 << (lane & 63)
}

// follow keeps a lane's threshold a margin or a few below the most, and returns the work done.
func (c *critical) follow(lane int32, row []float64, most float64) int {
	const share = 0.002 // of the most: a narrower margin would be crossed all the time
	old, margin := c.above[lane], max(c.least, share*most)
	if old <= max(0, most-margin) && old >= most-5*margin {
		return 0
	}
	above := max(0, most-3*margin)
	c.above[lane] = above
	for failure, moved := range row {
		if moved > old != (moved > above) {
			c.flip(failure, lane)
		}
	}
	return len(row) / 16
}

// focus sets the failures that hit the route in hand.
func (c *critical) focus(failures []int32) {
	clear(c.hit)
	for _, failure := range failures {
		for w, word := range c.lanes[int(failure)*len(c.hit):][:len(c.hit)] {
			c.hit[w] |= word
		}
	}
}

// below reports whether those are sure to move no more than some traffic onto a lane.
func (c *critical) below(lane int32, traffic float64) bool {
	return c.hit[lane>>6]>>(lane&63)&1 == 0 && c.above[lane] <= traffic
}
