package problem

// Lines gives each link of a concave problem one of its lines, as an index into
// its parts. Some choice of lines, with shortest paths at their slopes, is optimal.
type Lines []uint8

// SlopesOf returns the slope of each link's line.
func (p *Problem) SlopesOf(lines Lines) []float64 {
	length := make([]float64, len(lines))
	for e, j := range lines {
		length[e] = p.Curves[e].Parts[j].Slope
	}
	return length
}

// LinesOf returns the line that each link's load is on.
func (p *Problem) LinesOf(load []float64) Lines {
	lines := make(Lines, len(load))
	for e, y := range load {
		parts := p.Curves[e].Parts
		for j := range parts {
			if parts[j].Cost(y) < parts[lines[e]].Cost(y) {
				lines[e] = uint8(j)
			}
		}
	}
	return lines
}
