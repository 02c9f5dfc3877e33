package network

import (
	"errors"
	"fmt"
	"math"
)

// checkBlocking follows the overflow from link to link, and tests the blocking
// of every final link (§2.5.1).
func (d *Design) checkBlocking(in *Instance, s *Solution) error {
	if len(s.Capacities) != len(in.Links) {
		return fmt.Errorf("%d capacities for %d links", len(s.Capacities), len(in.Links))
	}
	if len(s.Routes)+len(s.Backups)+len(s.Flows)+len(s.Modules) > 0 {
		return errors.New("routes or modules are given, but circuit dimensioning has none")
	}
	d.Offered, d.Blocking = make([]Traffic, len(in.Links)), make([]float64, len(in.Links))
	for i, circuits := range s.Capacities {
		if !(circuits >= 0) || math.IsInf(circuits, 0) || circuits != math.Trunc(circuits) {
			return fmt.Errorf("%s: capacity %v is not a whole number of circuits, 0 or more", in.describeLink(i), circuits)
		}
		d.Offered[i].Mean = in.Links[i].Circuits.Traffic
	}
	for _, i := range in.OverflowOrder() {
		c, circuits := in.Links[i].Circuits, s.Capacities[i]
		group := NewGroup(d.Offered[i])
		d.Blocking[i] = group.Blocking(circuits)
		if c.Final() && !c.Allows(d.Blocking[i]) {
			return fmt.Errorf("%s: the blocking %.9g exceeds max_blocking %g, with %g circuits for %.6g Erlangs",
				in.describeLink(i), d.Blocking[i], c.MaxBlocking, circuits, d.Offered[i].Mean)
		}
		lost := group.Overflow(circuits)
		for _, next := range c.Overflow {
			d.Offered[next] = d.Offered[next].Plus(lost)
		}
	}
	return nil
}
