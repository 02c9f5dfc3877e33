// Package xmlscan streams XML, and builds only the elements that are asked for.
package xmlscan

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
)

// Element is an XML element. It has text and children only after [Scanner.Fill].
// Its methods accept a nil element, so that a path to a value needs no tests.
type Element struct {
	Name     string
	Children []*Element

	attributes []xml.Attr
	text       []byte
}

var none = &Element{}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) (value string) {
	for _, a := range cmp.Or(e, none).attributes {
		if a.Name.Local == name && (value == "" || a.Name.Space == "") {
			value = strings.TrimSpace(a.Value)
		}
	}
	return value
}

// All returns the children of that name.
func (e *Element) All(name string) []*Element {
	return slices.DeleteFunc(slices.Clone(cmp.Or(e, none).Children), func(c *Element) bool { return c.Name != name })
}

// Child returns the first child of that name, or nil.
func (e *Element) Child(name string) *Element {
	for _, c := range cmp.Or(e, none).Children {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Value returns the text without the space around it.
func (e *Element) Value() string { return strings.TrimSpace(e.RawValue()) }

// RawValue returns the text as it stands.
func (e *Element) RawValue() string { return string(cmp.Or(e, none).text) }

// Scanner reads a document from the outside in.
type Scanner struct {
	decoder *xml.Decoder
	input   *limit.Reader
	depth   int
	space   string // of the root
}

// Document hands the root element to a function, reads on to the end, and adds the line to any error.
func Document(r io.Reader, root func(s *Scanner, e *Element) error) error {
	s := &Scanner{input: &limit.Reader{Reader: r, What: "an XML tag or text"}}
	s.decoder = xml.NewDecoder(s.input)
	s.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	err := s.Children(func(e *Element) error { return root(s, e) })
	var syntax *xml.SyntaxError
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.As(err, &syntax):
		return err
	}
	line, _ := s.decoder.InputPos()
	return fmt.Errorf("line %d: %w", line, err)
}

// Root returns the root element, or nil if the text is not XML.
func Root(r io.Reader) (root *Element) {
	_ = Document(r, func(_ *Scanner, e *Element) error { // the real reading reports any error
		root = e
		return io.EOF
	})
	return root
}

func (s *Scanner) token() (xml.Token, error) {
	s.input.Reset()
	token, err := s.decoder.Token()
	switch t := token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth == 1 {
			s.space = t.Name.Space
		}
	case xml.EndElement:
		s.depth--
	}
	if s.depth > limit.Nesting {
		return nil, limit.Exceeded("levels of nesting", limit.Nesting)
	}
	return token, err
}

// Children visits the children of the element that has just started, but not
// those of a foreign namespace. What visit leaves unread is skipped.
func (s *Scanner) Children(visit func(e *Element) error) error {
	for depth := s.depth; s.depth >= depth; {
		token, err := s.token()
		if t, starts := token.(xml.StartElement); starts && s.depth == depth+1 && (t.Name.Space == s.space || t.Name.Space == "") {
			err = visit(&Element{Name: t.Name.Local, attributes: t.Attr})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Fill reads everything inside the element that has just started, in any namespace.
func (s *Scanner) Fill(e *Element) error {
	start := s.decoder.InputOffset()
	for open := []*Element{e}; len(open) > 0; {
		token, err := s.token()
		if err != nil {
			return err
		}
		if s.decoder.InputOffset()-start > limit.Record {
			return limit.Exceeded("bytes in an XML element", limit.Record)
		}
		inner := open[len(open)-1]
		switch t := token.(type) {
		case xml.StartElement:
			child := &Element{Name: t.Name.Local, attributes: t.Attr}
			inner.Children = append(inner.Children, child)
			open = append(open, child)
		case xml.CharData:
			inner.text = append(inner.text, t...)
		case xml.EndElement:
			open = open[:len(open)-1]
		}
	}
	return nil
}
