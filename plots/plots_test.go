package plots_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

func TestOddDataAndNamesGiveValidFigures(t *testing.T) {
	const name = `<a href="x">&`
	line := network.Curve{Slopes: []float64{1, 2}, Breakpoints: []float64{3}}
	in := &network.Instance{
		Nodes: []network.Node{{Name: name}, {Name: "b\x00"}, {Name: "東京"}},
		Links: []network.Link{{To: 1, Curve: line}, {To: 1, Curve: line}, {Curve: line}},
	}
	odd := plots.Series{Name: name, X: []float64{0, 1, 1}, Y: []float64{1, math.Inf(1), 5}, Line: true, Marks: true}
	for i, figure := range []plots.Figure{
		plots.Chart{Series: []plots.Series{odd}, LogX: true, LogY: true}, plots.Chart{Title: name},
		plots.Panels{Title: name}, plots.Panels{SameScale: true, Charts: []plots.Chart{{Title: name, LogY: true}, {}, {}, {Series: []plots.Series{odd}}}},
		plots.Network{Instance: in, Capacities: []float64{0, 3, 9}}, plots.Network{Instance: in},
	} {
		for _, format := range []string{"svg", "pdf", "png"} {
			var out bytes.Buffer
			if err := plots.Write(&out, format, figure); err != nil {
				t.Fatalf("figure %d as %s: %v", i, format, err)
			}
			if svg := out.String(); format == "svg" && (xml.Unmarshal(out.Bytes(), new(any)) != nil || strings.Contains(svg, "NaN") || !strings.Contains(svg, "&lt;a href")) {
				t.Errorf("figure %d:\n%s", i, svg)
			}
		}
	}
}

func TestNamesThatAFormatCannotShowAreReported(t *testing.T) {
	draw := func(format, name string) (image, warning string) {
		figure := plots.Network{Instance: &network.Instance{Nodes: []network.Node{{Name: "A"}, {Name: name}}, Links: []network.Link{{To: 1}}}}
		var out strings.Builder
		if err := plots.Write(&out, format, figure); err != nil {
			t.Fatal(err)
		}
		return out.String(), figure.Warning(format)
	}
	for name, lost := range map[string]bool{"東京": true, "القاهرة": true, "חיפה": true, "Łódź": false, "Москва": false} {
		for _, format := range []string{"svg", "pdf", "png"} {
			if _, warning := draw(format, name); strings.Contains(warning, "1 node, which") != (lost && format != "svg") {
				t.Errorf("%s as %s: %q", name, format, warning)
			}
		}
	}
	short, _ := draw("png", "東")
	if long, _ := draw("png", "القاهرة"); short != long {
		t.Error("the node's number does not stand in place of its name")
	}
}

func ExampleWrite() {
	in := &network.Instance{
		Nodes: []network.Node{{Name: "Alder"}, {Name: "Birch"}},
		Links: []network.Link{{From: 0, To: 1, Curve: network.Curve{Slopes: []float64{0, 1}, Breakpoints: []float64{4}}}},
	}
	var svg strings.Builder
	err := plots.Write(&svg, "svg", plots.Network{Instance: in, Capacities: []float64{6}})
	fmt.Println(strings.Contains(svg.String(), "Alder"), err)
	// Output: true <nil>
}

func ExampleSave() {
	squares := plots.Series{Name: "n²", Line: true, Marks: true}
	for n := 1.0; n <= 5; n++ {
		squares.Add(n, n*n)
	}
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	fmt.Println(plots.Save(filepath.Join(dir, "squares.svg"), plots.Chart{Title: "Squares", XLabel: "n", Series: []plots.Series{squares}}))
	// Output: <nil>
}
