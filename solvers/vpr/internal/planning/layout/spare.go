package layout

import "example.com/brownfield/solvers/vpr/internal/planning/model"

// spare keeps the books of shared protection.
type spare struct {
	links int
	moved []float64 // for each lane, the traffic that each link's failure moves onto it
	held  []float64 // for each lane, the most of those
}

func newSpare(m *model.Model) *spare {
	return &spare{links: len(m.Links), moved: make([]float64, m.Lanes()*len(m.Links)), held: make([]float64, m.Lanes())}
}

func (s *spare) row(lane int32) []float64 { return s.moved[int(lane)*s.links:][:s.links] }

// worst returns the most that a failure on the route moves onto a lane.
func (s *spare) worst(lane int32, route []int32) (most float64) {
	row := s.row(lane)
	for _, arc := range route {
		if moved := row[model.Link(arc)]; moved > most {
			most = moved
		}
	}
	return most
}

// move adds traffic, or takes it away, where the lane backs up a route. It
// returns the change in what the lane holds spare.
func (s *spare) move(lane int32, d *model.Demand, route []int32, traffic float64, steps *int) float64 {
	row, before := s.row(lane), s.held[lane]
	most, wasWorst := before, false
	for _, arc := range route {
		link := model.Link(arc)
		if d.Unavoidable != nil && d.CannotAvoid(link) {
			continue
		}
		wasWorst = wasWorst || row[link] == before
		row[link] += traffic
		if row[link] > most {
			most = row[link]
		}
	}
	*steps += len(route) / 2
	if traffic < 0 && wasWorst {
		most = greatest(row, before)
		*steps += len(row) / 16
	}
	s.held[lane] = most
	return most - before
}

// greatest returns the greatest of numbers from zero to a ceiling. It is several
// times as fast as slices.Max, which looks out for NaN.
func greatest(row []float64, ceiling float64) (most float64) {
	for _, moved := range row {
		if moved > most {
			if moved == ceiling {
				return moved
			}
			most = moved
		}
	}
	return most
}
