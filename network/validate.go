package network

import (
	"errors"
	"fmt"
	"math"
)

// Numbers other than zero must lie in this range, so that the products and
// quotients which the solvers form neither overflow nor vanish.
const (
	smallest = 1e-50
	largest  = 1e50
)

// Validate reports the first thing that makes the instance meaningless, naming
// the link, demand or field. Solvers and the checker assume a valid instance.
func (in *Instance) Validate() error {
	if in.Problem != CA && in.Problem != VPR && in.Problem != CD {
		return fmt.Errorf("problem is %q, want %q, %q or %q", in.Problem, CA, VPR, CD)
	}
	if len(in.Links) == 0 {
		return errors.New("links: the network has no links")
	}
	if err := in.validateNodes(); err != nil {
		return err
	}
	for i := range in.Links {
		if err := in.validateLink(&in.Links[i]); err != nil {
			return fmt.Errorf("%s: %w", in.describeLink(i), err)
		}
	}
	if err := in.validatePlanning(); err != nil {
		return err
	}
	switch in.Problem {
	case VPR:
		return in.validateDemands()
	case CD:
		return in.validateHierarchy()
	}
	if len(in.Demands) > 0 {
		return errors.New("demands: capacity assignment takes link flows, not demands")
	}
	return errors.Join(positive("max_delay", in.MaxDelay), positive("packet_rate", in.PacketRate))
}

func (in *Instance) validateNodes() error {
	seen := make(map[string]bool, len(in.Nodes))
	for i, n := range in.Nodes {
		switch p := n.Position; {
		case n.Name == "":
			return fmt.Errorf("nodes[%d] has no name", i)
		case seen[n.Name]:
			return fmt.Errorf("nodes[%d]: the name %q is used twice", i, n.Name)
		case p != nil && !(math.Abs(p.X) <= largest && math.Abs(p.Y) <= largest):
			return fmt.Errorf("node %q: its position is not finite", n.Name)
		}
		seen[n.Name] = true
	}
	return nil
}

func (in *Instance) validateLink(l *Link) error {
	if in.Problem == VPR || len(in.Nodes) > 0 {
		if err := in.validateEnds(l.From, l.To); err != nil {
			return err
		}
	}
	if err := errors.Join(amount("flow", l.Flow), l.validate(), in.validateCircuits(l), in.validateOperations(l.Operations)); err != nil {
		return err
	}
	if l.MaxCapacity != nil {
		if err := amount("max_capacity", *l.MaxCapacity); err != nil {
			return err
		}
	}
	if l.Equipment != nil {
		if err := in.validateEquipment(l.Equipment); err != nil {
			return err
		}
	}
	switch {
	case l.Flow == 0:
	case in.Problem == VPR:
		return errors.New("flow: a link of a routing problem has no given flow")
	case l.MaxCapacity != nil && *l.MaxCapacity <= l.Flow:
		return fmt.Errorf("max_capacity %g does not exceed the flow %g", *l.MaxCapacity, l.Flow)
	case l.MaxCapacity == nil && l.Slopes[len(l.Slopes)-1] == 0:
		return errors.New("the last slope is 0: with free new capacity more is always better, so no optimum exists")
	}
	return nil
}

func (c Curve) validate() error {
	if len(c.Slopes) != len(c.Breakpoints)+1 {
		return fmt.Errorf("%d slopes and %d breakpoints: slopes must have one more entry", len(c.Slopes), len(c.Breakpoints))
	}
	for _, slope := range c.Slopes {
		if err := amount("slopes", slope); err != nil {
			return err
		}
	}
	for k, at := range c.Breakpoints {
		if err := amount("breakpoints", at); err != nil {
			return err
		}
		if k > 0 && at <= c.Breakpoints[k-1] {
			return fmt.Errorf("breakpoints must increase, but %g follows %g", at, c.Breakpoints[k-1])
		}
	}
	return nil
}

func (in *Instance) validateEnds(ends ...int) error {
	for _, n := range ends {
		if n < 0 || n >= len(in.Nodes) {
			return fmt.Errorf("unknown node %d: there are %d nodes", n, len(in.Nodes))
		}
	}
	return nil
}

func (in *Instance) validateDemands() error {
	component := in.Components()
	for k, d := range in.Demands {
		if err := in.validateEnds(d.From, d.To); err != nil {
			return fmt.Errorf("demands[%d]: %w", k, err)
		}
		if err := amount("bandwidth", d.Bandwidth); err != nil {
			return fmt.Errorf("%s: %w", in.describeDemand(k), err)
		}
		if d.Bandwidth > 0 && component[d.From] != component[d.To] {
			return fmt.Errorf("%s is unreachable: no path joins the two nodes", in.describeDemand(k))
		}
	}
	if err := errors.Join(in.validateDirections(), in.validateModuleCounts()); err != nil {
		return err
	}
	return errors.Join(in.validateLengthLimits(), in.validateCurrentRoutes())
}

// Components labels each node, so that two have the same label if a path joins them.
func (in *Instance) Components() []int {
	label := make([]int, len(in.Nodes))
	for n := range label {
		label[n] = n
	}
	root := func(n int) int {
		for label[n] != n {
			label[n] = label[label[n]]
			n = label[n]
		}
		return n
	}
	for i := 0; i < len(in.Links) && len(label) > 0; i++ {
		label[root(in.Links[i].From)] = root(in.Links[i].To)
	}
	for n := range label {
		label[n] = root(n)
	}
	return label
}

func amount(field string, v float64) error {
	switch {
	case v == 0 || v >= smallest && v <= largest:
		return nil
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%s: %g is not a finite number", field, v)
	case v < 0:
		return fmt.Errorf("%s: %g is negative", field, v)
	}
	return fmt.Errorf("%s: %g is outside the supported range, %g to %g", field, v, smallest, largest)
}

func positive(field string, v float64) error {
	if v == 0 {
		return fmt.Errorf("%s must be above zero", field)
	}
	return amount(field, v)
}
