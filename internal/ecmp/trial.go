package ecmp

// Change gives a link another metric.
type Change struct {
	Link   int32
	Metric int
}

// trial is a change of metrics that may still be taken back.
type trial struct {
	changed    []int32   // links
	formerly   []float64 // their lengths
	loadBefore []float64
	seeds      []int32 // tree by tree: the nodes that were rerouted
	seedsEnd   []int   // by tree
}

// Try changes the metrics of some different links, and brings Load up to date. Keep or Undo must follow.
func (r *Routing) Try(changes ...Change) {
	r.loadBefore = append(r.loadBefore[:0], r.Load...)
	r.changed, r.seeds, r.seedsEnd = r.changed[:0], r.seeds[:0], r.seedsEnd[:0]
	for _, c := range changes {
		r.changed, r.length[c.Link] = append(r.changed, c.Link), float64(c.Metric)
	}
	for i := range r.trees {
		r.mend(&r.trees[i], r.changed)
		r.seeds = append(r.seeds, r.dirty[:r.rerouted]...)
		r.seedsEnd = append(r.seedsEnd, len(r.seeds))
	}
	r.book(0, r.Load)
	for _, link := range r.changed {
		r.before[link], r.formerly = r.length[link], append(r.formerly, r.before[link])
	}
}

// Keep makes the change final.
func (r *Routing) Keep() {
	r.distances, r.flows, r.formerly = r.distances[:0], r.flows[:0], r.formerly[:0]
}

// Undo takes the change back.
func (r *Routing) Undo() {
	r.rewind(position{})
	copy(r.Load, r.loadBefore)
	for i, link := range r.changed {
		r.length[link], r.before[link] = r.formerly[i], r.formerly[i]
	}
	r.Keep()
}
