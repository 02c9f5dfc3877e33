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

func newJSONWriter(w io.Writer) *jsonWriter {
	j := &jsonWriter{Writer: bufio.NewWriter(w)}
	j.raw(`{"format": "` + formatVersion + `"`)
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
	if j.raw("}\n"); j.err != nil {
		return j.err
	}
	return j.Flush()
}

type jsonLink struct {
	Name        string    `json:"name"`
	From        string    `json:"from,omitzero"`
	To          string    `json:"to,omitzero"`
	Flow        *float64  `json:"flow,omitzero"`
	Slopes      []float64 `json:"slopes"`
	Breakpoints []float64 `json:"breakpoints"`
	MaxCapacity *float64  `json:"max_capacity,omitzero"`
}

type jsonDemand struct {
	From      string  `json:"from"`
	To        string  `json:"to"`
	Bandwidth float64 `json:"bandwidth"`
}

// WriteJSON writes a valid instance in the project's own format.
func WriteJSON(w io.Writer, in *network.Instance) error {
	j := newJSONWriter(w)
	j.member("problem", in.Problem)
	if in.Problem == network.CA {
		j.member("max_delay", in.MaxDelay)
		j.member("packet_rate", in.PacketRate)
	}
	names, positions := make([]string, len(in.Nodes)), map[string][2]float64{}
	for n, node := range in.Nodes {
		if names[n] = node.Name; node.Position != nil {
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
		return out
	})
	if in.Problem == network.VPR {
		j.list("demands", len(in.Demands), func(k int) any {
			d := in.Demands[k]
			return &jsonDemand{names[d.From], names[d.To], d.Bandwidth}
		})
	}
	return j.finish()
}
