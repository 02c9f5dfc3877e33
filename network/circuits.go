package network

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The limits of circuit dimensioning.
const (
	// mostErlangs is far beyond any real group of circuits, and keeps
	// the rounding error of a blocking probability far below [Tolerance].
	mostErlangs = 1e6
	// leastBlocking lies far above what [Group.Useful] circuits lose.
	leastBlocking = 1e-12
)

// Circuits is a link's part in circuit dimensioning. A final link has
// MaxBlocking, and a high-usage link has Overflow.
type Circuits struct {
	Traffic     float64 // that the link is offered first, in Erlangs
	MaxBlocking float64 // b: the largest share of its calls that the link may lose
	Overflow    []int   // indices into Links: those that its lost calls try together
}

// Final reports whether the calls that the link loses are lost for good.
func (c *Circuits) Final() bool { return len(c.Overflow) == 0 }

// Allows reports whether a final link may lose this share of its calls.
func (c *Circuits) Allows(blocking float64) bool { return fits(blocking, c.MaxBlocking) }

// OverflowOrder lists the links of a circuit dimensioning problem so that each
// comes after all that overflow to it. Of an invalid instance it leaves out the
// links on and behind a cycle.
func (in *Instance) OverflowOrder() []int {
	waiting := make([]int, len(in.Links))
	for i := range in.Links {
		for _, next := range in.Links[i].Circuits.Overflow {
			waiting[next]++
		}
	}
	order := make([]int, 0, len(in.Links))
	for i := range in.Links {
		if waiting[i] == 0 {
			order = append(order, i)
		}
	}
	for k := 0; k < len(order); k++ {
		for _, next := range in.Links[order[k]].Circuits.Overflow {
			waiting[next]--
			if waiting[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// validateCircuits tests the fields of one link.
func (in *Instance) validateCircuits(l *Link) error {
	c := l.Circuits
	switch {
	case in.Problem != CD && c == nil:
		return nil
	case in.Problem != CD:
		return errors.New("traffic, max_blocking and overflow are for circuit dimensioning only")
	case l.Flow != 0:
		return errors.New("flow: a link of circuit dimensioning has traffic, not a flow")
	case c == nil || c.Final() && c.MaxBlocking == 0:
		return errors.New("it is neither final nor high-usage: give it max_blocking above 0, or overflow")
	case !c.Final() && c.MaxBlocking != 0:
		return errors.New("it has both max_blocking and overflow, but a link is either final or high-usage")
	case c.Final() && c.MaxBlocking >= 1:
		return fmt.Errorf("max_blocking: %g is not below 1; 1%% is 0.01", c.MaxBlocking)
	case c.Final() && !(c.MaxBlocking >= leastBlocking):
		return fmt.Errorf("max_blocking: %g is not between %g and 1", c.MaxBlocking, leastBlocking)
	}
	sorted := slices.Sorted(slices.Values(c.Overflow))
	for k, next := range sorted {
		if next < 0 || next >= len(in.Links) {
			return fmt.Errorf("overflow: unknown link %d: there are %d links", next, len(in.Links))
		}
		if k > 0 && next == sorted[k-1] {
			return fmt.Errorf("overflow: %s is named twice", in.describeLink(next))
		}
	}
	return amount("traffic", c.Traffic)
}

// validateHierarchy tests what concerns the links of circuit dimensioning together.
func (in *Instance) validateHierarchy() error {
	if len(in.Demands) > 0 || in.MaxDelay != 0 || in.PacketRate != 0 {
		return errors.New("demands, max_delay and packet_rate do not apply to circuit dimensioning")
	}
	named := make(map[string]int, len(in.Links))
	for i := range in.Links {
		if other, taken := named[in.LinkName(i)]; taken {
			return fmt.Errorf("links[%d] and links[%d] are both named %q, so an overflow could mean either", other, i, in.LinkName(i))
		}
		named[in.LinkName(i)] = i
	}
	order := in.OverflowOrder()
	if len(order) < len(in.Links) {
		return fmt.Errorf("overflow: the links form a cycle, %s, but every overflow must end at final links", in.describeCycle(order))
	}
	most := make([]float64, len(in.Links))
	for _, i := range order {
		c := in.Links[i].Circuits
		most[i] += c.Traffic
		if most[i] > mostErlangs {
			return fmt.Errorf("%s: traffic: with what may overflow to it, %g Erlangs are more than the supported %.0f", in.describeLink(i), most[i], mostErlangs)
		}
		for _, next := range c.Overflow {
			most[next] += most[i]
		}
	}
	return nil
}

// describeCycle names the links of one cycle among those that an order left out.
func (in *Instance) describeCycle(order []int) string {
	const listed = 12 // names fit into a message
	ordered := make([]bool, len(in.Links))
	for _, i := range order {
		ordered[i] = true
	}
	feeder := make([]int, len(in.Links)) // each link that was left out has one that was left out too
	for i := range in.Links {
		for _, next := range in.Links[i].Circuits.Overflow {
			if !ordered[i] {
				feeder[next] = i
			}
		}
	}
	start := slices.Index(ordered, false)
	for seen := map[int]bool{}; !seen[start]; start = feeder[start] {
		seen[start] = true
	}
	cycle := []int{start}
	for i := feeder[start]; i != start; i = feeder[i] {
		cycle = append(cycle, i)
	}
	slices.Reverse(cycle)
	var names []string
	for _, i := range append([]int{start}, cycle...) {
		if len(names) == listed {
			names = append(names, "…")
			break
		}
		names = append(names, fmt.Sprintf("%.80q", in.LinkName(i)))
	}
	return strings.Join(names, " → ")
}
