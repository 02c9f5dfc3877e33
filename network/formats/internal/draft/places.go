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

// Site is a row of a table of nodes.
type Site struct {
	Name     string
	Position network.Point
}
