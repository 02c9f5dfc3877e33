// Package ruin is the local search for the planning model with single paths:
// ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000) under
// simulated annealing.
//
// On the true stairs, nothing is gained until a link drops a whole step. So the
// search lets a link be overfull at a price per unit, which rises while the link
// stays so and falls otherwise, much as a Lagrange multiplier would. Any routing
// within the links' limits is a design, and is offered at its true cost.
package ruin

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

const (
	// An epoch is the time between changes of the prices: so many moves for each
	// link, but at most such a share of a round.
	epochMoves = 0.2
	epochShare = 1.0 / 400
	// settling is the part at the end of a round in which no link may stay overfull.
	settling = 0.06
)

// Search belongs to one goroutine.
type Search struct {
	bundles *model.Bundles
	model   *model.Model // of the bundles
	board   *board.Board
	meter   *builtin.Meter
	random  *rng.Rand
	layout  *layout.Layout

	prices   *prices
	stepCost float64 // of a typical step, which is the unit of temperature
	move     move
	line     line
}

// New returns a search that starts from a design, which need not keep the links' limits.
func New(m *model.Model, b *board.Board, meter *builtin.Meter, seed uint64, from *model.Design) *Search {
	s := &Search{bundles: m.Bundled(), board: b, meter: meter, random: rng.New(seed)}
	s.model = s.bundles.Model
	s.prices = newPrices(m)
	s.layout = layout.New(s.model, layout.Terms{})
	s.move.init(s.model)
	s.beginLine(s.bundles.Gather(from))
	return s
}

func (s *Search) going() bool { return s.meter.Spend(1+s.layout.Work()) && !s.board.Proven() }

// offer keeps the routing if it is the best of its line, and then shows it to the board.
func (s *Search) offer() {
	cost := s.layout.Cost()
	if !(cost < s.line.cost*(1-negligible)) {
		return
	}
	design := s.layout.Design()
	s.line = line{design.Paths, cost}
	if cost < s.board.Cutoff() {
		s.board.Offer(cost, s.bundles.Scatter(design))
	}
}

// anneal is one round, from the best routing of the present line.
func (s *Search) anneal(t *temper, work float64) {
	if s.line.paths != nil {
		s.layout.Load(s.line.paths)
	}
	s.stepCost = s.typicalStep()
	s.prices.begin(s.layout, t)
	start := s.meter.Used()
	for done := 0.0; done < 1 && s.going(); done = (s.meter.Used() - start) / work {
		s.prices.adapt(s.layout, done > 1-settling)
		temperature := s.stepCost * t.hot * math.Pow(t.cold/t.hot, done)
		end := s.meter.Used() + epochShare*work
		for moves := 1 + int(epochMoves*float64(len(s.model.Links))); moves > 0 && s.going() && s.meter.Used() < end; moves-- {
			s.try(temperature)
		}
	}
}

// typicalStep returns the mean cost of the steps at which the links stand. Where
// capacity is continuous, it is what a mean demand pays on a link.
func (s *Search) typicalStep() float64 {
	total, count := 0.0, 0.0
	for i := range int32(len(s.model.Links)) {
		below, step, above := s.layout.Steps(i)
		switch {
		case below.Load >= 0 && !math.IsInf(step.Cost, 1):
			total += step.Cost - below.Cost
			count++
		case !math.IsInf(above.Cost, 1):
			total += above.Cost - step.Cost
			count++
		}
	}
	if count == 0 {
		return slices.Max(s.prices.unit) * s.model.Traffic / float64(len(s.model.Demands))
	}
	return total / count
}

// The shares of the kinds of move. The rest stir. A drop costs as much as five small moves.
const (
	dropShare  = 0.2
	openShare  = 0.06
	ejectShare = 0.32
)

// smallHeat cools the moves that change no purchase on purpose. They are many,
// and at full heat would undo the packing that the others rely on.
const smallHeat = 0.15

// try makes one move, and keeps it by the Metropolis rule.
func (s *Search) try(temperature float64) {
	before := s.layout.Energy()
	switch choice := s.random.Float(); {
	case choice < dropShare:
		s.drop()
	case choice < dropShare+openShare:
		s.open()
	case choice < dropShare+openShare+ejectShare:
		s.eject()
		temperature *= smallHeat
	default:
		s.stir()
		temperature *= smallHeat
	}
	threshold := before - temperature*math.Log(s.random.Float())
	s.repair(threshold)
	if s.layout.Energy() <= threshold {
		s.commit()
		s.offer()
	} else {
		s.undo()
	}
}
