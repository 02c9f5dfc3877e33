package native

import (
	"bufio"
	"io"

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

func newJSONWriter(w io.Writer, planning bool) *jsonWriter {
	version := version1
	if planning {
		version = version2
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

func (j *jsonWriter) member(key string, v any) {
	j.raw(",\n \"" + key + "\": ")
	j.value(v)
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
	if j.err != nil {
		return j.err
	}
	return j.Flush()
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
}

type jsonModule struct {
	Capacity float64 `json:"capacity"`
	Cost     float64 `json:"cost"`
}

func (l *jsonLink) equip(e *network.Equipment) {
	l.Installed = e.Installed
	l.InstalledCost = e.InstalledCost
	l.SetupCost = e.SetupCost
	l.OneModule = e.OneModule
	if e.Modules != nil {
		l.Modules = make([]jsonModule, len(e.Modules))
	}
	for m, module := range e.Modules {
		l.Modules[m] = jsonModule(module)
	}
}

func (j *jsonWriter) planningMembers(in *network.Instance) {
	if in.Features() == 0 {
		return
	}
	j.member("direction", in.Direction.String())
	j.member("protection", in.Protection.String())
	j.member("routing", in.Routing.String())
	if in.Utilization() != 1 {
		j.member("max_utilization", in.MaxUtilization)
	}
}

type jsonDemand struct {
	From      string  `json:"from"`
	To        string  `json:"to"`
	Bandwidth float64 `json:"bandwidth"`
	MaxHops   int     `json:"max_hops,omitzero"`
}

// WriteJSON writes a valid instance in the project's own format.
func WriteJSON(w io.Writer, in *network.Instance) error {
	j := newJSONWriter(w, in.Features() != 0 || in.Problem == network.CD)
	j.member("problem", in.Problem)
	j.planningMembers(in)
	if in.Problem == network.CA {
		j.member("max_delay", in.MaxDelay)
		j.member("packet_rate", in.PacketRate)
	}
	names, positions := make([]string, len(in.Nodes)), map[string][2]float64{}
	for n, node := range in.Nodes {
		names[n] = node.Name
		if node.Position != nil {
			positions[node.Name] = [2]float64{node.Position.X, node.Position.Y}
		}
	}
	if len(names) > 0 {
		j.member("nodes", names)
	}
	if len(positions) > 0 {
		j.member("positions", positions)
	}
	j.list("links", len(in.Links), func(i int) any {
		l := &in.Links[i]
		out := &jsonLink{Name: in.LinkName(i), Slopes: l.Slopes, Breakpoints: l.Breakpoints, MaxCapacity: l.MaxCapacity}
		if len(names) > 0 {
			out.From, out.To = names[l.From], names[l.To]
		}
		if in.Problem == network.CA {
			out.Flow = &l.Flow
		}
		if l.Circuits != nil {
			out.setCircuits(in, l.Circuits)
		}
		if l.Equipment != nil {
			out.equip(l.Equipment)
		}
		return out
	})
	if in.Problem == network.VPR {
		j.list("demands", len(in.Demands), func(k int) any {
			d := in.Demands[k]
			return &jsonDemand{names[d.From], names[d.To], d.Bandwidth, in.HopLimit(k)}
		})
	}
	return j.finish()
}
