package native

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"example.com/brownfield/network"
)

// jsonWriter writes one object with a list element per line, so that a large
// instance is neither held in memory twice nor one endless line.
type jsonWriter struct {
	*bufio.Writer
	err error
}

func newJSONWriter(w io.Writer, planning, operations bool) *jsonWriter {
	version := versions[1]
	if operations {
		version = versions[3]
	} else if planning {
		version = versions[2]
	}
	j := &jsonWriter{Writer: bufio.NewWriter(w)}
	j.raw(`{"format": "` + version + `"`)
	return j
}

func (j *jsonWriter) raw(s string) { _, _ = j.WriteString(s) } // Flush reports the error

func (j *jsonWriter) value(v any) {
	if j.err == nil {
		j.err = json.MarshalWrite(j, v, jsontext.SpaceAfterColon(true), jsontext.SpaceAfterComma(true),
			jsontext.AllowInvalidUTF8(true), json.Deterministic(true))
	}
}

func (j *jsonWriter) member(key string, v any, wanted bool) {
	if wanted {
		j.raw(",\n \"" + key + "\": ")
		j.value(v)
	}
}

func (j *jsonWriter) list(key string, n int, element func(i int) any) {
	j.raw(",\n \"" + key + "\": [")
	for i := range n {
		if i > 0 {
			j.raw(",")
		}
		j.raw("\n  ")
		j.value(element(i))
	}
	j.raw("]")
}

func (j *jsonWriter) finish() error {
	j.raw("}\n")
	return cmp.Or(j.err, j.Flush())
}

type jsonLink struct {
	Name        string    `json:"name"`
	From        string    `json:"from,omitzero"`
	To          string    `json:"to,omitzero"`
	Flow        *float64  `json:"flow,omitzero"`
	Traffic     *float64  `json:"traffic,omitzero"`
	MaxBlocking float64   `json:"max_blocking,omitzero"`
	Overflow    []string  `json:"overflow,omitzero"`
	Slopes      []float64 `json:"slopes"`
	Breakpoints []float64 `json:"breakpoints"`
	MaxCapacity *float64  `json:"max_capacity,omitzero"`

	Installed     float64      `json:"installed,omitzero"`
	InstalledCost float64      `json:"installed_cost,omitzero"`
	SetupCost     float64      `json:"setup_cost,omitzero"`
	OneModule     bool         `json:"one_module,omitzero"`
	Modules       []jsonModule `json:"modules,omitzero"`

	Length     *float64 `json:"length,omitzero"`
	RiskGroups []string `json:"risk_groups,omitempty"`
	Metric     int      `json:"metric,omitzero"`
}

type jsonModule struct {
	Capacity float64 `json:"capacity"`
	Cost     float64 `json:"cost"`
}

func linkInJSON(in *network.Instance, i int, withLength bool) *jsonLink {
	l := &in.Links[i]
	out := &jsonLink{Name: in.LinkName(i), Slopes: l.Slopes, Breakpoints: l.Breakpoints, MaxCapacity: l.MaxCapacity}
	if len(in.Nodes) > 0 {
		out.From, out.To = in.Nodes[l.From].Name, in.Nodes[l.To].Name
	}
	if in.Problem == network.CA {
		out.Flow = &l.Flow
	}
	if c := l.Circuits; c != nil {
		out.Traffic, out.MaxBlocking = &c.Traffic, c.MaxBlocking
		for _, next := range c.Overflow {
			out.Overflow = append(out.Overflow, in.LinkName(next))
		}
	}
	if e := l.Equipment; e != nil {
		out.Installed, out.InstalledCost, out.SetupCost, out.OneModule = e.Installed, e.InstalledCost, e.SetupCost, e.OneModule
		if e.Modules != nil {
			out.Modules = make([]jsonModule, len(e.Modules))
		}
		for m, module := range e.Modules {
			out.Modules[m] = jsonModule(module)
		}
	}
	if o := l.Operations; o != nil {
		if out.RiskGroups, out.Metric = o.RiskGroups, o.Metric; withLength {
			out.Length = o.Length
		}
	}
	return out
}

type jsonDemand struct {
	From      string  `json:"from"`
	To        string  `json:"to"`
	Bandwidth float64 `json:"bandwidth"`
	MaxHops   int     `json:"max_hops,omitzero"`

	MaxLength    *float64 `json:"max_length,omitzero"`
	CurrentRoute []int    `json:"current_route,omitempty"`
	MoveCost     float64  `json:"move_cost,omitzero"`
}

func demandInJSON(in *network.Instance, k int) *jsonDemand {
	d := in.Demands[k]
	out := &jsonDemand{in.Nodes[d.From].Name, in.Nodes[d.To].Name, d.Bandwidth, in.HopLimit(k), nil, in.CurrentRoute(k), in.MoveCost(k)}
	if km := in.LengthLimit(k); !math.IsInf(km, 1) {
		out.MaxLength = &km
	}
	return out
}

// usesOperations reports whether the file will have a field of the third version.
func usesOperations(in *network.Instance) bool {
	return in.Failures != 0 || in.Routing == network.IGP || in.Features()&network.FeatureLengthLimits != 0 ||
		slices.ContainsFunc(in.CurrentRoutes, func(route []int) bool { return len(route) > 0 }) ||
		slices.ContainsFunc(in.MoveCosts, func(price float64) bool { return price > 0 }) ||
		slices.ContainsFunc(in.Links, func(l network.Link) bool {
			return len(l.RiskGroups()) > 0 || l.Operations != nil && l.Operations.Metric != 0
		})
}

// WriteJSON writes a valid instance in the project's own format.
func WriteJSON(w io.Writer, in *network.Instance) error {
	features, operations := in.Features(), usesOperations(in)
	planning := features != 0 || operations
	j := newJSONWriter(w, planning || in.Problem == network.CD, operations)
	j.member("problem", in.Problem, true)
	j.member("direction", in.Direction.String(), planning)
	j.member("protection", in.Protection.String(), planning)
	j.member("routing", in.Routing.String(), planning)
	j.member("failures", strings.Split(in.Failures.String(), ","), in.Failures != 0)
	j.member("max_metric_changes", in.MaxMetricChanges, in.MaxMetricChanges != 0)
	j.member("max_utilization", in.MaxUtilization, planning && in.Utilization() != 1)
	j.member("max_delay", in.MaxDelay, in.Problem == network.CA)
	j.member("packet_rate", in.PacketRate, in.Problem == network.CA)
	names, positions := make([]string, len(in.Nodes)), map[string][2]float64{}
	for n, node := range in.Nodes {
		names[n] = node.Name
		if node.Position != nil {
			positions[node.Name] = [2]float64{node.Position.X, node.Position.Y}
		}
	}
	j.member("nodes", names, len(names) > 0)
	j.member("positions", positions, len(positions) > 0)
	j.list("links", len(in.Links), func(i int) any { return linkInJSON(in, i, features&network.FeatureLengthLimits != 0) })
	if in.Problem == network.VPR {
		j.list("demands", len(in.Demands), func(k int) any { return demandInJSON(in, k) })
	}
	return j.finish()
}
