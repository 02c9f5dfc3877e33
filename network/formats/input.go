package formats

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
)

// Input is a valid instance and what its reader has to say about it.
type Input struct {
	Instance *network.Instance
	Warnings []string // what was assumed or left out

	Summary string  // how the input was understood, in a line or two: counts, total traffic, unit and direction
	Unit    string  // of capacities and traffic, such as Gbit/s; empty if unknown
	Growth  float64 // the factor by which the traffic has been scaled
	Model   string  // the name of the SNDlib model that was asked for, if any

	// Explanation has, if the options ask for it, what each column of each file was taken for, and the rows that were left out.
	Explanation string
	// Currency is the one that the prices name, as a code such as EUR. It is empty if they name none, or several.
	Currency string

	// ExistingCosts is each link's price for existing capacity, which the curve of
	// a link that has none does not hold. It is nil if the file has whole curves,
	// or if no such price was given.
	ExistingCosts []float64
	// NeedsToday says that Existing is "today" on an instance of the planning
	// model, or with current routes. That design takes a solver, so the links have no capacity yet: the
	// plan package makes it.
	NeedsToday bool
	// LooseSurvivability says that the model is SNDlib's shared protection, in which
	// a backup may depend on the failure, and the failed route is freed. The instance's
	// costs, bounds and proofs are those of our stricter model.
	LooseSurvivability bool
	// IdleLengths says that a file of our own format gives lengths that no limit uses, which the writers leave out.
	IdleLengths bool

	settings    *draft.Settings
	records     draft.Records
	moduleSizes []float64
}

func newInput(d *draft.Draft) *Input {
	s, links := d.Settings, len(d.In.Links)
	p := &Input{
		Instance:      d.In,
		Warnings:      d.Warnings(),
		Explanation:   strings.Join(d.Explained, "\n"),
		Unit:          s.Units.Name(),
		Currency:      s.Units.Currency(),
		Growth:        s.Growth,
		ExistingCosts: d.Terms.List(draft.ExistingCost, links),
		NeedsToday:    complete.NeedsToday(d),
		IdleLengths:   d.StatesLengths && d.In.Features()&network.FeatureLengthLimits == 0,
		settings:      s,
		records:       d.Records,
		moduleSizes:   d.Terms.List(draft.ModuleSize, links),
	}
	if s.Model != nil {
		p.Model = s.Model.Name
		p.LooseSurvivability = s.Model.Protection == network.Shared && d.In.Protection == network.Shared
	}
	if p.Summary = p.summary(); d.AssumesDegrees {
		p.Summary = strings.TrimSuffix(p.Summary, ".") + ". Lengths take the coordinates for degrees."
	}
	return p
}

// Assignment returns the capacity assignment problem of a routed network: the
// loads become the flows, under the options' delay limit and packet rate.
func (p *Input) Assignment(loads []float64) (*Input, error) {
	if p.Instance.Problem != network.VPR || p.settings == nil || len(loads) != len(p.Instance.Links) {
		return nil, errors.New("capacity assignment follows a routing problem that was read, with one load per link")
	}
	if features := p.Instance.Features(); features != 0 {
		return nil, fmt.Errorf("capacity assignment for a delay limit cannot be combined with %v", features)
	}
	next := draft.New(p.settings)
	in := p.Instance.Clone()
	in.PacketRate = complete.PacketRate(p.settings, 0, complete.TotalTraffic(in), next.Warn)
	in.Problem, in.MaxDelay = network.CA, p.settings.MaxDelay
	in.Demands, in.MaxHops, in.MaxLengths, in.CurrentRoutes, in.MoveCosts, in.Failures = nil, nil, nil, nil, nil, 0
	for i := range in.Links {
		in.Links[i].Flow, in.Links[i].Operations = loads[i], nil
	}
	if err := in.Validate(); err != nil {
		return nil, fmt.Errorf("capacity assignment for the routed loads: %w", err)
	}
	next.In = in
	return newInput(next), nil
}

// LimitsDelay reports whether the options limit the mean delay. A routed network
// then goes on to [Input.Assignment].
func (p *Input) LimitsDelay() bool { return p.settings != nil && p.settings.MaxDelay > 0 }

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
