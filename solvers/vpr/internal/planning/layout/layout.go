// Package layout is a routing that is being changed: the loads and costs of its
// links, kept up to date as demands are lifted and placed, and the cheapest
// paths for a demand beside all the others. Searches are built on it.
package layout

import (
	"math"
	"math/bits"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
)

const (
	// mostBits limits the table of each lane's demands to 256 MB.
	mostBits = 1 << 31
	// mostFailureCells limits the table of shared protection to 256 MB.
	mostFailureCells = 1 << 25
)

// Layout belongs to one goroutine.
type Layout struct {
	model  *model.Model
	finder *paths.Finder
	duplex bool

	bandwidth []float64
	paths     []model.Paths // the last ones, while a demand is lifted
	load      []float64     // by lane
	users     []uint64      // for each lane, a bit for each demand on it
	words     int           // of one lane in users
	links     []link
	spare     *spare // under shared protection

	energy float64
	steps  int
	query  query
}

// Terms are what a layout charges beside the tariffs.
type Terms struct {
	// Tolls are prices per unit of load, by link, which keep paths short where capacity is free.
	Tolls []float64
}

// Fits reports whether a model is small enough for a layout.
func Fits(m *model.Model) bool {
	if m.Instance.Protection == network.Shared && m.Lanes()*len(m.Links) > mostFailureCells {
		return false
	}
	return m.Lanes()*len(m.Demands) <= mostBits
}

// New returns a layout in which every demand is lifted. It charges the true
// stairs, and a prohibitive price for load beyond a link's limit.
func New(m *model.Model, terms Terms) *Layout {
	l := &Layout{
		model:     m,
		duplex:    m.Instance.Direction == network.Duplex,
		bandwidth: exactlySummable(m),
		paths:     make([]model.Paths, len(m.Demands)),
		load:      make([]float64, m.Lanes()),
		words:     (len(m.Demands) + 63) / 64,
		links:     make([]link, len(m.Links)),
	}
	l.users = make([]uint64, l.words*m.Lanes())
	if m.Instance.Protection == network.Shared {
		l.spare = newSpare(m)
	}
	prohibitive, tolls := prohibitivePrice(m), terms.Tolls
	if tolls == nil {
		tolls = make([]float64, len(m.Links))
	}
	for i := range l.links {
		t, k := &m.Links[i], &l.links[i]
		*k = link{tariff: t, weight: prohibitive, toll: tolls[i], curved: len(t.Usage.Breakpoints) > 0}
		if !k.curved {
			k.slope = t.Usage.Slopes[0]
		}
		k.setLoads(0, 0)
	}
	l.query.init(l)
	l.SetLeastTolls(tolls)
	return l
}

// prohibitivePrice returns a price per unit at which the smallest demand costs a
// thousand times more than all links do with all the traffic.
func prohibitivePrice(m *model.Model) float64 {
	const factor = 1e3
	if len(m.Demands) == 0 {
		return 1
	}
	total := 0.0
	for i := range m.Links {
		total += m.Links[i].Cost(min(m.Traffic, m.Links[i].Limit))
	}
	if total == 0 {
		total = 1
	}
	return factor * total / m.Demands[len(m.Demands)-1].Bandwidth
}

// exactlySummable rounds the bandwidths to multiples of one small power of two.
// Loads are then exact, however often demands come and go, and an empty link is at zero.
func exactlySummable(m *model.Model) []float64 {
	const mantissa = 52
	_, exponent := math.Frexp(m.Traffic)
	unit := math.Ldexp(1, exponent-mantissa)
	rounded := make([]float64, len(m.Demands))
	for k, d := range m.Demands {
		rounded[k] = max(1, math.Round(d.Bandwidth/unit)) * unit
	}
	return rounded
}

// Place puts a lifted demand on paths, which must never change.
func (l *Layout) Place(k int, p model.Paths) {
	l.paths[k] = p
	l.carry(k, l.bandwidth[k])
}

// Lift takes a placed demand off its paths, and returns them.
func (l *Layout) Lift(k int) model.Paths {
	l.carry(k, -l.bandwidth[k])
	return l.paths[k]
}

