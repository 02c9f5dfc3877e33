// Package plots draws charts and networks as SVG, PDF or PNG. Colours come with
// markers and dashes, so that figures survive greyscale, and legends stand
// beside the data. The generated figures are in its folder figures.
package plots

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwarp"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.com/brownfield/internal/atomicfile"
)

// Figure is a [Chart], [Panels] or a [Network].
type Figure interface {
	size() (width, height vg.Length)
	draw(draw.Canvas)
}

// Format returns the format that a file name asks for: svg, pdf or png.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "svg" && format != "pdf" && format != "png" {
		return "", fmt.Errorf("cannot draw %s: the name must end in .svg, .pdf or .png", path)
	}
	return format, nil
}

// Save writes the figure atomically, in the format of the file's extension.
func Save(path string, f Figure) error {
	format, err := Format(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return Write(w, format, f) })
}

// Write draws the figure as svg, pdf or png.
func Write(w io.Writer, format string, f Figure) error {
	width, height := f.size()
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "pdf":
		canvas = pdfCanvas{vgpdf.New(width, height)}
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(printDPI))}
	default:
		return fmt.Errorf("unknown figure format %q", format)
	}
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	f.draw(draw.Crop(c, margin, -margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

// formatOf returns the format of the file that a canvas, or any part of it, is for.
func formatOf(c vg.Canvas) string {
	switch c := c.(type) {
	case draw.Canvas:
		return formatOf(c.Canvas)
	case pdfCanvas:
		return "pdf"
	case vgimg.PngCanvas:
		return "png"
	}
	return "svg"
}

const (
	margin   = 8 // points
	printDPI = 200
)

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// heading writes a title at the top, and returns the space below it.
func heading(c draw.Canvas, title string) draw.Canvas {
	style := textStyle(11)
	style.YAlign = text.YTop
	c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y}, title)
	return draw.Crop(c, 0, 0, 0, -style.Height(title)-margin)
}

// footnotes writes paragraphs in small type at the bottom, and returns the space above them.
func footnotes(c draw.Canvas, notes []string) draw.Canvas {
	const size, letterWidth, lineHeight, mostLines = 7, 3.8, 9, 14
	var lines []string
	for _, note := range notes {
		if note != "" {
			wrapped, _ := twwarp.WrapString(legible(formatOf(c), note), int(c.Size().X/letterWidth))
			lines = append(lines, wrapped...)
		}
	}
	if len(lines) > mostLines {
		lines = append(lines[:mostLines-1], "(The notes go on in the plan's summary.)")
	}
	for n, line := range lines {
		c.FillText(textStyle(size), vg.Point{X: c.Min.X, Y: c.Min.Y + lineHeight*vg.Length(len(lines)-1-n)}, line)
	}
	return draw.Crop(c, 0, 0, lineHeight*vg.Length(len(lines)), 0)
}

// legendEntry is a name and what draws its sample.
type legendEntry struct {
	name   string
	sample func(c draw.Canvas, from, to vg.Point)
}

// legend lists the entries in rows at the bottom, and returns the space above them.
func legend(c draw.Canvas, entries []legendEntry) draw.Canvas {
	const (
		sample    = 26 // its length
		rowHeight = 14
		spacing   = 14   // between entries
		fontSlack = 1.12 // a viewer may substitute a wider font
	)
	style := textStyle(9)
	style.YAlign = text.YCenter
	places, at := make([]vg.Point, len(entries)), vg.Point{X: c.Min.X}
	for i, e := range entries {
		width := sample + 4 + fontSlack*style.Width(e.name)
		if at.X > c.Min.X && at.X+width > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y + rowHeight}
		}
		places[i] = at
		at.X += width + spacing
	}
	for i, e := range entries {
		from := vg.Point{X: places[i].X, Y: c.Min.Y + at.Y - places[i].Y + rowHeight/2}
		e.sample(c, from, from.Add(vg.Point{X: sample}))
		c.FillText(style, from.Add(vg.Point{X: sample + 4}), e.name)
	}
	return draw.Crop(c, 0, 0, at.Y+rowHeight+margin/2, 0)
}

// The palette is Okabe and Ito's, without its yellow.
var (
	blue       = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion  = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	black      = color.NRGBA{0, 0, 0, 0xff}
	grey       = color.NRGBA{0x99, 0x99, 0x99, 0xff}
	palette    = []color.NRGBA{blue, vermilion, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff}, black, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}}
	dashStyles = [][]vg.Length{nil, {6, 2}, {1.5, 2}, {6, 2, 1.5, 2}, {3, 3}, {10, 3}}
)
