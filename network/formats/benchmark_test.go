package formats

import (
	"fmt"
	"strings"
	"testing"
)

// BenchmarkRead reads 100,000 links between 1000 nodes in each text format.
func BenchmarkRead(b *testing.B) {
	const nodes, links = 1000, 100_000
	repeat := func(n int, format, separator string) string {
		items := make([]string, n)
		for i := range items {
			items[i] = strings.NewReplacer("A", fmt.Sprint(i%nodes), "B", fmt.Sprint((i+1+i/nodes)%nodes)).Replace(format)
		}
		return strings.Join(items, separator)
	}
	demands := Options{Demands: scratch(b, "from,to,bandwidth\n0,1,1\n")}
	prices := demands
	prices.ExistingCost, prices.NewCost = "0", "1"
	for _, c := range []struct {
		name, text string
		opt        Options
	}{
		{"csv", "from,to,existing,existing_cost,new_cost\n" + repeat(links, "A,B,10.5,0.25,1.5", "\n"), demands},
		{"json", `{"format": "brownfield/1", "problem": "vpr", "nodes": [` + repeat(nodes, `"A"`, ",") + `], "links": [` +
			repeat(links, `{"from": "A", "to": "B", "slopes": [0.25, 1.5], "breakpoints": [10.5]}`, ",\n") + "]}", demands},
		{"sndlib", "NODES (\n" + repeat(nodes, "A", "\n") + "\n)\nLINKS (\n" + repeat(links, "L ( A B ) 10 0 1 0 ( 40 133 )", "\n") + "\n)\n", demands},
		{"gml", "graph [\n" + repeat(nodes, "node [ id A ]", "\n") + repeat(links, "edge [ source A target B existing 10 ]", "\n") + "]", prices},
		{"graphml", `<graphml><key id="existing"/><graph>` + repeat(nodes, `<node id="A"/>`, "\n") +
			repeat(links, `<edge source="A" target="B"><data key="existing">10</data></edge>`, "\n") + "</graph></graphml>", prices},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.text)))
			for b.Loop() {
				if _, err := Read(c.name, strings.NewReader(c.text), c.opt); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
