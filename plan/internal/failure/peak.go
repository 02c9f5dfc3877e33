package failure

import "example.com/brownfield/network"

// Peak takes a link's load apart. Under duplex, each figure is that of the direction in which it is larger.
type Peak struct {
	Working float64 // of the routes alone
	Normal  float64 // while no link has failed: under 1+1, with the backups
	Worst   float64 // once the backups of any one failure have taken over
	Failure int     // the link whose failure gives the worst load, or -1 if none raises it
}

// Peaks returns the loads of each link. It reroutes nothing: only backups count.
func (s *State) Peaks() []Peak {
	peaks, normal := make([]Peak, len(s.Capacities)), make([]float64, s.lanes.Count())
	add := func(load []float64, path []int32, traffic float64) {
		for _, lane := range path {
			load[lane] += traffic
		}
	}
	busier := func(link int) float64 {
		return s.lanes.Peak(normal, int32(link))
	}
	for _, st := range s.streams {
		add(normal, st.route, st.bandwidth)
	}
	for i := range peaks {
		peaks[i] = Peak{Working: busier(i), Failure: -1}
	}
	if s.protection == network.Dedicated {
		for _, st := range s.streams {
			add(normal, st.detour, st.bandwidth)
		}
	}
	for i := range peaks {
		peaks[i].Normal, peaks[i].Worst = busier(i), busier(i)
	}
	if s.protection != network.Shared {
		return peaks
	}
	after := make([]float64, len(normal))
	for failed, hit := range s.onLink {
		copy(after, normal)
		for _, n := range hit {
			if st := &s.streams[n]; !s.lanes.takes(st.backup, failed) {
				add(after, st.detour, st.bandwidth)
			}
		}
		for lane, load := range after {
			if peak := &peaks[s.lanes.link(int32(lane))]; load > peak.Worst*(1+network.Tolerance) {
				peak.Worst, peak.Failure = load, failed
			}
		}
	}
	return peaks
}