func (l *Layout) carry(k int, traffic float64) {
	const stepsPerLink = 3
	p, d := l.paths[k], &l.model.Demands[k]
	l.steps += stepsPerLink * (len(p.Route) + len(p.Backup))
	for _, arc := range p.Route {
		l.shift(k, arc, traffic)
	}
	for _, arc := range p.Backup {
		switch {
		case d.Unavoidable != nil && d.CannotAvoid(model.Link(arc)):
		case l.spare != nil:
			l.shift(k, arc, l.spare.move(l.model.Lane(arc), d, p.Route, traffic, &l.steps))
		default:
			l.shift(k, arc, traffic)
		}
	}
}

func (l *Layout) shift(k int, arc int32, traffic float64) {
	lane := l.model.Lane(arc)
	l.users[int(lane)*l.words+k/64] ^= 1 << (k % 64)
	if traffic != 0 {
		l.load[lane] += traffic
		l.refresh(model.Link(arc))
	}
}

func (l *Layout) refresh(i int32) {
	k := &l.links[i]
	before := k.energy()
	if l.duplex {
		k.setLoads(l.load[2*i], l.load[2*i+1])
	} else {
		k.setLoads(l.load[i], 0)
	}
	l.energy += k.energy() - before
}

// Load replaces the paths of all demands. Every demand must be placed, or the layout new.
func (l *Layout) Load(all []model.Paths) {
	const fewShare = 4 // up to a quarter of the demands are quicker to move than all are to place
	var changed []int
	for k, p := range all {
		if !l.paths[k].Equal(p) {
			changed = append(changed, k)
		}
	}
	l.steps += len(all)
	if fewShare*len(changed) < len(all) {
		for _, k := range changed {
			l.Lift(k)
			l.Place(k, all[k])
		}
	} else {
		l.empty()
		for k, p := range all {
			l.Place(k, p)
		}
	}
	l.Recount()
}

func (l *Layout) empty() {
	clear(l.load)
	clear(l.users)
	if l.spare != nil {
		clear(l.spare.moved)
		clear(l.spare.held)
	}
	for i := range l.links {
		l.links[i].setLoads(0, 0)
	}
}

// Paths returns the paths of a demand: its last ones if it is lifted.
func (l *Layout) Paths(k int) model.Paths { return l.paths[k] }

// Design returns a copy of the routing. Every demand must be placed.
func (l *Layout) Design() *model.Design {
	l.steps += len(l.paths)
	return &model.Design{Paths: slices.Clone(l.paths)}
}

// Energy returns the cost under the layout's terms. Rounding errors gather in it until a recount.
func (l *Layout) Energy() float64 { return l.energy }

// Recount adds the energy up afresh.
func (l *Layout) Recount() {
	l.energy = 0
	for i := range l.links {
		l.energy += l.links[i].energy()
	}
}

// Cost adds up the true cost, which is +Inf if a link is beyond its limit.
func (l *Layout) Cost() (cost float64) {
	l.steps += len(l.links) / 2
	for i := range l.links {
		cost += l.links[i].step.Cost + l.links[i].usage
	}
	return cost
}

// Work returns the steps done since the last call.
func (l *Layout) Work() int {
	steps := l.steps + l.finder.Work()
	l.steps = 0
	return steps
}

// Users appends the demands that have a path on a lane.
func (l *Layout) Users(list []int32, lane int32) []int32 {
	before := len(list)
	for w, word := range l.users[int(lane)*l.words:][:l.words] {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*w+bits.TrailingZeros64(word)))
		}
	}
	l.steps += (l.words + len(list) - before) / 2
	return list
}

// Presses reports whether a user of a lane helps to keep it above a load. A
// shared backup does only if one of the failures that it covers is that heavy.
func (l *Layout) Presses(k int, lane int32, load float64) bool {
	route := l.paths[k].Route
	if l.spare == nil || slices.ContainsFunc(route, func(arc int32) bool { return l.model.Lane(arc) == lane }) {
		return l.load[lane] > load
	}
	return l.load[lane]-l.spare.held[lane]+l.spare.worst(lane, route) > load
}
