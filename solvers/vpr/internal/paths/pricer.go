package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Prices are per unit of bandwidth, and never negative. A backup pays nothing
// on a link that the demand cannot avoid.
type Prices struct {
	Route, Backup []float64 // by arc
	// Failure lists, for each failure, what a backup pays besides if that hits its route.
	Failure [][]Toll
	// Move turns a move cost for each unit of bandwidth into such a price.
	Move float64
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
	Paths problem.Paths // valid until the next search; without a Route if none was found
	Least float64       // no admissible paths cost less
}

// Pricer finds a demand's cheapest route, or route and backup: the pricing step
// of column generation. Every answer comes with a price that no admissible choice
// undercuts, which is what makes a bound safe. Demands that start at the same
// node share work if they are asked for in a row.
type Pricer struct {
	// Effort is the most partial routes that a search for a pair of paths extends.
	Effort int
	// RoutesOnly leaves the backups out, which can only lower the price.
	RoutesOnly bool

	problem *problem.Problem
	finder  *Finder
	prices  *Prices
	meter   work.Meter
	tree    *graph.Tree // under the prices of routes
	source  int32       // of that tree, or -1
	route   []int32

	// The prices with the current demand's surcharges.
	routePrice, backupPrice []float64
	pairs                   pairSearch
}

// NewPricer returns a pricer for the demands of a problem.
func NewPricer(p *problem.Problem) *Pricer {
	f := &Pricer{
		problem:     p,
		finder:      NewFinder(p),
		tree:        graph.NewTree(len(p.Out)),
		routePrice:  make([]float64, 2*len(p.Links)),
		backupPrice: make([]float64, 2*len(p.Links)),
	}
	f.pairs = pairSearch{Pricer: f, visited: make([]bool, len(p.Out)), levels: make([]level, len(p.Out)+1)}
	return f
}

// Reprice sets the prices, which must not change until the next call, and the
// meter of the searches under them. Once that stops, answers are weaker but still safe.
func (f *Pricer) Reprice(prices *Prices, meter work.Meter) {
	f.prices, f.meter, f.source = prices, meter, -1
	f.finder.SetFloor(prices.Route)
}

// Find looks for the cheapest paths of a demand that cost less than below. Where
// the two paths are alike, it keeps to the pairs whose route has the lower arc
// where they first part.
func (f *Pricer) Find(d *problem.Demand, own []Surcharge, below float64) Answer {
	price := f.prices.Move * d.MoveCost / d.Bandwidth
	if price == 0 {
		return f.findAny(d, own, below)
	}
	stay := Answer{Least: math.Inf(1)}
	if d.Current != nil {
		f.addSurcharges(d, own)
		if stay = (Answer{problem.Paths{Route: d.Current}, total(f.routePrice, d.Current)}); f.problem.Backups && !f.RoutesOnly {
			stay = f.pairs.complete(d, d.Current)
		}
	}
	// The current route is among those that are charged here, but costs less as it is above.
	answer := f.findAny(d, own, min(below, stay.Least)-price)
	if answer.Paths.Route == nil && stay.Least < below {
		answer.Paths = stay.Paths
	}
	answer.Least = min(answer.Least+price, stay.Least)
	return answer
}

// findAny is [Pricer.Find] without the move cost.
func (f *Pricer) findAny(d *problem.Demand, own []Surcharge, below float64) Answer {
	if f.source != d.From {
		f.meter.Spend(f.problem.TreeSteps)
		f.tree.Grow(f.problem.Out, f.prices.Route, int(d.From))
		f.source = d.From
	}
	answer := Answer{Least: f.tree.Dist[d.To]}
	switch {
	case answer.Least >= below:
	case f.problem.Backups && !f.RoutesOnly:
		answer = f.findPair(d, own, answer.Least, below)
	default:
		f.route = f.tree.Path(f.route[:0], int(d.To))
		answer.Paths.Route = f.route
		if !f.problem.Allows(d, f.route) || slices.ContainsFunc(own, func(s Surcharge) bool { return slices.Contains(f.route, s.Arc) }) {
			f.addSurcharges(d, own)
			answer.Paths.Route, answer.Least = f.finder.Shortest(d, func(arc int32) float64 { return f.routePrice[arc] }, 1, math.Inf(1))
		}
	}
	f.meter.Spend(f.finder.Work())
	if answer.Least >= below {
		answer.Paths = problem.Paths{}
	}
	return answer
}

func (f *Pricer) findPair(d *problem.Demand, own []Surcharge, least, below float64) Answer {
	f.addSurcharges(d, own)
	if f.problem.Doubled() {
		answer, exact := f.relaxedPair(d)
		if exact || answer.Least >= below {
			return answer
		}
		least = answer.Least
	}
	answer := f.pairs.find(d, below)
	answer.Least = max(answer.Least, least)
	if answer.Paths.Route == nil && math.IsInf(below, 1) && len(own) == 0 { // its effort ran out, and any pair is better than none
		if pair, found := f.finder.Pair(d, func(arc int32) float64 { return f.routePrice[arc] }, 1); found {
			answer.Paths = pair
		}
	}
	return answer
}

// relaxedPair returns the shortest pair when each arc costs the lower of its two
// prices, and whether that is admissible and costs no more at the true ones.
func (f *Pricer) relaxedPair(d *problem.Demand) (answer Answer, exact bool) {
	lower := func(arc int32) float64 {
		if f.backupPrice[arc] < f.routePrice[arc] && !d.CannotAvoid(graph.Link(arc)) {
			return f.backupPrice[arc]
		}
		return f.routePrice[arc]
	}
	pair, found := f.finder.Suurballe(*d, lower, 1)
	if !found {
		return Answer{Least: math.Inf(1)}, true
	}
	if slices.Compare(pair.Route, pair.Backup) > 0 {
		pair = pair.Swapped()
	}
	answer.Paths = pair
	for _, arc := range pair.Route {
		answer.Least += lower(arc)
	}
	for _, arc := range pair.Backup {
		answer.Least += min(lower(arc), f.backupPrice[arc])
	}
	const rounding = 1 + 1e-13 // the same prices, added in another order
	serves := func(pair problem.Paths) bool {
		return total(f.routePrice, pair.Route)+total(f.backupPrice, pair.Backup) <= answer.Least*rounding && f.finder.Admits(d, pair)
	}
	if exact = serves(pair); !exact && !f.problem.Alike(d) {
		answer.Paths = pair.Swapped()
		exact = serves(answer.Paths)
	}
	return answer, exact
}

func (f *Pricer) addSurcharges(d *problem.Demand, own []Surcharge) {
	copy(f.routePrice, f.prices.Route)
	copy(f.backupPrice, f.prices.Backup)
	for _, s := range own {
		f.routePrice[s.Arc] += s.Route
		f.backupPrice[s.Arc] += s.Backup
	}
	for _, link := range d.Unavoidable {
		f.backupPrice[2*link], f.backupPrice[2*link+1] = 0, 0
	}
}

func total(price []float64, path []int32) (sum float64) {
	for _, arc := range path {
		sum += price[arc]
	}
	return sum
}
