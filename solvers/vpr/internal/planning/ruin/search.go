// Package ruin is the local search for the planning model with single paths:
// ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000) under
// simulated annealing, on stairs that are softened.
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

// Search belongs to one goroutine.
type Search struct {
	model  *model.Model
	board  *board.Board
	meter  *builtin.Meter
	random *rng.Rand
	layout *layout.Layout

	unitPrice []float64
	meanPrice float64
	pressure  []float64
	stepCost  float64
	move      move
}

// New returns a search that starts from a design, which need not keep the links' limits.
func New(m *model.Model, b *board.Board, meter *builtin.Meter, seed uint64, from *model.Design) *Search {
	s := &Search{model: m, board: b, meter: meter, random: rng.New(seed), unitPrice: m.UnitPrices()}
	for _, price := range s.unitPrice {
		s.meanPrice += price / float64(len(m.Links))
	}
	tolls := make([]float64, len(m.Links))
	for i := range tolls {
		tolls[i] = tollShare * (s.unitPrice[i] + s.meanPrice) / 2
	}
	s.pressure = slices.Repeat([]float64{1}, len(m.Links))
	s.layout = layout.New(m, layout.Terms{Tolls: tolls})
	s.move.init(m)
	s.layout.Load(from.Paths)
	s.offer()
	return s
}

func (s *Search) going() bool { return s.meter.Spend(1+s.layout.Work()) && !s.board.Proven() }

func (s *Search) offer() {
	cost := s.layout.Cost()
	if cost < s.board.Cutoff() {
		s.board.Offer(cost, s.layout.Design())
	}
}

// Run anneals in ever longer rounds until the meter stops or the board is proven.
func (s *Search) Run() {
	s.measureSteps()
	for work := firstRound * float64(len(s.model.Demands)*len(s.model.Links)); s.going(); work *= growth {
		if left := s.meter.Left(); left < (1+growth)*work {
			work = max(0.97*left, 1e5)
		}
		s.anneal(work)
	}
}

func (s *Search) measureSteps() {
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
	s.stepCost = s.meanPrice * s.model.Traffic / float64(len(s.model.Demands))
	if count > 0 {
		s.stepCost = total / count
	}
}

func (s *Search) anneal(work float64) {
	start := s.meter.Used()
	for done := 0.0; done < 1 && s.going(); done = (s.meter.Used() - start) / work {
		s.reweigh(done)
		temperature := s.stepCost * hot * math.Pow(cold/hot, done)
		for range 1 + int(epochMoves*float64(len(s.model.Links))) {
			if s.try(temperature); !s.going() {
				break
			}
		}
	}
}

func (s *Search) reweigh(done float64) {
	base := baseWeight * math.Pow(endWeight/baseWeight, done)
	for i := range int32(len(s.pressure)) {
		if s.layout.Overfull(i) {
			s.pressure[i] = min(s.pressure[i]*weightUp, 1e9)
		} else {
			s.pressure[i] = max(1, s.pressure[i]*weightDown)
		}
		s.layout.SetWeight(i, base*s.pressure[i]*(s.unitPrice[i]+s.meanPrice)/2)
	}
	s.layout.Recount()
}

func (s *Search) try(temperature float64) {
	before := s.layout.Energy()
	switch choice := s.random.Float(); {
	case choice < dropShare:
		s.drop()
	case choice < dropShare+openShare:
		s.open()
	case choice < (1+dropShare+openShare)/2:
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
