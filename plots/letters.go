package plots

import (
	"fmt"
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"

	"example.com/brownfield/internal/text"
)

// pdfCanvas draws text beyond ASCII as outlines, since the library's PDF garbles it.
type pdfCanvas struct{ *vgpdf.Canvas }

// SetColor keeps translucent colours from turning grey: the library takes channels
// that are multiplied by the opacity for plain ones.
func (c pdfCanvas) SetColor(colour color.Color) {
	if plain, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(plain)
	}
	c.Canvas.SetColor(colour)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, s string) {
	if !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.Canvas.FillString(face, at, s)
		return
	}
	const em = 2048 // units in which outlines are loaded
	var path vg.Path
	for _, r := range s {
		glyph, _ := face.Face.GlyphIndex(nil, r) // a missing letter is the font's empty box
		segments, _ := face.Face.LoadGlyph(nil, glyph, em, nil)
		var last vg.Point
		for _, segment := range segments {
			var p [2]vg.Point
			for n := range p {
				p[n] = at.Add(vg.Point{X: vg.Length(segment.Args[n].X), Y: -vg.Length(segment.Args[n].Y)}.Scale(face.Font.Size / em))
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			default: // the curves of TrueType are quadratic, and those of PDF cubic
				path.CubeTo(last.Add(p[0].Scale(2)).Scale(1./3), p[1].Add(p[0].Scale(2)).Scale(1./3), p[1])
				p[0] = p[1]
			}
			last = p[0]
		}
		at.X += face.Width(string(r))
	}
	c.Fill(path)
}

// writable reports whether a format shows a letter as it should. A viewer draws the
// text of SVG. The others have the letters of our one font, from left to right.
func writable(format string, r rune) bool {
	if format == "svg" {
		return true
	}
	glyph, err := font.DefaultCache.Lookup(textStyle(labelSize).Font, labelSize).Face.GlyphIndex(nil, r)
	return err == nil && glyph != 0 && !unicode.Is(unicode.Hebrew, r)
}

func allWritable(format, s string) bool {
	return !strings.ContainsFunc(text.Printable(s), func(r rune) bool { return !writable(format, r) })
}

// legible replaces the letters that a format cannot show with question marks.
func legible(format, s string) string {
	return strings.Map(func(r rune) rune {
		if writable(format, r) {
			return r
		}
		return '?'
	}, text.Printable(s))
}

// Warning says which names of nodes a format cannot show, and what stands in their place. It is empty if it shows all.
func (n Network) Warning(format string) string {
	var lost []int
	for i, node := range n.Instance.Nodes {
		if !allWritable(format, node.Name) {
			lost = append(lost, i)
		}
	}
	if len(lost) == 0 || len(n.Instance.Nodes) > manyNodes {
		return ""
	}
	return fmt.Sprintf("%s cannot show the letters in the names of %s, which are drawn as their places in the list of nodes, such as #%d; SVG shows every name",
		strings.ToUpper(format), text.Count(len(lost), "node"), lost[0]+1)
}
