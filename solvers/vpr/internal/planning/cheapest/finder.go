// Package cheapest finds a demand's cheapest route, or route and backup, under
// given prices: the pricing step of column generation. Every answer comes with
// a price that no admissible choice undercuts, which is what makes a bound safe.
package cheapest

import (
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// Prices are per unit of bandwidth, and never negative. A backup pays nothing
// on a link that the demand cannot avoid.
type Prices struct {
	Route, Backup []float64 // by arc
	// Failure lists, for each link, what a backup pays besides if its route uses that link.
	Failure [][]Toll
}

// Toll is a price on an arc.
type Toll struct {
	Arc   int32
	Price float64
}

// Surcharge is what one demand pays on an arc beyond the prices. +Inf bans the arc.
type Surcharge struct {
	Arc           int32
	Route, Backup float64
}

// Answer is the result of a search for paths below some price.
type Answer struct {
	Paths model.Paths // valid until the next search; without a Route if none was found
	Least float64     // no admissible paths cost less
}

// Finder holds the space for searches. Demands that start at the same node
// share work if they are asked for in a row.
type Finder struct {
	// Effort is the most partial routes that a search for a pair of paths extends.
	Effort int
	// RoutesOnly leaves the backups out, which can only lower the price.
	RoutesOnly bool

	model    *model.Model
	prices   *Prices
	shortest shortest
	tree     *graph.Tree // under the prices of routes
	source   int32       // of that tree, or -1
	route    []int32

	// The prices with the current demand's surcharges.
	routePrice, backupPrice []float64

	disjoint disjoint
	pairs    pairs
}

// New returns a finder for the demands of a model.
func New(m *model.Model) *Finder {
	f := &Finder{
		model:       m,
		shortest:    newShortest(m),
		tree:        graph.NewTree(len(m.Out)),
		routePrice:  make([]float64, 2*len(m.Links)),
		backupPrice: make([]float64, 2*len(m.Links)),
	}
	if m.Protected() {
		f.disjoint = newDisjoint(m, &f.shortest)
		f.pairs = newPairs(m, &f.shortest)
	}
	return f
}

// Budget is told of the work done, in visits to arcs, and reports whether it may go on.
type Budget interface{ Spend(steps int) bool }

// Reprice sets the prices, which must not change until the next call, and the
// budget of the searches under them. Without budget, answers are weaker but still safe.
func (f *Finder) Reprice(prices *Prices, budget Budget) {
	f.prices = prices
	f.source = -1
	f.shortest.budget = budget
	f.pairs.reprice(prices)
}

// Find looks for the cheapest paths of a demand that cost less than below. Under
// dedicated protection the two paths are alike, so it keeps to the pairs whose
// route has the lower arc where they first part.
func (f *Finder) Find(d *model.Demand, own []Surcharge, below float64) Answer {
	if f.source != d.From {
		f.shortest.grow(f.tree, f.model.Out, f.prices.Route, d.From, -1)
		f.source = d.From
	}
	least := f.tree.Dist[d.To]
	if least >= below {
		return Answer{Least: least}
	}
	if f.model.Protected() && !f.RoutesOnly {
		return f.findPair(d, own, least, below)
	}
	f.route = f.tree.Path(f.route[:0], int(d.To))
	if !withinHops(d, f.route) || surcharged(f.route, own) {
		f.addSurcharges(own)
		f.route, least = f.shortest.path(f.route, d, f.routePrice)
	}
	if least >= below {
		return Answer{Least: least}
	}
	return Answer{model.Paths{Route: f.route}, least}
}

func (f *Finder) findPair(d *model.Demand, own []Surcharge, least, below float64) Answer {
	f.addSurcharges(own)
	for _, link := range d.Unavoidable {
		f.backupPrice[2*link], f.backupPrice[2*link+1] = 0, 0
	}
	if f.model.Instance.Protection == network.Dedicated {
		tree := f.tree
		if len(own) > 0 {
			tree = nil
		}
		var paths model.Paths
		paths, least = f.disjoint.find(d, tree, f.routePrice, f.backupPrice)
		if least >= below {
			return Answer{Least: least}
		}
		const rounding = 1 + 1e-13 // the same prices, added in another order
		price := total(f.routePrice, paths.Route) + total(f.backupPrice, paths.Backup)
		if price <= least*rounding && withinHops(d, paths.Route) && withinHops(d, paths.Backup) {
			return Answer{paths, least}
		}
	}
	answer := f.pairs.find(d, f.routePrice, f.backupPrice, below, f.Effort)
	answer.Least = math.Max(answer.Least, least)
	return answer
}

func (f *Finder) addSurcharges(own []Surcharge) {
	copy(f.routePrice, f.prices.Route)
	copy(f.backupPrice, f.prices.Backup)
	for _, s := range own {
		f.routePrice[s.Arc] += s.Route
		f.backupPrice[s.Arc] += s.Backup
	}
}

func surcharged(route []int32, own []Surcharge) bool {
	for _, s := range own {
		for _, arc := range route {
			if arc == s.Arc {
				return true
			}
		}
	}
	return false
}

func withinHops(d *model.Demand, path []int32) bool { return d.Hops == 0 || len(path) <= d.Hops }

func total(price []float64, path []int32) float64 {
	sum := 0.0
	for _, arc := range path {
		sum += price[arc]
	}
	return sum
}
