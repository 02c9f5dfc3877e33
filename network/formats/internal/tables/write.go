package tables

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

type csvColumn struct {
	name   string
	wanted bool
	cell   func(row int) string
}

// WriteLinks writes the links of a valid instance, and what holds for them all. It refuses what a row cannot hold.
func WriteLinks(w io.Writer, in *network.Instance) error {
	named, limited := false, slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.MaxCapacity != nil })
	for i := range in.Links {
		l := &in.Links[i]
		switch {
		case len(l.Slopes) > 2:
			return fmt.Errorf("link %q has %d pieces, but CSV holds two: write JSON", in.LinkName(i), len(l.Slopes))
		case len(l.Slopes) == 2 && l.Existing() != l.Owned():
			return fmt.Errorf("the usage price of link %q does not change at its installed capacity, which CSV cannot say: write JSON", in.LinkName(i))
		}
		for _, group := range l.RiskGroups() {
			if strings.Contains(group, ";") || draft.IsNoGroup(group) || group != strings.TrimSpace(group) {
				return fmt.Errorf("link %q is in the risk group %q, whose name a cell cannot hold: write JSON", in.LinkName(i), group)
			}
		}
		named = named || l.Name != "" && l.Name != strconv.Itoa(i+1)
	}
	circuits, err := columnsOfCircuits(in)
	if err != nil {
		return err
	}
	ca, ends := in.Problem == network.CA, len(in.Nodes) > 0
	name := func(i int) string { return guard(in.LinkName(i)) }
	most := func(i int) string {
		if in.Links[i].MaxCapacity == nil {
			return ""
		}
		return quantity.Exact(*in.Links[i].MaxCapacity)
	}
	columns := []csvColumn{
		{"name", ca, name},
		{"flow", ca, func(i int) string { return quantity.Exact(in.Links[i].Flow) }},
		{"from", ends, func(i int) string { return guard(in.Nodes[in.Links[i].From].Name) }},
		{"to", ends, func(i int) string { return guard(in.Nodes[in.Links[i].To].Name) }},
		{"existing", true, func(i int) string { return quantity.Exact(in.Links[i].Owned()) }},
		{"existing_cost", true, func(i int) string { return quantity.Exact(in.Links[i].Slopes[0]) }},
		{"new_cost", true, func(i int) string { return quantity.Exact(in.Links[i].Slopes[len(in.Links[i].Breakpoints)]) }},
		{"name", in.Problem == network.VPR && named, name},
		{"max_capacity", limited, most},
	}
	return writeColumns(w, len(in.Links), slices.Concat(circuits, columns, planningColumns(in)))
}

func planningColumns(in *network.Instance) []csvColumn {
	features := in.Features()
	has := func(f network.Features) bool { return features&f != 0 }
	equipment := func(i int) *network.Equipment { return cmp.Or(in.Links[i].Equipment, &network.Equipment{}) }
	always := func(value string) func(int) string { return func(int) string { return value } }
	oneModule := slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Modular() && l.Equipment.OneModule })
	operations := func(i int) *network.Operations { return cmp.Or(in.Links[i].Operations, &network.Operations{}) }
	grouped := slices.ContainsFunc(in.Links, func(l network.Link) bool { return len(l.RiskGroups()) > 0 })
	measured := slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Operations != nil && l.Operations.Metric != 0 })
	return []csvColumn{
		{"modules", has(network.FeatureModules), func(i int) string { return listModules(equipment(i).Modules) }},
		{"one_module", oneModule, func(i int) string { return strconv.FormatBool(equipment(i).OneModule) }},
		{"setup_cost", has(network.FeatureSetupCosts), func(i int) string { return quantity.Exact(equipment(i).SetupCost) }},
		{"installed_cost", has(network.FeatureInstalledCosts), func(i int) string { return quantity.Exact(equipment(i).InstalledCost) }},
		{"length", has(network.FeatureLengthLimits), func(i int) string { return quantity.Exact(*operations(i).Length) }},
		{"risk_groups", grouped, func(i int) string { return text.GuardCell(strings.Join(operations(i).RiskGroups, ";")) }},
		{"metric", has(network.FeatureIGP) || measured, func(i int) string { return strconv.Itoa(max(1, operations(i).Metric)) }},
		{"network_direction", features != 0, always(in.Direction.String())},
		{"network_protection", in.Protection != network.Unprotected, always(in.Protection.String())},
		{"network_routing", in.Routing != network.SinglePath, always(in.Routing.String())},
		{"network_max_utilization", has(network.FeatureUtilization), always(quantity.Exact(in.MaxUtilization))},
		{"network_failures", in.Failures != 0, always(strings.ReplaceAll(in.Failures.String(), ",", ";"))},
		{"network_max_metric_changes", in.MaxMetricChanges != 0, always(strconv.Itoa(in.MaxMetricChanges))},
	}
}

func listModules(modules []network.Module) string {
	if modules != nil && len(modules) == 0 {
		return draft.NoModules
	}
	items := make([]string, len(modules))
	for m, module := range modules {
		items[m] = quantity.Exact(module.Capacity) + "=" + quantity.Exact(module.Cost)
	}
	return strings.Join(items, ";")
}

// WriteDemands writes the demands of a valid instance as a list.
func WriteDemands(w io.Writer, in *network.Instance) error {
	hops := func(k int) string { return strings.TrimLeft(strconv.Itoa(in.HopLimit(k)), "0") } // no limit is an empty cell
	km := func(k int) string { return strings.TrimSuffix(quantity.Exact(in.LengthLimit(k)), "+Inf") }
	route := func(k int) draft.NamedRoute { return draft.NameRoute(in, k, in.CurrentRoute(k)) }
	return writeColumns(w, len(in.Demands), []csvColumn{
		{"from", true, func(k int) string { return guard(in.Nodes[in.Demands[k].From].Name) }},
		{"to", true, func(k int) string { return guard(in.Nodes[in.Demands[k].To].Name) }},
		{"bandwidth", true, func(k int) string { return quantity.Exact(in.Demands[k].Bandwidth) }},
		{"max_hops", in.Features()&network.FeatureHopLimits != 0, hops},
		{"max_length", in.Features()&network.FeatureLengthLimits != 0, km},
		{"move_cost", len(in.MoveCosts) > 0, func(k int) string { return quantity.Exact(in.MoveCost(k)) }},
		{"current_route", len(in.CurrentRoutes) > 0, func(k int) string { return guard(text.JoinPath(route(k).Nodes)) }},
		{"links", len(in.CurrentRoutes) > 0, func(k int) string { return guard(text.JoinPath(route(k).Links)) }},
	})
}

// WriteNodes writes the nodes that have a position. An instance does not say what its positions measure, so they are x and y.
func WriteNodes(w io.Writer, in *network.Instance) error {
	placed := slices.DeleteFunc(slices.Clone(in.Nodes), func(n network.Node) bool { return n.Position == nil })
	return writeColumns(w, len(placed), []csvColumn{
		{"name", true, func(n int) string { return guard(placed[n].Name) }},
		{"x", true, func(n int) string { return quantity.Exact(placed[n].Position.X) }},
		{"y", true, func(n int) string { return quantity.Exact(placed[n].Position.Y) }},
	})
}

func writeColumns(w io.Writer, rows int, columns []csvColumn) error {
	columns = slices.DeleteFunc(columns, func(c csvColumn) bool { return !c.wanted })
	out, cells := csv.NewWriter(w), make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.name
	}
	err := out.Write(cells)
	for row := 0; row < rows && err == nil; row++ {
		for i, c := range columns {
			cells[i] = c.cell(row)
		}
		err = out.Write(cells)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}
