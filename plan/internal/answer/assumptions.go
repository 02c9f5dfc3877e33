package answer

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// Assumption is one thing that the plan takes as given.
type Assumption struct{ Topic, Text string }

var directions = map[network.Direction]string{
	network.Undirected: "A link's load is the sum of both directions.",
	network.Duplex:     "Duplex: a link has its full capacity in each direction.",
	network.Directed:   "A link carries traffic in one direction only.",
}

// failing names the kinds of failure that an instance asks about, as in "link or node". Others may do more harm.
func failing(in *network.Instance) string {
	kinds := slices.Concat([]string{"link"}, only(in.Failures&network.FailGroups != 0, "risk group"), only(in.Failures&network.FailNodes != 0, "node"))
	return strings.Replace(list(kinds), " and ", " or ", 1)
}

func (a *Answer) protectionAssumed(in *network.Instance) string {
	covered := "the failure of any one " + failing(in) + "."
	if exposed := a.exposure(); exposed != "" {
		covered = "the failure of one " + failing(in) + " at a time. Not protected: " + exposed + "."
	}
	switch in.Protection {
	case network.Dedicated:
		return "Dedicated (1+1): each demand is carried on a route and a backup at all times, against " + covered
	case network.Shared:
		return "Shared: each demand has a backup, and links have room for the traffic that moves to them in " + covered
	case network.Reroute:
		return "Rerouting: links have room for their loads once the routers have found new paths, after " + covered
	}
	return "None: no capacity is set aside for failures."
}

// Assumptions lists what the plan takes as given.
func (a *Answer) Assumptions() []Assumption {
	all := []Assumption{{"Traffic", a.trafficAssumed()}}
	if a.Currency != "" {
		all = append(all, Assumption{"Currency", "Prices and costs are in " + a.Currency + "."})
	}
	if a.First().Problem == network.CD {
		return append(all, circuitAssumptions...)
	}
	if routed := a.Years[0].Routing(); routed != nil {
		in := routed.Instance
		all = append(all,
			Assumption{"Links", directions[in.Direction]},
			Assumption{"Routing", a.routingAssumed(in)},
			Assumption{"Protection", a.protectionAssumed(in)})
		for _, fact := range a.routeFacts() {
			all = append(all, Assumption{fact.Topic, strings.ToUpper(fact.Text[:1]) + fact.Text[1:] + "."})
		}
	}
	if in := a.First(); in.Problem == network.CA {
		all = append(all, Assumption{"Delay", fmt.Sprintf("Packets wait at most %s ms on average.", table.Amount(1e3*in.MaxDelay))})
	}
	all = append(all, Assumption{"Capacity", a.capacityAssumed()})
	if a.Terms != nil {
		all = append(all, Assumption{"Money", a.moneyAssumed()})
	}
	return all
}

func (a *Answer) trafficAssumed() string {
	change := "grows by " + Percent(a.Growth-1)
	if a.Growth < 1 {
		change = "shrinks by " + Percent(1-a.Growth)
	}
	switch {
	case a.Growth == 1:
		return "As given, without growth."
	case a.Terms == nil:
		return "All of it " + change + "."
	}
	return fmt.Sprintf("It %s a year, to %s of today's in year %d.", change, wholePercent(a.Traffic(len(a.Years)-1)), len(a.Years))
}

func (a *Answer) routingAssumed(in *network.Instance) string {
	routing := "Each demand takes one path"
	switch in.Routing {
	case network.IGP:
		return "Traffic follows shortest paths by " + a.metrics() + ". Each node divides it equally among the links that start one (ECMP)."
	case network.Split:
		routing = "A demand may be divided among paths"
	}
	if in.Features()&network.FeatureHopLimits != 0 {
		if most := slices.Max(in.MaxHops); most == slices.Min(in.MaxHops) {
			routing += " of at most " + text.Count(most, "link")
		} else {
			routing += ", within its own limit on links"
		}
	}
	if in.Features()&network.FeatureLengthLimits != 0 {
		routing += ". Routes keep to their limits on length" + strings.Join(only(in.Protection != network.Unprotected, ", which do not bind backups"), "")
	}
	return routing + ". These are explicit paths, which must be set up: routers' own shortest paths may give other loads."
}

// routeFacts say how long the routes are, how many move, and how full those of today leave the links.
func (a *Answer) routeFacts() []Assumption {
	a.measured.Do(func() {
		facts := []Assumption{{"Stretch", a.stretch()}, {"Moves", a.moves()}, {a.StateName(0), a.overloadedToday()}}
		a.facts = slices.DeleteFunc(facts, func(f Assumption) bool { return f.Text == "" })
	})
	return a.facts
}

func (a *Answer) capacityAssumed() string {
	in, assumed := a.First(), "Bought in any amount."
	switch {
	case !slices.ContainsFunc(in.Links, func(l network.Link) bool { return !l.Modular() }):
		assumed = "Bought in whole modules."
	case in.Features()&network.FeatureModules != 0:
		assumed = "Bought in whole modules on some links, and in any amount on the others."
	}
	if in.Utilization() < 1 {
		assumed += " No link is more than " + Percent(in.Utilization()) + " full."
	}
	if in.Features()&network.FeatureSetupCosts != 0 {
		assumed += " A link pays its setup cost each time that it grows."
	}
	return assumed
}

func (a *Answer) moneyAssumed() string {
	var terms []string
	if a.Terms.Discount > 0 {
		terms = append(terms, "spending is discounted by "+Percent(a.Terms.Discount)+" a year")
	}
	if a.Terms.PriceFall > 0 {
		terms = append(terms, "prices fall by "+Percent(a.Terms.PriceFall)+" a year")
	}
	if len(terms) == 0 {
		return "Prices stay as they are, and spending is not discounted."
	}
	return "After year 1, " + list(terms) + "."
}
