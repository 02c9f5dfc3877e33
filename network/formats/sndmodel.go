package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// sndlib maps SNDlib's links and demands, in either syntax, to the model.
type sndlib struct {
	*draft
	modules, setupCosts, hopLimits, paths bool
	frozen                                int // links that cannot grow
}

// numbers parses texts that must not be negative; an empty one is zero.
func numbers(texts ...string) ([]float64, error) {
	values := make([]float64, len(texts))
	for i, s := range texts {
		if s == "" {
			continue
		}
		var err error
		if values[i], err = plainNumber(s); err != nil {
			return nil, err
		}
		if values[i] < 0 {
			return nil, fmt.Errorf("%s is negative", s)
		}
	}
	return values, nil
}

func (s *sndlib) node(id, x, y string) error {
	if x == "" && y == "" {
		return s.addNode(id, "", nil)
	}
	east, errX := plainNumber(x)
	north, errY := plainNumber(y)
	if err := errors.Join(errX, errY); err != nil {
		return fmt.Errorf("node %.80q: %w", id, err)
	}
	return s.addNode(id, "", &network.Point{X: east, Y: north})
}

// link takes the installed capacity, its cost, the routing cost and the setup
// cost, and then a capacity and a cost for each module.
func (s *sndlib) link(id, from, to string, fields []string) error {
	v, err := numbers(fields...)
	if err != nil {
		return fmt.Errorf("link %.80q: %w", id, err)
	}
	installed, installedCost, routing, setup, modules := v[0], v[1], v[2], v[3], v[4:]
	t := noTerms()
	t[existing], t[existingCost], t[newCost] = installed, routing, math.Inf(1)
	if installed > 0 {
		t[existingCost] += installedCost / installed
	}
	for m := 0; m < len(modules); m += 2 {
		if modules[m] == 0 {
			return fmt.Errorf("link %.80q: a module has no capacity", id)
		}
		t[newCost] = min(t[newCost], routing+modules[m+1]/modules[m])
	}
	if len(modules) == 0 {
		t[newCost] = t[existingCost]
		if !s.settings.terms[newCost].given {
			t[maxCapacity] = installed
			s.frozen++
		}
	}
	s.modules, s.setupCosts = s.modules || len(modules) > 0, s.setupCosts || setup > 0
	l := network.Link{Name: id}
	if l.From, l.To, err = s.ends(from, to); err != nil {
		return fmt.Errorf("link %.80q: %w", id, err)
	}
	return s.addLink(l, t)
}

func (s *sndlib) demand(id, from, to, routingUnit, value, hops string) error {
	v, err := numbers(routingUnit, value)
	if err == nil && value == "" {
		err = errors.New("it has no value")
	}
	if err == nil {
		s.settings.units.sawPlain(v[1])
		err = s.addDemand(from, to, v[0]*v[1])
	}
	if err != nil {
		return fmt.Errorf("demand %.80q: %w", id, err)
	}
	s.hopLimits = s.hopLimits || hops != "" && hops != "UNLIMITED"
	return nil
}

func (s *sndlib) finish() {
	// A demand matrix may be empty; a network without demands needs some.
	if s.hasDemands = s.demandsOnly || len(s.in.Demands) > 0; s.demandsOnly {
		return
	}
	var omitted []string
	for i, name := range []string{"whole modules (new capacity has the best module's price per unit)", "setup costs", "hop limits", "admissible paths"} {
		if []bool{s.modules, s.setupCosts, s.hopLimits, s.paths}[i] {
			omitted = append(omitted, name)
		}
	}
	s.warn("the model leaves out %s", strings.Join(append(omitted, "direction (a link carries the sum of both)"), ", "))
	if s.frozen > 0 {
		s.warn("%s with no modules cannot grow: the installed capacity is a hard limit there", text.Count(s.frozen, "link"))
	}
}
