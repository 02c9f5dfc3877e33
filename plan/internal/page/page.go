// Package page writes a plan as one HTML file that needs no server and no network.
//
// The summary and the map are rendered here, so that they show without
// JavaScript. The scripts in assets add the rest from embedded data. They compute
// no design and no load, only the paths that metrics give, and they set users' names only as text.
package page

import (
	"cmp"
	"context"
	"embed"
	"html/template"
	"io"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/plan/internal/answer"
)

//go:embed assets
var assets embed.FS

var document = template.Must(template.ParseFS(assets, "assets/page.html"))

// scripts share one scope, in this order.
var scripts = []string{"model.js", "ecmp.js", "map.js", "names.js", "zoom.js", "panel.js", "cuts.js", "tables.js", "main.js"}

// content is what the template shows.
type content struct {
	Title   string
	Command string
	Summary summary
	Map     *drawing // nil without nodes
	Data    *data
	Style   template.CSS
	Script  template.JS
}

// Write writes the page. The title and the command may be empty.
func Write(ctx context.Context, w io.Writer, a *answer.Answer, title, command string) error {
	embedded, err := newData(ctx, a)
	if err != nil {
		return err
	}
	return document.Execute(w, content{
		Title:   cmp.Or(text.Printable(title), "Network plan"),
		Command: command,
		Summary: newSummary(a),
		Map:     newDrawing(a),
		Data:    embedded,
		Style:   template.CSS(asset("page.css")),
		Script:  template.JS(asset(scripts...)),
	})
}

func asset(names ...string) string {
	var all strings.Builder
	for _, name := range names {
		source, _ := assets.ReadFile("assets/" + name) // it is embedded
		all.Write(source)
	}
	return all.String()
}
