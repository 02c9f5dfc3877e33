package complete

import (
	"fmt"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// refuseForCircuits names the first option that circuit dimensioning has no use for.
func (c *completer) refuseForCircuits() error {
	s := c.Settings
	useless := []string{"existing today", "demands", "series", "model", "modules", "setup-cost", "direction", "protect", "routing", "max-utilization", "max-hops", "max-delay", "packet-rate"}
	for _, flag := range s.Given {
		if flag == "existing" && s.Sources[draft.Existing].Today {
			flag = "existing today"
		}
		if c.In.Problem == network.CD && slices.Contains(useless, flag) {
			return fmt.Errorf("%w --%s: it does not apply to circuit dimensioning", draft.ErrOption, flag)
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
