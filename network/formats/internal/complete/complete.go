// Package complete turns a draft into an instance: it adds the demands,
// capacities and prices that the options give, and refuses to invent the rest.
package complete

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// completer is a draft that is being completed.
type completer struct {
	*draft.Draft
	open func(path string) (*draft.Draft, error) // reads a file of demands
}

// Draft adds what the options give, and refuses to invent the rest.
func Draft(d *draft.Draft, open func(path string) (*draft.Draft, error)) error {
	return completer{d, open}.complete()
}

func (d completer) complete() error {
	in, s := d.In, d.Settings
	if len(in.Links) == 0 {
		if len(in.Demands) > 0 {
			return errors.New("the file has demands but no links: give it to --demands, beside a network")
		}
		return errors.New("the network has no links")
	}
	if err := d.completeDemands(); err != nil {
		return err
	}
	missing, err := d.completeTerms()
	if err != nil {
		return err
	}
	if in.Problem == network.VPR && !d.HasDemands {
		missing = append(missing, "no demands: add --demands FILE, --demands uniform or --demands gravity")
	}
	if in.MaxDelay = cmp.Or(s.MaxDelay, in.MaxDelay); in.Problem == network.CA && in.MaxDelay == 0 {
		missing = append(missing, "no delay limit: add --max-delay, as in --max-delay 20ms, and --packet-rate")
	}
	if len(missing) > 0 {
		return fmt.Errorf("the file does not say enough to design a network:\n  %s", strings.Join(missing, "\n  "))
	}
	if err := s.Units.Settle(d.Warn); err != nil {
		return err
	}
	if s.Terms[draft.Existing].Attribute == "linkspeedraw" && s.Units.Size == 0 {
		s.Units.Size = 1
		d.Warn("LinkSpeedRaw is in bit/s, so demands and prices are too; --unit Gbps makes all three Gbit/s")
	}
	d.grow()
	if in.Problem == network.CA {
		in.PacketRate = PacketRate(s, in.PacketRate, TotalTraffic(in), d.Warn)
	} else {
		in.MaxDelay = 0
	}
	d.buildCurves()
	if err := in.Validate(); err != nil {
		return err
	}
	if s.Terms[draft.Existing].Today {
		d.designForToday()
	}
	if in.Problem == network.VPR && !slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Existing() > 0 }) && in.Shape() == network.Linear && in.Features() == 0 {
		d.Warn("no link has existing capacity, so the best design is just shortest paths; --existing gives it some")
	}
	return nil
}

func (d completer) completeDemands() error {
	spec := d.Settings.Demands
	if spec == "" {
		return nil
	}
	if d.In.Problem == network.CA {
		return errors.New("--demands is for routing, but the file gives link flows")
	}
	d.HasDemands, d.In.MaxHops = true, nil
	model, amount, _ := strings.Cut(spec, ":")
	generate := map[string]func(*network.Instance, float64) []network.Demand{"uniform": gen.Uniform, "gravity": gen.Gravity}[model]
	if generate == nil {
		if err := d.readDemandFile(spec); err != nil {
			return fmt.Errorf("demands in %s: %w", spec, err)
		}
		return nil
	}
	bandwidth, err := d.Settings.Units.Rate(cmp.Or(amount, "1"), "", quantity.PointOnly)
	if err != nil {
		return fmt.Errorf("%w --demands %q: %w", draft.ErrOption, spec, err)
	}
	pairs, size := 0, map[int]int{}
	for _, c := range d.In.Components() {
		pairs += size[c]
		size[c]++
	}
	if pairs > limit.Demands {
		return fmt.Errorf("--demands %s: %w", model, limit.Exceeded("demands", limit.Demands))
	}
	if len(size) > 1 {
		d.Warn("the network has %d parts; only nodes that a path joins get a demand", len(size))
	}
	if amount == "" {
		d.Warn("demands average 1 per pair of nodes; --demands %s:BANDWIDTH sets that", model)
	}
	d.In.Demands = generate(d.In, bandwidth)
	return nil
}

func (d completer) readDemandFile(path string) error {
	other, err := d.open(path)
	if err != nil {
		return err
	}
	if !other.HasDemands {
		return errors.New("the file has no demands")
	}
	d.Warnings, d.In.Demands = append(d.Warnings, other.Warnings...), nil
	for k, demand := range other.In.Demands {
		from, to := other.In.Nodes[demand.From].Name, other.In.Nodes[demand.To].Name
		if err := d.AddDemand(from, to, demand.Bandwidth); err != nil {
			return fmt.Errorf("demand %d, from %.80q to %.80q: %w", k+1, from, to, err)
		}
	}
	return nil
}

func (d completer) grow() {
	growth := d.Settings.Growth
	if growth < 1 {
		d.Warn("traffic shrinks to %g times the file's; to grow it by half, give --growth 1.5 or --growth 50%%", growth)
	}
	for k := range d.In.Demands {
		d.In.Demands[k].Bandwidth *= growth
	}
	for i := range d.Terms {
		d.In.Links[i].Flow = zeroIfMissing(d.Terms[i][draft.Flow])
	}
	for i := range d.In.Links {
		d.In.Links[i].Flow *= growth
	}
	d.In.PacketRate *= growth
}

// TotalTraffic adds up the flows or the demands.
func TotalTraffic(in *network.Instance) (total float64) {
	for i := range in.Links {
		total += in.Links[i].Flow
	}
	for _, demand := range in.Demands {
		total += demand.Bandwidth
	}
	return total
}

// PacketRate returns the packet rate: the flag's, or the file's, or else the one
// that the report's 400-bit packets give.
func PacketRate(s *draft.Settings, inFile, traffic float64, warn func(string, ...any)) float64 {
	if rate := cmp.Or(s.PacketRate, inFile); rate != 0 {
		return rate
	}
	assumed := ""
	if s.Units.Size == 0 {
		assumed = " and traffic in kbit/s (see --unit)"
	}
	rate := cmp.Or(traffic*cmp.Or(s.Units.Size, 1e3)/400, 1)
	warn("no --packet-rate: assuming 400-bit packets%s, which gives %.6g packets a second", assumed, rate)
	return rate
}
