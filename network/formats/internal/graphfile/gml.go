package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// gmlParser reads the Graph Modelling Language: keys, each followed by a
// number, a string or a bracketed list of more pairs.
type gmlParser struct {
	data []byte
	at   int
}

func ReadGML(d *draft.Draft, data []byte) error {
	p, g, graphs := &gmlParser{data: data}, &attributed{Draft: d}, 0
	_, err := p.list(0, func(key string) ([]attribute, error) {
		if key != "graph" {
			return p.list(1, nil)
		}
		if graphs++; graphs > 1 {
			return nil, errors.New("the file has more than one graph")
		}
		own, err := p.list(1, func(key string) ([]attribute, error) { return nil, p.element(key, g) })
		g.directed = take(&own, "directed") == "1"
		return nil, err
	})
	if err != nil {
		return fmt.Errorf("line %d: %w", source.LineAt(data, int64(p.at)), err)
	}
	return g.finishSorted()
}

func (p *gmlParser) element(key string, g *attributed) error {
	attributes, err := p.list(2, func(key string) ([]attribute, error) {
		inner, err := p.list(3, nil)
		if key != "graphics" {
			return nil, err
		}
		return []attribute{{"x", take(&inner, "x")}, {"y", take(&inner, "y")}}, err
	})
	switch {
	case err != nil:
		return err
	case key == "node":
		return g.node(take(&attributes, "id"), attributes)
	case key == "edge":
		return g.edge(take(&attributes, "source"), take(&attributes, "target"), attributes)
	}
	return nil
}

// list reads pairs up to the closing bracket and returns the plain ones, with
// whatever nested returns for each inner list. A nil nested skips inner lists.
func (p *gmlParser) list(depth int, nested func(key string) ([]attribute, error)) ([]attribute, error) {
	if depth > limit.Nesting {
		return nil, limit.Exceeded("levels of nesting", limit.Nesting)
	}
	var attributes []attribute
	for {
		key, err := p.token()
		switch {
		case err != nil:
			return nil, err
		case key == "" && depth == 0, key == "]" && depth > 0:
			return attributes, nil
		case key == "":
			return nil, errors.New("the file ends inside a list: a ] is missing")
		case strings.ContainsAny(key[:1], `[]"0123456789+-.`):
			return nil, fmt.Errorf("want a key, found %.40q", key)
		case len(attributes) > limit.Columns:
			return nil, limit.Exceeded("attributes", limit.Columns)
		}
		value, err := p.token()
		var inner []attribute
		switch {
		case err != nil:
		case value == "" || value == "]":
			err = fmt.Errorf("the key %.40q has no value", key)
		case value == "[" && nested != nil:
			inner, err = nested(strings.ToLower(key))
		case value == "[":
			_, err = p.list(depth+1, nil)
		default:
			inner = []attribute{{key, strings.TrimSpace(html.UnescapeString(strings.Trim(value, `"`)))}}
		}
		if err != nil {
			return nil, err
		}
		attributes = append(attributes, inner...)
	}
}

// token returns a bracket, a word, a string with its quotes, or "" at the end.
func (p *gmlParser) token() (string, error) {
	for p.at < len(p.data) {
		rest := p.data[p.at:]
		size := 1
		switch rest[0] {
		case ' ', '\t', '\r', '\n':
			p.at++
			continue
		case '#':
			comment, _, _ := bytes.Cut(rest, []byte("\n"))
			p.at += len(comment)
			continue
		case '[', ']':
		case '"':
			if size = bytes.IndexByte(rest[1:], '"') + 2; size == 1 {
				return "", errors.New("a string has no closing quote")
			}
		default:
			if size = bytes.IndexAny(rest, " \t\r\n[]\""); size < 0 {
				size = len(rest)
			}
		}
		p.at += size
		return string(rest[:size]), nil
	}
	return "", nil
}
