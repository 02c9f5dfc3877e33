// Package complete turns a draft into an instance: it adds the demands,
// capacities, prices and requirements that the options give, and refuses to
// invent the rest.
package complete

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// Opener reads a file that an option names into a new draft beside the network's, which it returns even with an error.
type Opener func(network *draft.Draft, path string, role draft.Role) (*draft.Draft, error)

// completer is a draft that is being completed.
type completer struct {
	*draft.Draft
	open      Opener
	offTheMap bool     // some position cannot be a longitude and a latitude
	measured  bool     // a length has been asked for
	folds     bool     // an option has made the links duplex, so twins become one
	missing   []string // a line of advice for each thing that nothing gives
}

// Draft makes the draft's instance whole and valid.
func Draft(d *draft.Draft, open Opener) error {
	switch {
	case len(d.In.Links) > 0:
	case len(d.In.Demands) > 0:
		return errors.New("the file has demands but no links: give it to --demands, beside a network, or, if it is a table of links, name their ends with --columns from=NAME,to=NAME")
	default:
		return errors.New("the network has no links")
	}
	c := &completer{Draft: d, open: open}
	for _, step := range []func() error{
		c.refuseForCircuits, c.placeNodes, c.applyModel, c.addDemands, c.addGroups, // the network and its traffic
		c.unpackCurves, c.addModules, c.addTerms, c.addMetrics, c.requireAll, // capacities and prices
		c.settleUnit, c.settleTwins, c.finishCircuits, c.build,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	c.warnOfPointlessDesigns()
	c.warnOfFailures()
	c.warnOfUnavoidable()
	return nil
}

// applyModel sets what holds for the whole network. An option beats SNDlib's model, and that beats the file.
func (c *completer) applyModel() error {
	in, s := c.In, c.Settings
	if m := s.Model; m != nil {
		in.Direction, in.Protection, in.Routing = m.Direction, m.Protection, m.Routing
	}
	if s.Direction != nil {
		c.folds = *s.Direction == network.Duplex && s.Model == nil && in.Direction != network.Duplex
		in.Direction = *s.Direction
	}
	if s.Protection != nil {
		in.Protection = *s.Protection
	}
	if s.Routing != nil {
		in.Routing = *s.Routing
	}
	if in.Routing != network.IGP && s.Routing != nil { // what the file says of tuning goes with its routing
		in.MaxMetricChanges = 0
	}
	in.Failures, in.MaxMetricChanges = *cmp.Or(s.Failures, &in.Failures), *cmp.Or(s.MetricChanges, &in.MaxMetricChanges)
	in.MaxUtilization = cmp.Or(s.MaxUtilization, in.MaxUtilization)
	c.KnowsDirection = c.KnowsDirection || s.Model != nil || s.Direction != nil
	if in.Problem != network.VPR && (s.Modular() || s.Sources[draft.SetupCost].Given || s.MaxHops != nil) {
		return errors.New("--model, --modules, --setup-cost and --max-hops are for routing, but the file gives link flows")
	}
	for _, flag := range []string{"fail", "risk-groups", "max-length", "max-stretch", "current", "move-cost", "metric", "tune-metrics"} {
		if in.Problem != network.VPR && slices.Contains(s.Given, flag) {
			return fmt.Errorf("--%s is for routing, but the file gives link flows", flag)
		}
	}
	return nil
}

func (c *completer) requireAll() error {
	in := c.In
	in.MaxDelay = cmp.Or(c.Settings.MaxDelay, in.MaxDelay)
	if in.Problem == network.VPR && !c.HasDemands {
		c.missing = append(c.missing, "no demands: add --demands FILE, --demands uniform or --demands gravity")
	}
	if in.Problem == network.CA && in.MaxDelay == 0 {
		c.missing = append(c.missing, "no delay limit: add --max-delay, as in --max-delay 20ms, and --packet-rate")
	}
	if c.measured && c.Links != nil && c.Links.NoLengths != nil {
		return c.Links.NoLengths
	}
	if unfound := c.Settings.Columns.Unfound(); unfound != nil {
		c.Warn("--columns names %.80q, which no table has", unfound)
	}
	if len(c.missing) > 0 {
		return fmt.Errorf("the file does not say enough to design a network:\n  %s", strings.Join(c.missing, "\n  "))
	}
	return nil
}

func (c *completer) settleUnit() error {
	units := &c.Settings.Units
	units.PlainPrices = units.PlainPrices || c.Links == nil // the formats without columns have no others
	return units.Settle(c.Warn)
}

func (c *completer) build() error {
	in := c.In
	c.grow()
	if in.Problem == network.CA {
		in.PacketRate = PacketRate(c.Settings, in.PacketRate, TotalTraffic(in), c.Warn)
	} else {
		in.MaxDelay = 0
	}
	for i := range in.Links {
		c.buildLink(i)
	}
	in.MaxMetricChanges = min(in.MaxMetricChanges, len(in.Links))
	if c.Settings.Current != "" {
		in.CurrentRoutes = nil
	}
	for _, step := range []func() error{c.addLengths, in.Validate, c.addCurrentRoutes} {
		if err := step(); err != nil {
			return err
		}
	}
	if c.Settings.Sources[draft.Existing].Today && !NeedsToday(c.Draft) {
		c.designForToday()
	}
	return nil
}

func (c *completer) grow() {
	in, growth := c.In, c.Settings.Growth
	if growth < 1 {
		c.Warn("traffic shrinks to %g times the file's; to grow it by half, give --growth 1.5 or --growth 50%%", growth)
	}
	const unlikely = 5 // times the traffic
	if growth >= unlikely && c.Settings.BareGrowth {
		c.Warn("--growth %[1]g means %[1]g times the traffic; for an increase of %[1]g%%, give --growth %[1]g%%, and otherwise --growth %[1]gx", growth)
	}
	for k := range in.Demands {
		in.Demands[k].Bandwidth *= growth
	}
	for i := range in.Links {
		in.Links[i].Flow = growth * cmp.Or(in.Links[i].Flow, c.Terms.OrZero(draft.Flow, i))
	}
	in.PacketRate *= growth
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

// PacketRate returns γ: the option's, or the file's, or else the one that the report's packets give.
func PacketRate(s *draft.Settings, inFile, traffic float64, warn func(string, ...any)) float64 {
	const (
		packetBits = 400
		reportUnit = 1e3 // bit/s
	)
	if rate := cmp.Or(s.PacketRate, inFile); rate != 0 {
		return rate
	}
	assumed := ""
	if s.Units.Size() == 0 {
		assumed = " and traffic in kbit/s (see --unit)"
	}
	rate := cmp.Or(traffic*cmp.Or(s.Units.Size(), reportUnit)/packetBits, 1)
	warn("no --packet-rate: assuming %d-bit packets%s, which gives %.6g packets a second", packetBits, assumed, rate)
	return rate
}

func (c *completer) warnOfPointlessDesigns() {
	in := c.In
	switch {
	case in.Problem != network.VPR:
	case TotalTraffic(in) == 0:
		c.Warn("there are no demands above zero, so there is nothing to route")
	case in.Features() == 0 && in.Shape() == network.Linear && !slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Existing() > 0 }):
		c.Warn("no link has existing capacity, so the best design is just shortest paths; --existing gives it some")
	}
}
