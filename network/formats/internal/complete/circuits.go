package complete

import (
	"fmt"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// refuseForCircuits names the first option that circuit dimensioning has no use for.
func (c *completer) refuseForCircuits() error {
	if c.In.Problem != network.CD {
		return nil
	}
	s := c.Settings
	for _, option := range []struct {
		flag  string
		given bool
	}{
		{"demands", s.Demands != ""},
		{"series", s.Series != nil},
		{"existing today", s.Sources[draft.Existing].Today},
		{"model", s.Model != nil},
		{"modules", s.Modules != ""},
		{"setup-cost", s.Sources[draft.SetupCost].Given || s.OwnSetup},
		{"direction", s.Direction != nil},
		{"protect", s.Protection != nil},
		{"routing", s.Routing != nil},
		{"max-utilization", s.MaxUtilization != 0},
		{"max-hops", s.MaxHops != nil || s.OwnHops},
		{"max-delay", s.MaxDelay != 0},
		{"packet-rate", s.PacketRate != 0},
	} {
		if option.given {
			return fmt.Errorf("%w --%s: it does not apply to circuit dimensioning", draft.ErrOption, option.flag)
		}
	}
	return nil
}

// finishCircuits grows the traffic, and looks up the links that the overflows name.
func (c *completer) finishCircuits() error {
	in := c.In
	if in.Problem != network.CD {
		return nil
	}
	if unit := c.Settings.Units.Name(); unit != "" {
		return fmt.Errorf("circuit dimensioning counts circuits and Erlangs, so --unit and quantities in %s do not apply", unit)
	}
	names, index := make([]string, len(in.Links)), make(map[string]int, len(in.Links))
	for i := range in.Links {
		names[i] = in.LinkName(i)
		index[names[i]] = i
		if circuits := in.Links[i].Circuits; circuits != nil {
			circuits.Traffic *= c.Settings.Growth
		}
	}
	for _, overflow := range c.Overflows {
		if _, isName := index[overflow.Cell]; isName {
			overflow.Names = []string{overflow.Cell}
		}
		circuits := in.Links[overflow.Link].Circuits
		for _, name := range overflow.Names {
			next, known := index[name]
			if !known {
				return fmt.Errorf("link %.80q: overflow: unknown link %.80q%s", names[overflow.Link], name, text.Suggest(name, names))
			}
			circuits.Overflow = append(circuits.Overflow, next)
		}
	}
	return nil
}
