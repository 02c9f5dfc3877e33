package formats

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// complete adds what the options give, and refuses to invent the rest.
func (d *draft) complete() error {
	in, s := d.in, d.settings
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
	if in.Problem == network.VPR && !d.hasDemands {
		missing = append(missing, "no demands: add --demands FILE, --demands uniform or --demands gravity")
	}
	if in.MaxDelay = cmp.Or(s.maxDelay, in.MaxDelay); in.Problem == network.CA && in.MaxDelay == 0 {
		missing = append(missing, "no delay limit: add --max-delay, as in --max-delay 20ms, and --packet-rate")
	}
	if len(missing) > 0 {
		return fmt.Errorf("the file does not say enough to design a network:\n  %s", strings.Join(missing, "\n  "))
	}
	if err := s.units.settle(d.warn); err != nil {
		return err
	}
	if s.terms[existing].attribute == "linkspeedraw" && s.units.size == 0 {
		s.units.size = 1
		d.warn("LinkSpeedRaw is in bit/s, so demands and prices are too; --unit Gbps makes all three Gbit/s")
	}
	d.grow()
	if in.Problem == network.CA {
		in.PacketRate = s.gamma(in.PacketRate, totalTraffic(in), d.warn)
	} else {
		in.MaxDelay = 0
	}
	d.buildCurves()
	if err := in.Validate(); err != nil {
		return err
	}
	if s.terms[existing].today {
		d.designForToday()
	}
	if in.Problem == network.VPR && !slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Existing() > 0 }) && in.Shape() == network.Linear {
		d.warn("no link has existing capacity, so the best design is just shortest paths; --existing gives it some")
	}
	return nil
}

func (d *draft) completeDemands() error {
	spec := d.settings.Demands
	if spec == "" {
		return nil
	}
	if d.in.Problem == network.CA {
		return errors.New("--demands is for routing, but the file gives link flows")
	}
	d.hasDemands = true
	model, amount, _ := strings.Cut(spec, ":")
	generate := map[string]func(*network.Instance, float64) []network.Demand{"uniform": gen.Uniform, "gravity": gen.Gravity}[model]
	if generate == nil {
		if err := d.readDemandFile(spec); err != nil {
			return fmt.Errorf("demands in %s: %w", spec, err)
		}
		return nil
	}
	bandwidth, err := d.settings.units.rate(cmp.Or(amount, "1"), "", pointOnly)
	if err != nil {
		return fmt.Errorf("%w --demands %q: %w", ErrOption, spec, err)
	}
	pairs, size := 0, map[int]int{}
	for _, c := range d.in.Components() {
		pairs += size[c]
		size[c]++
	}
	if pairs > maxDemands {
		return fmt.Errorf("--demands %s: %w", model, tooMany("demands", maxDemands))
	}
	if len(size) > 1 {
		d.warn("the network has %d parts; only nodes that a path joins get a demand", len(size))
	}
	if amount == "" {
		d.warn("demands average 1 per pair of nodes; --demands %s:BANDWIDTH sets that", model)
	}
	d.in.Demands = generate(d.in, bandwidth)
	return nil
}

func (d *draft) readDemandFile(path string) error {
	f := os.Stdin
	if path != "-" {
		var err error
		if f, err = os.Open(path); err != nil {
			return errors.Unwrap(err)
		}
		defer f.Close()
	}
	other := newDraft(d.settings)
	other.demandsOnly = true
	if err := other.read(f, ""); err != nil {
		return err
	}
	if !other.hasDemands {
		return errors.New("the file has no demands")
	}
	d.warnings, d.in.Demands = append(d.warnings, other.warnings...), nil
	for k, demand := range other.in.Demands {
		from, to := other.in.Nodes[demand.From].Name, other.in.Nodes[demand.To].Name
		if err := d.addDemand(from, to, demand.Bandwidth); err != nil {
			return fmt.Errorf("demand %d, from %.80q to %.80q: %w", k+1, from, to, err)
		}
	}
	return nil
}

func (d *draft) grow() {
	growth := d.settings.growth
	if growth < 1 {
		d.warn("traffic shrinks to %g times the file's; to grow it by half, give --growth 1.5 or --growth 50%%", growth)
	}
	for k := range d.in.Demands {
		d.in.Demands[k].Bandwidth *= growth
	}
	for i := range d.terms {
		d.in.Links[i].Flow = zeroIfMissing(d.terms[i][flow])
	}
	for i := range d.in.Links {
		d.in.Links[i].Flow *= growth
	}
	d.in.PacketRate *= growth
}

func totalTraffic(in *network.Instance) (total float64) {
	for i := range in.Links {
		total += in.Links[i].Flow
	}
	for _, demand := range in.Demands {
		total += demand.Bandwidth
	}
	return total
}

// gamma returns the packet rate: the flag's, or the file's, or else the one
// that the report's 400-bit packets give.
func (s *settings) gamma(inFile, traffic float64, warn func(string, ...any)) float64 {
	if rate := cmp.Or(s.packetRate, inFile); rate != 0 {
		return rate
	}
	assumed := ""
	if s.units.size == 0 {
		assumed = " and traffic in kbit/s (see --unit)"
	}
	rate := cmp.Or(traffic*cmp.Or(s.units.size, 1e3)/400, 1)
	warn("no --packet-rate: assuming 400-bit packets%s, which gives %.6g packets a second", assumed, rate)
	return rate
}

// Assignment returns the capacity assignment problem of a routed network: the
// loads become the flows, under the options' delay limit and packet rate.
func (p *Input) Assignment(loads []float64) (*Input, error) {
	if p.Instance.Problem != network.VPR || p.settings == nil || len(loads) != len(p.Instance.Links) {
		return nil, errors.New("capacity assignment follows a routing problem that was read, with one load per link")
	}
	next := newDraft(p.settings)
	in := p.Instance.Clone()
	in.PacketRate = p.settings.gamma(0, totalTraffic(in), next.warn)
	in.Problem, in.Demands, in.MaxDelay = network.CA, nil, p.settings.maxDelay
	for i := range in.Links {
		in.Links[i].Flow = loads[i]
	}
	if err := in.Validate(); err != nil {
		return nil, fmt.Errorf("capacity assignment for the routed loads: %w", err)
	}
	return &Input{Instance: in, Warnings: next.warnings, settings: p.settings}, nil
}
