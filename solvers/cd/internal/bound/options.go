package bound

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/internal/builtin"
)

// option stands for a link with from to to circuits. At any prices, every state
// that the link can be in has a term no less than that of an option for its circuits.
type option struct {
	from, to float64
	cost     float64
	offered  float64 // M
	lost     float64 // m; a tangent can make it negative
}

// The size of the tables. Coarser ones give a weaker bound, but a valid one.
const (
	mostOptions = 1 << 20 // 40 MB, and a few milliseconds a round
	mostBlocks  = 1 << 12 // of circuits on one link
	leastBlocks = 16      // fewer give a bound that says nothing
	mostCells   = 16      // of the traffic that one link may be offered, each with a tangent
)

// tabulate lists the options of every link, or returns nil if they are too many or the meter stops.
func tabulate(part hierarchy.Part, meter *builtin.Meter) [][]option {
	blocks, cells := mostBlocks, mostCells
	for count(part, blocks, cells) > mostOptions {
		blocks /= 2
		if blocks < leastBlocks {
			return nil
		}
		cells = min(cells, blocks/4) // a block and a cell then lose about alike
	}
	all, unavoidable := make([][]option, len(part)), make([]network.Traffic, len(part))
	for i := range part {
		l := &part[i]
		least := l.Offered(unavoidable).Mean
		if l.Final() {
			all[i] = finalOptions(l, least, blocks)
			meter.Spend(len(all[i]) * bisections * l.Steps())
		} else {
			all[i] = highUsageOptions(l, least, blocks, cells)
			meter.Spend(len(all[i]) * l.Steps())
			unavoidable[i].Mean = least * blocking(least, l.Limit)
		}
		if meter.Done() {
			return nil
		}
	}
	return all
}

// count is at least the number of options.
func count(part hierarchy.Part, blocks, cells int) (options int) {
	for i := range part {
		l := &part[i]
		n := min(blocks, int(ample(l))) + 2
		if !l.Final() && len(l.Feeders) > 0 {
			n *= 2 * cells
		}
		options += n
	}
	return options
}

func poisson(erlangs float64) network.Group { return network.NewGroup(network.Traffic{Mean: erlangs}) }

// blocking is Erlang's B.
func blocking(erlangs, circuits float64) float64 {
	if math.IsInf(circuits, 1) {
		return 0
	}
	return poisson(erlangs).Blocking(circuits)
}

// ample returns the circuits beyond which the tables count no loss.
func ample(l *hierarchy.Link) float64 {
	const deviations, spare = 4, 4 // which lose next to nothing
	return min(l.Limit, math.Ceil(l.Most+deviations*math.Sqrt(l.Most)+spare))
}

// highUsageOptions gives a block of circuits the cost of its fewest and the loss
// of its most. A term is linear along a tangent, so the ends of a cell suffice.
func highUsageOptions(l *hierarchy.Link, least float64, blocks, cells int) (options []option) {
	top := ample(l)
	stride, width := max(1, math.Ceil(top/float64(blocks))), (l.Most-least)/float64(cells)
	for from := 0.0; from <= top; from += stride {
		to := min(from+stride-1, top)
		if to == top {
			to = l.Limit
		}
		add := func(offered, lost float64) {
			options = append(options, option{from: from, to: to, cost: l.Cost(from), offered: offered, lost: lost})
		}
		switch {
		case width <= 0:
			add(l.Most, l.Most*blocking(l.Most, to))
		case math.IsInf(to, 1):
			add(l.Most, 0)
		default:
			for cell := range cells {
				middle := least + (float64(cell)+0.5)*width
				b := blocking(middle, to)
				slope := b * (1 + to - middle + middle*b) // ∂p/∂M
				add(middle-width/2, middle*b-slope*width/2)
				add(middle+width/2, middle*b+slope*width/2)
			}
		}
	}
	return options
}

// bisections narrow the traffic that some circuits can take to a millionth of its range.
const bisections = 20

// finalOptions gives a block of circuits the cost of its fewest and the most
// Poisson traffic that it can take. It returns none if the limit is too low for the least.
func finalOptions(l *hierarchy.Link, least float64, blocks int) (options []option) {
	first := l.Needed(poisson(least), math.Floor(least))
	last := min(l.Limit, l.Needed(poisson(l.Most), math.Floor(l.Most)))
	stride := max(1, math.Ceil((last-first)/float64(blocks)))
	for from := first; from <= last; from += stride {
		to := min(from+stride-1, last)
		fits, fails := least, l.Most
		for range bisections {
			if middle := (fits + fails) / 2; l.Allows(blocking(middle, to)) {
				fits = middle
			} else {
				fails = middle
			}
		}
		options = append(options, option{from: from, to: to, cost: l.Cost(from), offered: fails})
	}
	return options
}
