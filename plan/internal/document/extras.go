package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/horizon"
)

// takeToday takes over the routes of the design that stands in for the existing network, if the file has them.
func (r *reader) takeToday() (err error) {
	a := r.answer
	if r.Today == nil {
		return nil
	}
	if a.TodayRoutes, err = formats.ReadSolution("today", r.open(r.Today)); err != nil {
		return err
	}
	if a.First().Problem != network.VPR {
		return errors.New("today: routes are given, but the plan has no demands")
	}
	if _, err := network.Audit(horizon.Today(a.First(), a.Growth), a.TodayRoutes); err != nil {
		return fmt.Errorf("today: %w", err)
	}
	return nil
}

// takeLengths gives the links the km that the plan was made with. An instance holds those only where a limit uses them.
func (r *reader) takeLengths() error {
	first := r.answer.Years[0].Routing()
	switch {
	case first == nil || first.Instance.Features()&network.FeatureLengthLimits != 0:
		return nil
	case r.Lengths == nil:
		if first.Instance.Lengths() != nil {
			r.remark("The file has no lengths, so km and stretch are from its coordinates, and may differ from those that the plan was made with.")
		}
		return nil
	case len(r.Lengths) != len(first.Instance.Links) || slices.ContainsFunc(r.Lengths, func(km float64) bool { return km < 0 }):
		return fmt.Errorf("wrong lengths: want %d numbers of 0 or more, one for each link", len(first.Instance.Links))
	}
	for _, d := range r.answer.Years {
		for i, km := range r.Lengths {
			l := &d.Routing().Instance.Links[i]
			o := *cmp.Or(l.Operations, &network.Operations{})
			o.Length, l.Operations = &km, &o
		}
	}
	return nil
}
