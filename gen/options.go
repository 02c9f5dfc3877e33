// Package gen draws the report's random instances from a seed, also with modules
// and protection, and makes traffic for networks that come without any.
package gen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"example.com/brownfield/internal/memory"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// Options describes an instance. Apart from Nodes, the zero value of each field
// is the default reading of the report, which leaves those points open.
type Options struct {
	Nodes int    `json:"nodes,omitempty"`
	Seed  uint64 `json:"seed,omitempty"`

	// Cost is "concave" (the default), "convex" or "mixed".
	Cost string `json:"cost,omitempty"`
	// Pieces is the number of slopes per link, 2 by default.
	Pieces int `json:"pieces,omitempty"`
	// Slopes is how ordered slopes are drawn from (0, 2]: "new-first" draws the
	// last and then each earlier one from what is left of the range,
	// "existing-first" starts with the first, and "sorted" sorts independent
	// draws. The default is new-first for CA, existing-first for VPR and sorted for CD.
	Slopes string `json:"slopes,omitempty"`
	// Spacing places the breakpoints after the first, b. With "wide" (the
	// default) each lies up to b above the one before; with "close", up to b/4.
	Spacing string `json:"spacing,omitempty"`
	// NetworkSeed, if not zero, draws everything except the new traffic, so
	// that instances with different seeds are traffic patterns on one network.
	NetworkSeed uint64 `json:"network_seed,omitempty"`

	// PacketBits is the mean packet length in CA, 400 by default.
	PacketBits float64 `json:"packet_bits,omitempty"`
	// Gamma is the new network's packet rate in CA: "own" (the default) is its
	// total flow over the packet length, and "old" keeps the old network's.
	Gamma string `json:"gamma,omitempty"`
	// Connect is what happens to a VPR topology that falls apart: "redraw"
	// (the default), or "repair" by adding random links between its parts.
	Connect string `json:"connect,omitempty"`

	// These ask for the planning model, in VPR. Links are added where a
	// demand would lack a path within MaxHops, or a backup.

	// Modules replace the links' curves: a list of CAPACITY=COST such as
	// "10=4,40=10", or "random" for three sizes at prices drawn for each link.
	Modules string `json:"modules,omitempty"`
	// SetupCost is paid for each link that grows.
	SetupCost float64 `json:"setup_cost,omitempty"`
	// Direction is "undirected" (the default), "duplex" or "directed". With the
	// last two each demand goes one way, at random, and with "directed" each link has a reverse twin.
	Direction string `json:"direction,omitempty"`
	// Protect is "none" (the default), "dedicated", "shared" or, with IGP routing, "reroute".
	Protect string `json:"protect,omitempty"`
	// Routing is "single" (the default), "split" or "igp".
	Routing string `json:"routing,omitempty"`
	// MaxUtilization is the share of a link's capacity that may be used, if not zero.
	MaxUtilization float64 `json:"max_utilization,omitempty"`
	// MaxHops limits the links on every path, if not zero.
	MaxHops int `json:"max_hops,omitempty"`

	// The rest asks for the operations model. Links then get lengths from 50 to 1000 km.

	// Fail lists the kinds of failure, such as "groups,nodes". Groups are ducts of two links that meet at a node.
	Fail string `json:"fail,omitempty"`
	// MaxLength limits every route in km, and MaxStretch as a multiple of its shortest path, if not zero.
	MaxLength  float64 `json:"max_length,omitempty"`
	MaxStretch float64 `json:"max_stretch,omitempty"`
	// MoveCost, if not zero, makes the shortest paths today's routes, and is the price of moving one.
	MoveCost float64 `json:"move_cost,omitempty"`
	// Metric is today's under IGP routing: "km" (the default) or "hops".
	Metric string `json:"metric,omitempty"`
	// TuneMetrics is how many links may get another metric.
	TuneMetrics int `json:"tune_metrics,omitempty"`
}

// Limits that keep an instance within what the readers accept.
const (
	maxCANodes  = 4472 // 10 million links
	maxVPRNodes = 1414 // a million demands
	maxPieces   = 64
)

var maxNodes = map[network.Problem]int{network.CA: maxCANodes, network.VPR: maxVPRNodes, network.CD: maxCDNodes}

// maxSlope ends the range of all prices (§3.7.1 and §4.6.1).
const maxSlope = 2

// New draws an instance of the problem: as in §3.7.1 for capacity assignment,
// as in §4.6.1 for routing, and a hierarchy of our own for circuit dimensioning.
// Equal options give equal instances.
func New(problem network.Problem, o Options) (*network.Instance, error) {
	if err := o.Validate(problem); err != nil {
		return nil, err
	}
	o.Cost, o.Pieces = cmp.Or(o.Cost, "concave"), cmp.Or(o.Pieces, 2)
	structure := rng.New(rng.Derive(cmp.Or(o.NetworkSeed, o.Seed), "network"))
	traffic := rng.New(rng.Derive(o.Seed, "traffic"))
	if problem == network.CA {
		return packetNetwork(o, structure, traffic), nil
	}
	if problem == network.CD {
		return circuitNetwork(o, structure, traffic), nil
	}
	in := atmNetwork(o, structure, traffic)
	applyPlanning(in, o, structure, traffic)
	if in.Features() != 0 { // the options' numbers may be out of proportion
		if err := in.Validate(); err != nil {
			return nil, err
		}
	}
	return in, nil
}

// Validate reports the first option that [New] would refuse.
func (o Options) Validate(problem network.Problem) error {
	limit, known := maxNodes[problem]
	switch {
	case !known:
		return fmt.Errorf("problem is %q, want ca, vpr or cd", problem)
	case problem == network.CD && (o.PacketBits != 0 || o.Gamma != "" || o.Connect != ""):
		return errors.New("packet-bits, gamma and connect do not apply to cd")
	case o.Nodes < 2 || o.Nodes > limit:
		return fmt.Errorf("nodes is %d, want 2 to %d", o.Nodes, limit)
	case o.Pieces < 0 || o.Pieces > maxPieces:
		return fmt.Errorf("pieces is %d, want 1 to %d", o.Pieces, maxPieces)
	case o.PacketBits != 0 && !(o.PacketBits >= 1 && o.PacketBits <= 1e9):
		return fmt.Errorf("packet-bits is %g, want 1 to 1e9", o.PacketBits)
	}
	if err := memory.Check(o.bytes(problem)); err != nil {
		return fmt.Errorf("nodes is %d, which with %d pieces %w", o.Nodes, o.Pieces, err)
	}
	return cmp.Or(
		o.validatePlanning(problem),
		o.validateOperations(problem),
		oneOf("cost", o.Cost, "concave", "convex", "mixed"),
		oneOf("slopes", o.Slopes, "new-first", "existing-first", "sorted"),
		oneOf("spacing", o.Spacing, "wide", "close"),
		oneOf("gamma", o.Gamma, "own", "old"),
		oneOf("connect", o.Connect, "redraw", "repair"),
	)
}

// bytes estimates the memory of an instance: its links, their curves, and two numbers a link while it is drawn.
func (o Options) bytes(problem network.Problem) float64 {
	links := float64(o.Nodes) * float64(o.Nodes-1) / 2
	if problem == network.VPR && o.Direction != "directed" {
		links *= linkProbability
	}
	return links * (float64(unsafe.Sizeof(network.Link{})) + 8*float64(2*cmp.Or(o.Pieces, 2)+1))
}

func oneOf(name, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s is %q, want one of %q", name, value, slices.Clone(choices)) // the copy keeps the choices off the heap
}
