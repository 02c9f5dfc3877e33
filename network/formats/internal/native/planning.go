package native

import (
	"errors"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
)

// The members that the second version adds to a routing instance and to its parts.
var (
	planningFields = slices.Concat(vprFields, []string{"direction", "protection", "routing", "max_utilization"})
	equippedFields = []string{
		"from", "to", "slopes", "name", "breakpoints", "max_capacity",
		"modules", "one_module", "installed", "installed_cost", "setup_cost",
	}
	limitedDemandFields = slices.Concat(demandFields, []string{"max_hops"})
	addedFields         = slices.Concat(planningFields[len(vprFields):], equippedFields[len(vprLinkFields):], limitedDemandFields[len(demandFields):])
	moduleFields        = []string{"capacity", "cost"}
)

// planningMember reads one of the settings of the whole instance.
func planningMember(s jsonscan.Scanner, key string, in *network.Instance) (err error) {
	if key == "max_utilization" {
		in.MaxUtilization, err = s.Number()
		if err == nil && in.MaxUtilization <= 0 {
			err = errors.New("must be above zero")
		}
		return err
	}
	word, err := s.Text()
	switch {
	case err != nil:
	case key == "direction":
		in.Direction, err = draft.ParseDirection(word)
	case key == "protection":
		in.Protection, err = draft.ParseProtection(word)
	default:
		in.Routing, err = draft.ParseRouting(word)
	}
	return err
}

func equipmentMember(s jsonscan.Scanner, key string, l *network.Link) (err error) {
	if l.Equipment == nil {
		l.Equipment = &network.Equipment{}
	}
	switch e := l.Equipment; key {
	case "modules":
		e.Modules, err = list(s, "modules on a link", limit.Modules, func() (network.Module, error) { return module(s) })
	case "one_module":
		e.OneModule, err = s.Bool()
	case "installed":
		e.Installed, err = s.Number()
	case "installed_cost":
		e.InstalledCost, err = s.Number()
	case "setup_cost":
		e.SetupCost, err = s.Number()
	}
	return err
}

func module(s jsonscan.Scanner) (m network.Module, err error) {
	err = s.Fields(moduleFields, len(moduleFields), func(key string) (err error) {
		if key == "capacity" {
			m.Capacity, err = s.Number()
		} else {
			m.Cost, err = s.Number()
		}
		return err
	})
	return m, err
}

// settleEquipment drops equipment that says nothing, and gives a link with
// modules the usage price that it may leave out.
func settleEquipment(l *network.Link) error {
	if l.Equipment != nil && draft.SaysNothing(l.Equipment) {
		l.Equipment = nil
	}
	switch {
	case l.Slopes != nil:
	case l.Modular():
		l.Slopes = []float64{0}
	default:
		return errors.New(`it needs "slopes", or "modules"`)
	}
	return nil
}

func hopLimit(s jsonscan.Scanner) (int, error) {
	if s.PeekKind() == 'n' {
		return 0, s.Skip()
	}
	hops, err := s.Whole("a whole number of links")
	if err == nil && hops < 1 {
		err = errors.New("must be at least 1; leave it out for no limit")
	}
	return hops, err
}
