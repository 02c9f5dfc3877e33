package gen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// randomModules is the value of [Options.Modules] that draws each link's prices.
const randomModules = "random"

// catalogue has the usual economy of scale: four times the capacity for two and
// a half times the price. Demands of up to 20 make every size worth buying somewhere.
var catalogue = []network.Module{{Capacity: 10, Cost: 10}, {Capacity: 40, Cost: 25}, {Capacity: 160, Cost: 62.5}}

// The range of the factor by which a link's prices differ from the catalogue's.
const (
	cheapestLink = 0.5
	dearestLink  = 1.5
)

var (
	directions  = map[string]network.Direction{"duplex": network.Duplex, "directed": network.Directed}
	protections = map[string]network.Protection{"dedicated": network.Dedicated, "shared": network.Shared, "reroute": network.Reroute}
	routings    = map[string]network.Routing{"split": network.Split, "igp": network.IGP}
)

func (o Options) validatePlanning(problem network.Problem) error {
	used := cmp.Or(o.Modules, o.Direction, o.Protect, o.Routing) != "" || o.SetupCost != 0 || o.MaxUtilization != 0 || o.MaxHops != 0
	switch {
	case used && problem != network.VPR:
		return errors.New("modules, setup-cost, direction, protect, routing, max-utilization and max-hops are for vpr only")
	case o.Routing == "split" && protections[o.Protect] != network.Unprotected:
		return fmt.Errorf("routing is split, which cannot be combined with %s protection", o.Protect)
	case !(o.MaxUtilization >= 0 && o.MaxUtilization <= 1):
		return fmt.Errorf("max-utilization is %g, want a share above 0 and up to 1", o.MaxUtilization)
	case !(o.SetupCost >= 0) || math.IsInf(o.SetupCost, 0):
		return fmt.Errorf("setup-cost is %g, want a price that is not negative", o.SetupCost)
	case o.MaxHops < 0:
		return fmt.Errorf("max-hops is %d, want 1 or more", o.MaxHops)
	}
	_, err := parseModules(o.Modules)
	return cmp.Or(
		err,
		oneOf("direction", o.Direction, "undirected", "duplex", "directed"),
		oneOf("protect", o.Protect, "none", "dedicated", "shared", "reroute"),
		oneOf("routing", o.Routing, "single", "split", "igp"),
	)
}

func parseModules(text string) (modules []network.Module, err error) {
	switch text {
	case "":
		return nil, nil
	case randomModules:
		return catalogue, nil
	}
	for item := range strings.SplitSeq(text, ",") {
		size, price, _ := strings.Cut(item, "=")
		capacity, sizeErr := strconv.ParseFloat(strings.TrimSpace(size), 64)
		cost, priceErr := strconv.ParseFloat(strings.TrimSpace(price), 64)
		if sizeErr != nil || priceErr != nil || !(capacity > 0 && cost >= 0) || math.IsInf(capacity+cost, 0) {
			return nil, fmt.Errorf("modules has %q, want %s or a list such as 10=4,40=10", item, randomModules)
		}
		modules = append(modules, network.Module{Capacity: capacity, Cost: cost})
	}
	return modules, nil
}

// applyPlanning turns one of the report's instances into one of the planning
// model. It draws only after the report's numbers, which so stay the same.
func applyPlanning(in *network.Instance, o Options, structure, traffic *rng.Rand) {
	in.Protection = protections[o.Protect]
	in.MaxUtilization = o.MaxUtilization
	in.Routing = routings[o.Routing]
	if o.MaxHops > 0 {
		in.MaxHops = slices.Repeat([]int{o.MaxHops}, len(in.Demands))
	}
	drawn := len(in.Links)
	if o.MaxHops > 0 || in.Protection != network.Unprotected {
		addMissingLinks(in)
	}
	if o.usesOperations() {
		drawPlant(in, o, rng.New(rng.Derive(cmp.Or(o.NetworkSeed, o.Seed), "plant")))
	}
	if len(in.Links) > drawn {
		priceLinks(in.Links[drawn:], o, structure)
	}
	equip(in, o, structure)
	if in.Direction = directions[o.Direction]; in.Direction != network.Undirected { // until here, every link ran both ways
		direct(in, traffic)
	}
	if o.usesOperations() {
		operate(in, o)
	}
}

// direct sends each demand one way, and gives directed links their twins.
func direct(in *network.Instance, traffic *rng.Rand) {
	for k := range in.Demands {
		if d := &in.Demands[k]; traffic.Intn(2) == 1 {
			d.From, d.To = d.To, d.From
		}
	}
	if in.Direction == network.Directed {
		twins := (&network.Instance{Links: in.Links}).Clone().Links
		for i := range twins {
			twins[i].From, twins[i].To = twins[i].To, twins[i].From
		}
		in.Links = append(in.Links, twins...)
	}
}

// equip gives the links their setup cost, and modules in place of their curves.
// A link's existing capacity, in whole modules, is installed. The first node is
// a new site with none, so that no design is free.
func equip(in *network.Instance, o Options, r *rng.Rand) {
	modules, _ := parseModules(o.Modules) // Validate has checked them
	if modules == nil && o.SetupCost == 0 {
		return
	}
	smallest := math.Inf(1)
	for _, m := range modules {
		smallest = min(smallest, m.Capacity)
	}
	for i := range in.Links {
		l := &in.Links[i]
		l.Equipment = &network.Equipment{Modules: slices.Clone(modules), SetupCost: o.SetupCost}
		if modules == nil {
			continue
		}
		if l.From != 0 && l.To != 0 {
			l.Equipment.Installed = smallest * math.Floor(l.Existing()/smallest)
		}
		l.Curve = network.Curve{Slopes: []float64{0}}
		if o.Modules == randomModules {
			factor := r.Between(cheapestLink, dearestLink)
			for m := range modules {
				l.Equipment.Modules[m].Cost = math.Round(100*factor*modules[m].Cost) / 100
			}
		}
	}
}
