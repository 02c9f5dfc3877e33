package flow

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The working basis has, for a held lane and an extra column, 1 if the column's
// path takes the lane, less 1 if its key path does. This file keeps its inverse.

// rowOf returns a lane's row of the basis, times the inverse.
func (s *Solver) rowOf(at int32) []float64 {
	takes := func(route []int32) float64 {
		for _, arc := range route {
			if s.problem.Lanes.Of(arc) == at {
				return 1
			}
		}
		return 0
	}
	s.scratch = append(s.scratch[:0], make([]float64, len(s.held))...)
	for j := range s.extras {
		if entry := takes(s.extras[j].Route) - takes(s.keys[s.extras[j].Demand].Route); entry != 0 {
			floats.AddScaled(s.scratch, entry, s.inverse[j])
		}
	}
	s.steps += 6 * len(s.extras)
	return s.scratch
}

// add adds a multiple of some row to one of the inverse's, unless that is only rounding.
func (s *Solver) add(j int, multiple float64, row []float64) {
	if math.Abs(multiple) > 1e-13 {
		floats.AddScaled(s.inverse[j], multiple, row)
		s.steps += 2 + len(row)/16
	}
}

// grow holds one more lane, for the column that has just been solved for.
func (s *Solver) grow(c Column, at int32) {
	s.extras, s.column = append(s.extras, c), append(s.column, 1)
	s.resize(len(s.extras))
	s.inverse[len(s.held)] = append(s.inverse[len(s.held)][:0], make([]float64, len(s.held))...)
	row := s.rowOf(at)
	for j, rate := range s.column {
		s.add(j, -rate/s.pivot, row)
		s.inverse[j] = append(s.inverse[j], rate/s.pivot)
	}
	s.lanes[at].row, s.held = int32(len(s.held)), append(s.held, at)
}

// replaceColumn puts the column that has just been solved for in the place of another.
func (s *Solver) replaceColumn(leaving int, c Column) {
	floats.Scale(-1/s.column[leaving], s.inverse[leaving])
	for j, rate := range s.column {
		if j != leaving {
			s.add(j, rate, s.inverse[leaving])
		}
	}
	s.extras[leaving] = c
}

// replaceRow holds a lane in the place of another.
func (s *Solver) replaceRow(leaving int, at int32, row []float64) {
	for j, h := range s.inverse {
		entry := h[leaving] / row[leaving]
		s.add(j, -entry, row)
		h[leaving] = entry
	}
	s.lanes[s.held[leaving]].row = -1
	s.lanes[at].row, s.held[leaving] = int32(leaving), at
}

// shrink removes a column and a row.
func (s *Solver) shrink(column, row int) {
	last, leaving := len(s.held)-1, s.inverse[column]
	for j, h := range s.inverse {
		if j != column {
			s.add(j, -h[row]/leaving[row], leaving)
			h[row], s.inverse[j] = h[last], h[:last]
		}
	}
	s.inverse[column], s.inverse[last] = s.inverse[last], leaving
	s.extras[column] = s.extras[last]
	s.lanes[s.held[last]].row = int32(row)
	s.lanes[s.held[row]].row = -1
	s.held[row] = s.held[last]
	s.inverse, s.extras, s.held = s.inverse[:last], s.extras[:last], s.held[:last]
}

// swapKey makes a demand's fullest extra path its key path, and the other way
// round. It returns the place of that column, or -1 if the demand has none.
func (s *Solver) swapKey(k int32) (fullest int) {
	fullest = -1
	for j := range s.extras {
		if s.extras[j].Demand == k && (fullest < 0 || s.extras[j].Flow > s.extras[fullest].Flow) {
			fullest = j
		}
	}
	if fullest < 0 {
		return fullest
	}
	for j := range s.extras {
		if s.extras[j].Demand == k && j != fullest {
			s.add(fullest, 1, s.inverse[j])
		}
	}
	floats.Scale(-1, s.inverse[fullest])
	s.keys[k], s.extras[fullest] = s.extras[fullest], s.keys[k]
	return fullest
}

// invert sheds the rounding errors of the inverse, the flows and the loads. If the
// basis has become singular, it starts again from the key paths.
func (s *Solver) invert() {
	s.pivots = 0
	if size := len(s.held); size > 0 {
		basis := mat.NewDense(size, size, nil)
		for j, c := range s.extras {
			for side, route := range [...][]int32{s.keys[c.Demand].Route, c.Route} {
				for _, arc := range route {
					if row := int(s.lanes[s.problem.Lanes.Of(arc)].row); row >= 0 {
						basis.Set(row, j, basis.At(row, j)+float64(2*side-1))
					}
				}
			}
		}
		if basis.Inverse(basis) != nil {
			for _, at := range s.held {
				s.lanes[at].row = -1
			}
			s.held, s.extras, s.inverse = s.held[:0], s.extras[:0], s.inverse[:0]
		}
		for j, h := range s.inverse {
			copy(h, basis.RawRowView(j))
		}
		s.steps += size * size * size / 8
	}
	for k := range s.keys {
		s.keys[k].Flow = s.problem.Demands[k].Bandwidth
	}
	for _, c := range s.extras {
		s.keys[c.Demand].Flow -= c.Flow
	}
	load := make([]float64, len(s.lanes))
	for c := range s.Columns {
		s.problem.Shift(load, c.Route, c.Flow)
	}
	for i := range s.lanes {
		l := &s.lanes[i]
		if l.load = load[i]; math.Abs(l.load-l.capacity) > s.speck {
			l.over = l.load > l.capacity
		}
	}
	s.setDuals()
	s.steps += 8*len(s.keys) + len(s.lanes)
}
