package formats

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/complete"
)

// summary says how the input was understood, so that a misreading shows.
func (p *Input) summary() string {
	in := p.Instance
	existing, total, unit := 0.0, complete.TotalTraffic(in), ""
	for _, l := range in.Links {
		if existing += l.Owned(); l.Circuits != nil {
			total += l.Circuits.Traffic
		}
	}
	links, capacity, grown := text.Count(len(in.Links), "link"), "existing capacity "+p.rate(existing), ""
	if p.NeedsToday {
		capacity = "the capacity that today's traffic needs"
	}
	if p.Growth != 1 {
		grown = fmt.Sprintf(" after growth by a factor of %.6g", p.Growth)
	}
	if p.Unit == "" {
		unit = " The unit is not stated."
	}
	switch in.Problem {
	case network.CD:
		return fmt.Sprintf("Read %s with %s Erlangs%s and %s existing circuits.", links, readable(total), grown, readable(existing))
	case network.CA:
		return fmt.Sprintf("Read %s with total flow %s and %s.%s\nThe mean delay may be %.6g ms, at %s packets a second.",
			links, p.rate(total)+grown, capacity, unit, in.MaxDelay*1000, readable(in.PacketRate))
	}
	return fmt.Sprintf("Read %s, %s and %s, with total traffic %s and %s.%s\n%s.",
		text.Count(len(in.Nodes), "node"), links, text.Count(len(in.Demands), "demand"), p.rate(total)+grown, capacity, unit, strings.Join(requirements(in), "; "))
}

func requirements(in *network.Instance) []string {
	parts := []string{map[network.Direction]string{
		network.Undirected: "Links are undirected: the two directions add up",
		network.Duplex:     "Links are duplex: each direction has the whole capacity",
		network.Directed:   "Links are directed: each runs one way",
	}[in.Direction]}
	const spelledOut = network.FeatureDuplex | network.FeatureDirected | network.FeatureUtilization
	if others := in.Features() &^ spelledOut; others != 0 {
		parts = append(parts, "with "+others.String())
	}
	if in.Utilization() != 1 {
		parts = append(parts, fmt.Sprintf("at most %.6g%% full", 100*in.Utilization()))
	}
	return parts
}

func (p *Input) rate(v float64) string { return strings.TrimSpace(readable(v) + " " + p.Unit) }

// readable shows six digits, and no exponent for the totals that networks have.
func readable(v float64) string {
	if v >= 1e5 && v < 1e18 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}
