package network

// Curve is a continuous, piecewise linear cost of capacity that starts at zero.
// It has one more slope than breakpoints. The report's link (Eq. 3.8 and 4.9)
// has slopes d0 and d1, and its existing capacity as the only breakpoint.
type Curve struct {
	Slopes      []float64
	Breakpoints []float64
}

// Cost returns the cost of the given capacity.
func (c Curve) Cost(capacity float64) float64 {
	cost, from := 0.0, 0.0
	for k, to := range c.Breakpoints {
		if capacity <= to {
			return cost + c.Slopes[k]*(capacity-from)
		}
		cost += c.Slopes[k] * (to - from)
		from = to
	}
	return cost + c.Slopes[len(c.Breakpoints)]*(capacity-from)
}

// Piece returns the index of the slope that prices the next unit above capacity.
func (c Curve) Piece(capacity float64) int {
	k := 0
	for k < len(c.Breakpoints) && capacity >= c.Breakpoints[k] {
		k++
	}
	return k
}

// Existing returns the first breakpoint, or zero for a curve of one piece.
func (c Curve) Existing() float64 {
	if len(c.Breakpoints) == 0 {
		return 0
	}
	return c.Breakpoints[0]
}

// Shape says how the slopes of a curve, or of all curves of an instance, change.
type Shape uint8

// The shapes. They combine with |: convex and concave together are mixed.
const (
	Linear  Shape = 0                // no slope changes
	Convex  Shape = 1                // slopes only rise: the report's short-term design
	Concave Shape = 2                // slopes only fall: the report's long-term design
	Mixed   Shape = Convex | Concave // slopes rise and fall
)

// String returns the shape's name in lower case.
func (s Shape) String() string {
	return [...]string{"linear", "convex", "concave", "mixed"}[s&Mixed]
}

// Shape classifies the curve. A breakpoint at zero bends nothing.
func (c Curve) Shape() Shape {
	shape := Linear
	for k, at := range c.Breakpoints {
		switch {
		case at == 0:
		case c.Slopes[k+1] > c.Slopes[k]:
			shape |= Convex
		case c.Slopes[k+1] < c.Slopes[k]:
			shape |= Concave
		}
	}
	return shape
}
