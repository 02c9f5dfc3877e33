package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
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
	at := in.Demands[k].From
	for _, i := range links {
		route.Nodes, route.Links = append(route.Nodes, in.Nodes[at].Name), append(route.Links, in.LinkName(i))
		at = in.Links[i].From + in.Links[i].To - at
	}
	if len(links) > 0 {
		route.Nodes = append(route.Nodes, in.Nodes[at].Name)
	}
	return route
}

// Membership is a row of a table of risk groups. It names a link, or else the nodes at the ends of some.
type Membership struct{ Place, Group, Link, From, To string }

// DemandTerms is what a demand may have beside its ends and its bandwidth.
type DemandTerms struct {
	MaxHops   int      // zero for no limit
	MaxLength *float64 // nil for no limit
	MoveCost  float64
	Route     []int       // today's, in the file's own links
	Named     *NamedRoute // or by names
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

// Operations returns those of a link, which it gets if it has none.
func (d *Draft) Operations(link int) *network.Operations {
	l := &d.In.Links[link]
	if l.Operations == nil {
		l.Operations = &network.Operations{}
		d.bytes += operationsBytes
	}
	return l.Operations
}

// JoinGroup puts a link into a risk group.
func (d *Draft) JoinGroup(link int, name string) {
	if o := d.Operations(link); !slices.Contains(o.RiskGroups, name) {
		o.RiskGroups = append(o.RiskGroups, strings.Clone(name))
	}
}

// IsNoGroup reports whether a word in a list of risk groups says that there is none.
func IsNoGroup(word string) bool {
	return quantity.IsMissing(word) || slices.Contains([]string{"no", "tbd", "unknown"}, strings.ToLower(word))
}

// setGroups reads names between semicolons.
func (d *Draft) setGroups(link int, name, list string) {
	for group := range strings.SplitSeq(text.UnguardCell(list), ";") {
		switch group = strings.TrimSpace(group); {
		case group == "":
		case IsNoGroup(group):
			d.Note(NotGiven, name, group)
		case strings.ContainsAny(group, ",|"):
			d.Note(Fate{Noun: "text", Sentence: "read %s as the name of one risk group", Advice: "; semicolons separate several"}, name, group)
			fallthrough
		default:
			d.JoinGroup(link, group)
		}
	}
}

// FaultyMetric marks the link of [Draft.MetricFault], whose ends may not be known yet.
const FaultyMetric = -1

// setMetric puts off its error, since only IGP routing needs the metric.
func (d *Draft) setMetric(link int, name string, w quantity.Written) {
	if quantity.IsMissing(w.Text) && w.Fault == nil {
		return
	}
	metric, err := ParseMetric(w)
	if err == nil {
		d.Operations(link).Metric = metric
	} else if d.MetricFault == nil {
		d.Operations(link).Metric = FaultyMetric
		d.MetricFault = fmt.Errorf("%.80s, in %s%v: %w", name, d.About, d.Place, err)
	}
}

// ParseMetric reads a link's metric.
func ParseMetric(w quantity.Written) (int, error) {
	v, unit, err := quantity.Parse(w.Text, w.Decimal)
	if w.Fault != nil || err != nil && strings.Contains(err.Error(), "--decimal") {
		return 0, cmp.Or(w.Fault, err)
	} else if err != nil || unit != "" {
		return 0, fmt.Errorf("the metric %.40q is not a whole number from 1 to %d", w.Text, network.MaxMetric)
	}
	return WholeMetric(v)
}

// WholeMetric returns a number as a link's metric.
func WholeMetric(v float64) (int, error) {
	if v < 1 || v > network.MaxMetric || v != math.Trunc(v) {
		return 0, fmt.Errorf("the metric %s is not a whole number from 1 to %d", quantity.Exact(v), network.MaxMetric)
	}
	return int(v), nil
}

// ParseFailures reads a list such as links,nodes.
func ParseFailures(list string) (kinds network.FailureKinds, err error) {
	for word := range strings.SplitSeq(strings.ReplaceAll(list, ";", ","), ",") {
		kind, known := map[string]network.FailureKinds{"links": 0, "groups": network.FailGroups, "nodes": network.FailNodes}[strings.ToLower(strings.TrimSpace(word))]
		if !known {
			return 0, fmt.Errorf("%.40q is not one of links, groups, nodes", word)
		}
		kinds |= kind
	}
	return kinds, nil
}

// ParseChanges reads how many metrics may change.
func ParseChanges(word string) (int, error) {
	if count, known := map[string]int{"all": limit.Links, "none": 0}[word]; known {
		return count, nil
	}
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 {
		return 0, errors.New("want a whole number of links, or all")
	}
	return count, nil
}

// ParseMoveCost reads the price of moving a route.
func ParseMoveCost(w quantity.Written, units *quantity.Units) (float64, error) {
	price, err := units.LumpSum(w)
	if err == nil && price.PerKm {
		err = fmt.Errorf("%.40q is per km, but a move has one price", w.Text)
	}
	return price.Amount, err
}
