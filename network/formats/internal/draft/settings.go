package draft

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/quantity"
)

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = errors.New("invalid option")

// Own is the value of an option that asks for what the network's file says.
const Own = "own"

// Settings are the options, parsed. Quantities stay text until the files have been read, which may state the unit.
type Settings struct {
	Given []string // the flags, by name

	// How to read.
	Encoding    string
	Decimal     string
	Units       quantity.Units
	Columns     column.Options
	Sheets      []string // nil for all
	Duplicates  string   // "add", "samples" or ""
	Explain     bool
	Match       string // "id", "label" or ""
	Coordinates Coordinates
	Series      *Statistic
	SeriesFound bool // a reader has applied Series

	// What to add.
	Demands    string
	Nodes      string
	Modules    string                // a list, a file or Own
	Sources    [SetupCost + 1]Source // by term
	OwnSetup   bool                  // the file's setup costs are asked for
	Growth     float64
	BareGrowth bool // it has neither % nor x
	MaxDelay   float64
	PacketRate float64

	// The planning model. What is nil or zero is left to Model, and then to the file.
	Model          *Model
	Direction      *network.Direction
	Protection     *network.Protection
	Routing        *network.Routing
	MaxUtilization float64
	MaxHops        *int // zero is no limit
	OwnHops        bool // the file's hop limits are asked for

	// The operations model. What is nil or zero is left to the file.
	Failures            *network.FailureKinds
	RiskGroups, Current string   // files
	MaxLength           *float64 // +Inf is no limit
	MaxStretch          float64
	MoveCost            string
	Metric              Source // its Value is km or hops
	MetricChanges       *int
}

// Source says where an option takes one term of every link from.
type Source struct {
	Given     bool
	Attribute string // the key of a link's field
	Today     bool
	Value     string // a quantity or a tariff, if neither of those
	Fallback  string // for links that lack the attribute or a length
}

// Modular reports whether the options ask for modules.
func (s *Settings) Modular() bool { return s.Model != nil || s.Modules != "" }

// AppliesSetupCosts reports whether the options ask for the file's setup costs.
func (s *Settings) AppliesSetupCosts() bool {
	return s.OwnSetup || s.Model != nil && s.Model.SetupCosts
}

// AppliesHopLimits reports whether the options ask for the file's hop limits.
func (s *Settings) AppliesHopLimits() bool {
	return s.OwnHops || s.Model != nil && s.Model.HopLimits
}

// Model is what one of SNDlib's models says about a network.
type Model struct {
	Name       string
	Direction  network.Direction
	Capacity   CapacityModel
	SetupCosts bool
	Routing    network.Routing
	HopLimits  bool
	Protection network.Protection
}

// CapacityModel says how a link's modules may be bought. Its values are SNDlib's letters.
type CapacityModel byte

// The capacity models.
const (
	AllModules     CapacityModel = 'M'
	SmallestModule CapacityModel = 'S'
	OneModule      CapacityModel = 'E'
	Continuous     CapacityModel = 'L' // at the best module's price per unit
)

// Choose returns the choice whose name is the word.
func Choose[E fmt.Stringer](word string, choices ...E) (E, error) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = choice.String()
		if strings.EqualFold(word, names[i]) {
			return choice, nil
		}
	}
	return choices[0], fmt.Errorf("%.40q is not one of %s", word, strings.Join(names, ", "))
}

// ParseDirection reads the name of a direction.
func ParseDirection(word string) (network.Direction, error) {
	return Choose(word, network.Undirected, network.Duplex, network.Directed)
}

// ParseProtection reads the name of a kind of protection.
func ParseProtection(word string) (network.Protection, error) {
	if word == "1+1" {
		return network.Dedicated, nil
	}
	return Choose(word, network.Unprotected, network.Dedicated, network.Shared, network.Reroute)
}

// ParseRouting reads the name of a kind of routing.
func ParseRouting(word string) (network.Routing, error) {
	return Choose(word, network.SinglePath, network.Split, network.IGP)
}

// ParseHops reads a hop limit. It is zero if there is none.
func ParseHops(word string) (int, error) {
	if word == "" || strings.EqualFold(word, "unlimited") || strings.EqualFold(word, "none") {
		return 0, nil
	}
	hops, err := quantity.Plain(word)
	if err != nil || hops < 1 || hops > math.MaxInt32 || hops != math.Trunc(hops) {
		return 0, fmt.Errorf("the hop limit %.40q is not a whole number above zero", word)
	}
	return int(hops), nil
}

// ParseUtilization reads a share, such as 0.8 or 80%.
func ParseUtilization(word string) (float64, error) {
	share, unit, err := quantity.Parse(word, quantity.PointOnly)
	if unit == "%" {
		share /= 100
	}
	if err != nil || unit != "" && unit != "%" || share == 0 || share > 1 {
		return 0, errors.New("want a share above zero and at most 100%, such as 80% or 0.8")
	}
	return share, nil
}
