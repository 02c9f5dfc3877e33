// Package detect tells a file's format from its content, and names the formats that are not read.
package detect

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"strings"

	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

const comments = `(?:\s|#.*\n)*`

// Each pattern is anchored at the start, so that no name or remark further on decides.
var (
	sndlibStart = regexp.MustCompile(`^` + comments + `(?:\?SNDlib|(?:META|NODES|LINKS|DEMANDS)[ \t]*\([ \t]*(?:[)#\r\n]|$))`)
	gmlStart    = regexp.MustCompile(`(?i)^` + comments + `(?:\w+(?:\s*"[^"]*"|\s+[\w.+-]+\s|\s*\[[^\]]*\])` + comments + `)*graph\s*\[`)
	jsonStart   = regexp.MustCompile(`^(?://.*\s*)*(\{|\[\s*[\[{])`)
	xmlStart    = regexp.MustCompile(`^<(?:[?!]|[\w:]+(?:\s+[\w:]+\s*=|\s*/?>\s*(?:<|$)))`)
)

// Format returns the name of a text's format, or an error that says what else it is.
func Format(t *source.Text) (string, error) {
	head := bytes.TrimSpace(t.Head())
	switch {
	case t.IsZip():
		return "xlsx", nil
	case jsonStart.Match(head):
		return jsonFormat(t, head)
	case xmlStart.Match(head):
		return xmlFormat(t, head)
	}
	if err := firstMatch(foreignTexts, head); err != nil {
		return "", err
	}
	switch {
	case sndlibStart.Match(head):
		return "sndlib", nil
	case gmlStart.Match(head):
		return "gml", nil
	}
	return "csv", nil
}

// Resemblance names the format that a text looks like, once it has turned out to be no table. It may return nil.
func Resemblance(t *source.Text) error { return firstMatch(resemblances, t.Head()) }

func xmlFormat(t *source.Text, head []byte) (string, error) {
	root := xmlscan.Root(t.Buffered())
	if root == nil {
		return "sndlib-xml", firstMatch(foreignMarkup, head) // otherwise its reader reports the syntax error
	}
	name := strings.ToLower(root.Name)
	switch {
	case name == "graphml":
		return "graphml", nil
	case name == "network" && net2Plan.Match(head):
		return "", errNet2Plan
	}
	return "sndlib-xml", foreignRoots[name]
}

// jsonFormat goes by the first key of the top level that only one format has.
func jsonFormat(t *source.Text, head []byte) (format string, foreign error) {
	if head[0] == '[' {
		return "", firstMatch(foreignLists, head)
	}
	format = "json"
	s := jsonscan.NewLenient(t)
	_ = s.Object(func(key string) error { // the chosen reader reports any error
		switch key {
		case "problem", "demands":
			format = "json"
			return io.EOF
		case "directed", "multigraph", "graph":
			format = "nodelink"
		case "edges":
			format = "nodelink"
			return io.EOF
		case "nodes":
			if _, err := s.ReadToken(); err == nil && s.PeekKind() == '{' || nodeLinkEnd.Match(head) {
				format = "nodelink"
			}
			return io.EOF
		}
		foreign = foreignKeys[key]
		if key == "elements" && bytes.Contains(head, []byte(`"uid"`)) {
			foreign = errGNPy
		}
		return cmp.Or(foreign, s.Skip())
	})
	return format, foreign
}

var nodeLinkEnd = regexp.MustCompile(`"source"\s*:[^}]*"target"\s*:`)
