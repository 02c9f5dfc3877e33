package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// NamedRoute is a path as a table has it. It is looked up once the links are settled.
type NamedRoute struct {
	Place        string   // starts a message about it
	Nodes, Links []string // the links may be left out, unless some are parallel
}

// NameRoute returns a route of demand k in the names of its nodes and links.
func NameRoute(in *network.Instance, k int, links []int) (route NamedRoute) {
	route.Nodes, route.Links = graph.Names(in, in.Demands[k].From, links)
	return route
}

// DemandTerms is what a demand may have beside its ends and its bandwidth.
type DemandTerms struct {
	MaxHops   int      // zero for no limit
	MaxLength *float64 // nil for no limit
	MoveCost  float64
	Route     []int       // today's, in the file's own links
	Named     *NamedRoute // or by names
}

func (t DemandTerms) equal(u DemandTerms) bool {
	a, b := cmp.Or(t.Named, &NamedRoute{}), cmp.Or(u.Named, &NamedRoute{})
	return t.MaxHops == u.MaxHops && t.MoveCost == u.MoveCost && *cmp.Or(t.MaxLength, new(-1.0)) == *cmp.Or(u.MaxLength, new(-1.0)) &&
		slices.Equal(t.Route, u.Route) && slices.Equal(a.Nodes, b.Nodes) && slices.Equal(a.Links, b.Links)
}

// AddDemand adds a demand.
func (d *Draft) AddDemand(demand network.Demand, terms DemandTerms) error {
	in, k := d.In, len(d.In.Demands)
	if k == limit.Demands {
		return limit.Exceeded("demands", limit.Demands)
	}
	km := math.Inf(1)
	if terms.MaxLength != nil {
		km = *terms.MaxLength
	}
	extend(&in.MaxHops, k, terms.MaxHops, 0, terms.MaxHops > 0)
	extend(&in.MaxLengths, k, km, math.Inf(1), terms.MaxLength != nil)
	extend(&in.MoveCosts, k, terms.MoveCost, 0, terms.MoveCost != 0)
	extend(&in.CurrentRoutes, k, terms.Route, nil, len(terms.Route) > 0)
	extend(&d.Routes, k, terms.Named, nil, terms.Named != nil)
	in.Demands = append(in.Demands, demand)
	return nil
}

// AddDemandBetween is [Draft.AddDemand] for nodes that are given by their ids.
func (d *Draft) AddDemandBetween(from, to string, bandwidth float64, hops int) error {
	a, b, err := d.Ends(from, to)
	if err != nil {
		return err
	}
	return d.AddDemand(network.Demand{From: a, To: b, Bandwidth: bandwidth}, DemandTerms{MaxHops: hops})
}

// ClearDemands drops the demands, for others to take their place.
func (d *Draft) ClearDemands() {
	d.In.Demands, d.In.MaxHops, d.In.MaxLengths, d.In.CurrentRoutes, d.In.MoveCosts, d.Routes = nil, nil, nil, nil, nil, nil
	d.Records.DemandIDs, d.Records.RoutingUnits = nil, nil
}

// extend gives a list its k-th entry. The list stays nil until one is given.
func extend[T any](list *[]T, k int, entry, none T, given bool) {
	if given && *list == nil {
		*list = slices.Repeat([]T{none}, k)
	}
	if *list != nil {
		*list = append(*list, entry)
	}
}

// TermsOf returns the terms of demand k, for the draft of another network.
func (d *Draft) TermsOf(k int) DemandTerms {
	terms := DemandTerms{MaxHops: d.In.HopLimit(k), MoveCost: d.In.MoveCost(k)}
	if km := d.In.LengthLimit(k); !math.IsInf(km, 1) {
		terms.MaxLength = &km
	}
	if d.Routes != nil {
		terms.Named = d.Routes[k]
	} else if route := d.In.CurrentRoute(k); route != nil {
		terms.Named = new(NameRoute(d.In, k, route))
		terms.Named.Place = fmt.Sprintf("demands[%d]: current_route", k)
	}
	return terms
}

// ParseMoveCost reads the price of moving a route.
func ParseMoveCost(w quantity.Written, units *quantity.Units) (float64, error) {
	price, err := units.LumpSum(w)
	if err == nil && price.PerKm {
		err = fmt.Errorf("%.40q is per km, but a move has one price", w.Text)
	}
	return price.Amount, err
}
