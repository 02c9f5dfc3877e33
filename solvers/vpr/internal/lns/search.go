// Package lns is the large neighbourhood search for any problem with single paths:
// ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000) under
// simulated annealing.
//
// On the true stairs, nothing is gained until a link drops a whole step. So the
// search lets a link be overfull at a price per unit, which rises while the link
// stays so and falls otherwise, much as a Lagrange multiplier would. Any routing
// within the links' limits is a design, and is offered at its true cost.
package lns

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Search belongs to one goroutine.
type Search struct {
	Params
	bundles *problem.Bundles
	problem *problem.Problem // of the bundles
	worker  *team.Worker
	state   *loads.State

	penalties  *penalties
	stepCost   float64 // of a typical step, which is the unit of temperature
	move       move
	trajectory trajectory
}

// New returns a search that starts from the incumbent's paths, which need not keep the links' limits.
func New(p *problem.Problem, w *team.Worker, params Params) *Search {
	s := &Search{Params: params, bundles: p.Bundled(), worker: w}
	s.problem = s.bundles.Problem
	s.penalties = newPenalties(p, &s.Params)
	s.state = loads.New(s.problem, make([]float64, len(p.Links)))
	s.move.init(s.problem)
	s.beginTrajectory(s.bundles.Gather(w.Best.Paths()))
	return s
}

func (s *Search) going() bool { return s.worker.Going(work.Price + s.state.Work()) }

// offer keeps the routing if it is the best of its trajectory, and then shows it to the incumbent.
func (s *Search) offer() {
	cost := s.state.Cost()
	if !(cost < s.trajectory.cost*(1-s.Negligible)) {
		return
	}
	s.trajectory = trajectory{s.state.Routing(), cost}
	if cost < s.worker.Best.Cutoff() {
		s.worker.Offer(cost, &problem.Routing{Paths: s.bundles.Scatter(s.trajectory.paths)})
	}
}

// anneal is one round, from the best routing of the present trajectory.
func (s *Search) anneal(t *Profile, work float64) {
	if s.trajectory.paths != nil {
		s.state.Load(s.trajectory.paths)
	}
	s.stepCost = s.typicalStep()
	s.penalties.begin(s.state, t)
	start := s.worker.Used()
	for done := 0.0; done < 1 && s.going(); done = (s.worker.Used() - start) / work {
		s.penalties.adapt(s.state, done > 1-s.Settling)
		temperature := s.stepCost * t.Hot * math.Pow(t.Cold/t.Hot, done)
		end := s.worker.Used() + s.EpochShare*work
		for moves := 1 + int(s.EpochMoves*float64(len(s.problem.Links))); moves > 0 && s.going() && s.worker.Used() < end; moves-- {
			s.try(temperature)
		}
	}
}

// typicalStep returns the mean cost of the steps at which the links stand. Where
// capacity is continuous, it is what a mean demand pays on a link.
func (s *Search) typicalStep() float64 {
	total, count := 0.0, 0.0
	for i := range int32(len(s.problem.Links)) {
		below, step, above := s.state.Steps(i)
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
		return slices.Max(s.penalties.unit) * s.problem.Traffic / float64(len(s.problem.Demands))
	}
	return total / count
}

// try makes one move, and keeps it by the Metropolis rule.
func (s *Search) try(temperature float64) {
	before := s.state.Energy()
	switch choice := s.worker.Random.Float(); {
	case choice < s.DropShare:
		s.drop()
	case choice < s.DropShare+s.OpenShare:
		s.open()
	case choice < s.DropShare+s.OpenShare+s.EjectShare:
		s.eject()
		temperature *= s.SmallHeat
	default:
		s.stir()
		temperature *= s.SmallHeat
	}
	threshold := before - temperature*math.Log(s.worker.Random.Float())
	s.repair(threshold)
	if s.state.Energy() <= threshold {
		s.commit()
		s.offer()
	} else {
		s.undo()
	}
}
