package graphfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// gmlReader reads the Graph Modelling Language: keys, each followed by a
// number, a string or a bracketed list of more pairs.
type gmlReader struct {
	*graph
	tokens     *bufio.Scanner
	line       int
	graphs     int
	attributes []attribute // of the node or edge that is being read
}

// ReadGML reads a graph in GML.
func ReadGML(d *draft.Draft, t *source.Text) error {
	return read(d, t, "edge [", func(g *graph) error {
		if cap(d.In.Links) == 0 { // the bracket has a line of its own, or no space before it
			_ = d.Reserve(t.Count("source")) // the word may be in a text, and then too many links are refused as they come
		}
		r := &gmlReader{graph: g, tokens: bufio.NewScanner(t.Buffered()), line: 1}
		r.tokens.Buffer(nil, limit.Record)
		r.tokens.Split(r.split)
		if err := r.list(0, nil, r.topList); err != nil {
			return fmt.Errorf("line %d: %w", r.line, err)
		}
		return g.finishSorted()
	})
}

func (r *gmlReader) topList(key string) error {
	if key != "graph" {
		return r.list(1, nil, nil)
	}
	if r.graphs++; r.graphs > 1 {
		return errors.New("the file has more than one graph")
	}
	return r.list(1, func(key, value string) {
		r.DirectedEdges = r.DirectedEdges || value == "1" && strings.EqualFold(key, "directed")
		r.graphAttribute(key, value)
	}, r.element)
}

func (r *gmlReader) element(kind string) error {
	r.attributes = r.attributes[:0]
	err := r.list(2, r.pair, r.appearance)
	switch {
	case err != nil:
		return err
	case len(r.attributes) > limit.Columns:
		return limit.Exceeded("attributes", limit.Columns)
	case kind == "node":
		id, isGroup := take(&r.attributes, "id"), take(&r.attributes, "isGroup") == "1"
		return r.addNode(id, r.attributes, isGroup)
	case kind == "edge":
		from, to := take(&r.attributes, "source"), take(&r.attributes, "target")
		return r.addEdge(from, to, r.attributes)
	}
	return nil
}

func (r *gmlReader) pair(key, value string) {
	if len(r.attributes) <= limit.Columns {
		r.attributes = append(r.attributes, attribute{name: key, value: value})
	}
}

// appearance takes the position and the label from the lists that drawing programs add.
func (r *gmlReader) appearance(list string) error {
	return r.list(3, func(key, value string) {
		switch {
		case list == "graphics" && (key == "x" || key == "y"):
			r.pair(key, value)
		case list == "labelgraphics" && key == "text":
			r.attributes = append(r.attributes[:min(len(r.attributes), limit.Columns)], attribute{"label", value, true})
		}
	}, nil)
}

// list reads up to the closing bracket. It hands plain values to pair, and lets
// nested read each inner list. Either may be nil, which skips them.
func (r *gmlReader) list(depth int, pair func(key, value string), nested func(key string) error) error {
	if depth > limit.Nesting {
		return limit.Exceeded("levels of nesting", limit.Nesting)
	}
	for {
		key, err := r.token()
		switch {
		case err != nil:
			return err
		case key == "" && depth == 0, key == "]" && depth > 0:
			return nil
		case key == "":
			return errors.New("the file ends inside a list: a ] is missing")
		case strings.ContainsAny(key[:1], `[]"0123456789+-.`):
			return fmt.Errorf("want a key, found %.40q", key)
		}
		value, err := r.token()
		switch {
		case err != nil:
		case value == "" || value == "]":
			err = fmt.Errorf("the key %.40q has no value", key)
		case value == "[" && nested != nil:
			err = nested(strings.ToLower(key))
		case value == "[":
			err = r.list(depth+1, nil, nil)
		case pair != nil:
			pair(key, strings.TrimSpace(unescape(strings.Trim(value, `"`))))
		}
		if err != nil {
			return err
		}
	}
}

var entity = regexp.MustCompile(`&#?\w+;`)

// unescape decodes whole entities only. HTML also finds &reg in &region, but GML does not.
func unescape(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, func(name string) string {
		if decoded := html.UnescapeString(name); decoded == ";" || !strings.HasSuffix(decoded, ";") {
			return decoded
		}
		return name
	})
}

// token returns a bracket, a word, a string with its quotes, or "" at the end.
func (r *gmlReader) token() (string, error) {
	if r.tokens.Scan() {
		return r.tokens.Text(), nil
	}
	if errors.Is(r.tokens.Err(), bufio.ErrTooLong) {
		return "", limit.Exceeded("bytes in a word or string", limit.Record)
	}
	return "", r.tokens.Err()
}

// split is the [bufio.SplitFunc] of the tokens. It counts the lines that it passes.
func (r *gmlReader) split(data []byte, atEnd bool) (advance int, token []byte, err error) {
	for advance < len(data) && token == nil {
		rest := data[advance:]
		size := tokenSize(rest)
		switch {
		case size > 0:
		case !atEnd:
			return advance, nil, nil
		case rest[0] == '"':
			return advance, nil, errors.New("a string has no closing quote")
		default:
			size = len(rest)
		}
		switch rest[0] {
		case '\n':
			r.line++
		case ' ', '\t', '\r', '#':
		case '"':
			token = rest[:size]
			r.line += bytes.Count(token, []byte("\n"))
		default:
			token = rest[:size]
		}
		advance += size
	}
	return advance, token, nil
}

// tokenSize returns the length of the first token, space or comment, or at most zero if its end is not in the data.
func tokenSize(data []byte) int {
	switch data[0] {
	case ' ', '\t', '\r', '\n', '[', ']':
		return 1
	case '#':
		return bytes.IndexByte(data, '\n')
	case '"':
		if end := bytes.IndexByte(data[1:], '"'); end >= 0 {
			return end + len(`""`)
		}
		return 0
	}
	return slices.IndexFunc(data, func(c byte) bool {
		return c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == '[' || c == ']' || c == '"'
	})
}
