package local

import (
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/internal/builtin"
)

// The temperature falls geometrically, in mean prices of a circuit.
const (
	// hottest lets a final link take a circuit more now and then, if the part is small.
	hottest = 0.3
	// coldest freezes the differences between high-usage links.
	coldest = 0.01
	// stirred is the number of links that the hottest start suits. A larger part
	// gets too few moves a link to cool down from it, and starts cooler in proportion.
	stirred = 100
)

// The shares of the kinds of move. The others add or remove one circuit.
const (
	jumpShare     = 0.1
	exchangeShare = 0.5
)

// annealer is one run of [Anneal].
type annealer struct {
	design *hierarchy.Design
	links  []int // the high-usage ones
	random *rng.Rand
}

// Anneal tries so many random moves, accepts a worse design with Metropolis's
// probability, and returns the best one that it has seen. Its gain is in making
// the final links just full, which takes several high-usage links together.
func Anneal(start *hierarchy.Design, moves int, random *rng.Rand, meter *builtin.Meter) *hierarchy.Design {
	best, bestScore := start.AllCircuits(), start.Score()
	a := annealer{design: hierarchy.NewDesign(start.Part, best, meter), links: start.Part.HighUsage(), random: random}
	if len(a.links) == 0 {
		return start
	}
	price := meanPrice(start)
	first := max(2*coldest, hottest*min(1, stirred/float64(len(a.links))))
	score, spentBefore := bestScore, meter.Used()
	for move := 0; move < moves && !meter.Done(); move++ {
		spent := meter.Used() - spentBefore
		progress := max(float64(move)/float64(moves), spent/(spent+max(meter.Left(), 1)))
		temperature := price * first * math.Pow(coldest/first, progress)
		change := a.move()
		if !change.Below(hierarchy.Score{Cost: -temperature * math.Log(random.Float())}) {
			a.design.Undo()
			continue
		}
		a.design.Keep()
		score = score.Plus(change)
		if change.Violation != 0 || score.Below(bestScore) {
			score = a.design.Score() // without the rounding errors of the changes
		}
		if score.Below(bestScore) {
			best, bestScore = a.design.AllCircuits(), score
		}
	}
	return hierarchy.NewDesign(start.Part, best, meter)
}

// meanPrice returns what one circuit more costs on the average link.
func meanPrice(d *hierarchy.Design) (price float64) {
	for i := range d.Part {
		price += d.Part[i].Cost(d.Circuits(i)+1) - d.Part[i].Cost(d.Circuits(i))
	}
	return price / float64(len(d.Part))
}

func (a *annealer) move() hierarchy.Score {
	i := a.pick(a.links)
	step := float64(2*a.random.Intn(2) - 1)
	switch kind := a.random.Float(); {
	case kind < jumpShare:
		all := candidates(a.design, i)
		return a.set(i, all[a.random.Intn(len(all))])
	case kind < jumpShare+exchangeShare: // with a link that shares its overflow, or takes it
		other := a.pick(a.design.Part[i].Next)
		if a.design.Part[other].Final() || a.random.Intn(2) == 0 {
			other = a.pick(a.design.Part[other].Feeders)
		}
		change := a.set(i, a.design.Circuits(i)+step)
		if other == i {
			return change
		}
		return change.Plus(a.set(other, a.design.Circuits(other)-step))
	}
	return a.set(i, a.design.Circuits(i)+step)
}

func (a *annealer) pick(links []int) int { return links[a.random.Intn(len(links))] }

func (a *annealer) set(i int, circuits float64) hierarchy.Score {
	return a.design.Set(i, max(0, min(circuits, a.design.Useful(i))))
}
