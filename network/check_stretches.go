package network

// stretches names the runs of lanes that many backups share, as in Ziv and Lempel's
// compression of 1978. A failure then adds a backup up in a few steps, not one for each lane.
// The first stretches are the lanes themselves.
type stretches struct {
	list        []stretch
	lanes, most int
}

// stretch is an earlier one with one more lane.
type stretch struct {
	before, lane   int32
	child, sibling int32 // the first that extends it, and the next that extends the same; or zero
}

func newStretches(lanes, demands int) *stretches {
	const demandsEach = 16 // since every failure visits every stretch
	return &stretches{list: make([]stretch, lanes), lanes: lanes, most: lanes + demands/demandsEach}
}

// shorten rewrites a list of lanes as one of stretches, in place, and learns longer ones from it.
func (s *stretches) shorten(lanes []int32) []int32 {
	short := lanes[:0]
	for _, lane := range lanes {
		if len(short) > 0 {
			last := &short[len(short)-1]
			longer := s.list[*last].child
			for longer != 0 && s.list[longer].lane != lane {
				longer = s.list[longer].sibling
			}
			if longer != 0 {
				*last = longer
				continue
			}
			if len(s.list) < s.most {
				s.list = append(s.list, stretch{before: *last, lane: lane, sibling: s.list[*last].child})
				s.list[*last].child = int32(len(s.list) - 1)
			}
		}
		short = append(short, lane)
	}
	return short
}

// spread turns the traffic of each stretch into that of each lane, in place.
func (s *stretches) spread(traffic []float64) []float64 {
	for i := len(s.list) - 1; i >= s.lanes; i-- {
		traffic[s.list[i].before] += traffic[i]
		traffic[s.list[i].lane] += traffic[i]
	}
	return traffic[:s.lanes]
}
