package native

import (
	"fmt"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
)

var (
	circuitFields = []string{"traffic", "max_blocking", "overflow"}

	cdGrammar = grammar{
		instance: members{[]string{"format", "problem", "links", "nodes", "positions"}, 3},
		link:     members{slices.Concat([]string{"slopes", "name", "breakpoints", "max_capacity", "from", "to"}, circuitFields), 1},
	}
	errCircuitsVersion = fmt.Errorf("the problem %q needs \"format\": %q", network.CD, version2)
)

// circuitMember reads one of the circuitFields of the next link.
func (r *instanceReader) circuitMember(key string, l *network.Link) (err error) {
	if l.Circuits == nil {
		l.Circuits = &network.Circuits{}
	}
	switch key {
	case "traffic":
		l.Circuits.Traffic, err = r.Number()
	case "max_blocking":
		l.Circuits.MaxBlocking, err = r.Number()
	default:
		overflow := draft.Overflow{Link: len(r.d.In.Links)}
		overflow.Names, err = list(r.Scanner, "links to overflow to", limit.Links, r.Text)
		r.d.Overflows = append(r.d.Overflows, overflow)
	}
	return err
}

func (l *jsonLink) setCircuits(in *network.Instance, c *network.Circuits) {
	l.Traffic, l.MaxBlocking = &c.Traffic, c.MaxBlocking
	for _, next := range c.Overflow {
		l.Overflow = append(l.Overflow, in.LinkName(next))
	}
}
