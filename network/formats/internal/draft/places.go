package draft

import "example.com/brownfield/network"

// Coordinates says what the nodes' positions measure.
type Coordinates int

// The kinds of coordinates.
const (
	Unstated   Coordinates = iota // taken for degrees if they can be
	Degrees                       // longitude and latitude
	Kilometres                    // on a plane
	Drawing                       // good for a picture, but not for lengths
)

// String returns the kind's name in the option.
func (c Coordinates) String() string { return [...]string{"unstated", "degrees", "km", "drawing"}[c] }

// Place is a row of a table of nodes.
type Place struct {
	Name     string
	Position network.Point
}

var axisKeys = map[string]struct {
	axis int
	kind Coordinates
}{
	"longitude": {0, Degrees}, "lon": {0, Degrees}, "long": {0, Degrees}, "lng": {0, Degrees},
	"latitude": {1, Degrees}, "lat": {1, Degrees},
	"x": {0, Drawing}, "y": {1, Drawing},
}

// Axis tells which coordinate a key names: 0 for east and 1 for north. The kind is Unstated if it names none.
func Axis(key string) (axis int, kind Coordinates) {
	return axisKeys[key].axis, axisKeys[key].kind
}
