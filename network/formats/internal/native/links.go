package native

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/limit"
)

func (r *instanceReader) linkFields() fields {
	l, e, routed := &r.link, &r.equipment, r.In.Problem == network.VPR
	all := fields{
		{Key: "slopes", Into: r.Numbers(&l.Slopes, "slopes", limit.Pieces), Required: !routed || r.version < 2},
		{Key: "from", Into: &r.from, Required: routed}, {Key: "to", Into: &r.to, Required: routed},
		optional("name", &l.Name), optional("breakpoints", r.Numbers(&l.Breakpoints, "breakpoints", limit.Pieces)), optional("max_capacity", &l.MaxCapacity),
	}
	switch r.In.Problem {
	case network.CA:
		return append(all, required("flow", &l.Flow))
	case network.CD:
		return append(all, optional("traffic", &r.circuits.Traffic), optional("max_blocking", &r.circuits.MaxBlocking), optional("overflow", r.overflow))
	}
	module := func() (m network.Module, err error) {
		err = r.Fields(required("capacity", &m.Capacity), required("cost", &m.Cost))
		return m, err
	}
	all = r.since(2, all, optional("modules", jsonscan.List(r.Scanner, &e.Modules, "modules on a link", limit.Modules, module)), optional("one_module", &e.OneModule),
		optional("installed", &e.Installed), optional("installed_cost", &e.InstalledCost), optional("setup_cost", &e.SetupCost))
	o := &r.operations
	return r.since(3, all, optional("length", &o.Length), optional("metric", r.metric),
		optional("risk_groups", jsonscan.List(r.Scanner, &o.RiskGroups, "risk groups of a link", limit.Links, r.Text)))
}

func (r *instanceReader) metric() error {
	if r.PeekKind() == 'n' {
		return r.Skip()
	}
	v, err := r.Number()
	if err == nil {
		r.operations.Metric, err = draft.WholeMetric(v)
	}
	return err
}

func (r *instanceReader) links() error {
	count, all := r.text.Count(`"slopes"`), r.linkFields()
	if count == 0 {
		count = r.text.Count(`"modules"`)
	}
	if err := r.Reserve(count); err != nil {
		return err
	}
	return r.Array("links", limit.Links, func() error {
		r.record = record{}
		if err := r.finishLink(r.Fields(all...)); err != nil {
			return fmt.Errorf("link %.80q: %w", cmp.Or(r.link.Name, strconv.Itoa(len(r.In.Links)+1)), err)
		}
		r.unplaced = r.unplaced || r.from == ""
		r.Settings.Units.SawPlain(r.link.Owned())
		_, err := r.AddLink(r.link)
		return err
	})
}

// finishLink gives a link with modules the usage price that it may leave out.
func (r *instanceReader) finishLink(err error) error {
	l, problem := &r.link, r.In.Problem
	if err == nil && (problem == network.VPR || r.from != "" || r.to != "" || len(r.In.Nodes) > 0) {
		l.From, l.To, err = r.ends(r.from, r.to)
	}
	if !draft.SaysNothing(&r.equipment) {
		l.Equipment = new(r.equipment)
	}
	if o := &r.operations; o.Length != nil || o.Metric != 0 || len(o.RiskGroups) > 0 {
		l.Operations, r.StatesLengths = new(*o), r.StatesLengths || o.Length != nil
	}
	switch {
	case problem == network.CD:
		l.Circuits = new(r.circuits)
	case l.Slopes == nil && l.Modular():
		l.Slopes = []float64{0}
	case l.Slopes == nil && problem == network.VPR:
		return cmp.Or(err, errors.New(`it needs "slopes", or "modules"`))
	}
	return err
}

func (r *instanceReader) overflow() error {
	r.Overflows = append(r.Overflows, draft.Overflow{Link: len(r.In.Links)})
	return jsonscan.List(r.Scanner, &r.Overflows[len(r.Overflows)-1].Names, "links to overflow to", limit.Links, r.Text)()
}
