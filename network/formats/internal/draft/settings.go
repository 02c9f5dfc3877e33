package draft

import (
	"errors"

	"example.com/brownfield/network/formats/internal/quantity"
)

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = errors.New("invalid option")

// Settings are the options, parsed.
type Settings struct {
	Encoding   string
	Decimal    string
	Demands    string
	Model      *Model
	Units      quantity.Units
	Terms      [3]Source // by term
	Growth     float64
	MaxDelay   float64
	PacketRate float64
}

// Source says where one term of every link comes from.
type Source struct {
	Given     bool    // by a flag
	Attribute string  // the key of a link attribute
	PerKm     float64 // NaN unless the term is this times the link's length
	Today     bool
	Fallback  float64 // for links that the above do not cover; NaN if there is none
}

// Value parses the text of a term.
func (s *Settings) Value(t Term, text, columnUnit string, resolve func(string) byte) (float64, error) {
	if t == ExistingCost || t == NewCost {
		return s.Units.Price(text, columnUnit, resolve)
	}
	return s.Units.Rate(text, columnUnit, resolve)
}
