package answer

import (
	"io"
	"slices"
	"strconv"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/route"
)

const (
	msPerKm = 0.005 // light in fibre
	// mostPaths is how many of a demand's paths are listed under IGP routing, where their number may be exponential.
	mostPaths  = 16
	rowsAtOnce = 1000
)

// pathCells returns a path's nodes and its links by name, its km and its delay.
func pathCells(in *network.Instance, atlas *route.Atlas, node int, path []int) []string {
	cells := make([]string, 4)
	if len(path) == 0 {
		return cells
	}
	nodes, links := graph.Names(in, node, path)
	if cells[0], cells[1] = text.JoinPath(nodes), text.JoinPath(links); atlas.Km {
		cells[2], cells[3] = table.Datum(atlas.Length(path)), table.Datum(msPerKm*atlas.Length(path))
	}
	return cells
}

// WriteRoutes writes a row for each demand in each year, or where demands are divided for each of their paths.
func (a *Answer) WriteRoutes(w io.Writer) error {
	if a.Years[0].Routing() == nil {
		return errNoDemands
	}
	first := a.Years[0].Routing().Instance
	protected := len(a.Years[0].Routing().Solution.Backups) > 0 && first.Protection != network.Unprotected
	t := &table.Table{}
	add := func(year string, route, divided, backup []string) {
		t.Add(slices.Concat(only(a.Terms != nil, year), route, only(first.Routing != network.SinglePath, divided...), only(protected, backup...))...)
	}
	add("year", []string{"from", "to", "bandwidth", "route", "links", "km", "delay_ms", "stretch"},
		[]string{"share", "paths"}, []string{"backup", "backup_links", "backup_km", "backup_delay_ms"})
	for year, d := range a.Years {
		in, atlas := d.Routing().Instance, route.Of(d.Routing())
		for k, demand := range in.Demands {
			paths, m := atlas.Paths(k, mostPaths), atlas.Measures[k]
			if len(paths) == 0 {
				paths = []route.Path{{Share: 1}}
			}
			for _, p := range paths {
				var stretch string
				var backup []string
				if m.Shortest > 0 {
					stretch = table.Datum(atlas.Length(p.Links) / m.Shortest)
				}
				if protected {
					backup = pathCells(in, atlas, demand.From, d.Routing().Solution.Backups[k])
				}
				ends := []string{in.Nodes[demand.From].Name, in.Nodes[demand.To].Name, plain(p.Share * demand.Bandwidth)}
				add(strconv.Itoa(year+1), slices.Concat(ends, pathCells(in, atlas, demand.From, p.Links), []string{stretch}), []string{plain(p.Share), plain(m.Paths)}, backup)
			}
			if len(t.Rows) > rowsAtOnce {
				if _, err := w.Write(t.CSV()); err != nil {
					return err
				}
				t.Rows = nil
			}
		}
	}
	_, err := w.Write(t.CSV())
	return err
}
