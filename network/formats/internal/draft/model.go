package draft

import "example.com/brownfield/network"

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
