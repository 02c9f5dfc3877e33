// Package xmlscan streams XML, and builds only the elements that are asked for.
package xmlscan

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// Element is an XML element with everything inside it.
type Element struct {
	xml.StartElement
	text     []byte
	Children []*Element
}

func (e *Element) Attr(name string) string {
	for _, a := range e.StartElement.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// Child returns the first child of that name, or nil. Like value, it accepts a nil element.
func (e *Element) Child(name string) *Element {
	if e != nil {
		for _, c := range e.Children {
			if c.Name.Local == name {
				return c
			}
		}
	}
	return nil
}

func (e *Element) Value() string {
	if e == nil {
		return ""
	}
	return string(bytes.TrimSpace(e.text))
}

func newXMLDecoder(data []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // load has decoded it
	return decoder
}

func Root(data []byte) string {
	for decoder := newXMLDecoder(data); ; {
		token, err := decoder.Token()
		if err != nil {
			return ""
		}
		if start, ok := token.(xml.StartElement); ok {
			return start.Name.Local
		}
	}
}

// Scan streams a document. Each element that has a handler is built whole
// and handed over; entered, if not nil, sees the start of all those around them.
func Scan(data []byte, entered func(*Element) error, handlers map[string]func(*Element) error) error {
	decoder := newXMLDecoder(data)
	var open []*Element // from the element that is being built, inwards
	for depth := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &Element{StartElement: t}
			switch depth++; {
			case depth > limit.Nesting:
				err = limit.Exceeded("levels of nesting", limit.Nesting)
			case len(open) > 0:
				parent := open[len(open)-1]
				if parent.Children, open = append(parent.Children, e), append(open, e); len(parent.Children) > limit.Nodes {
					err = limit.Exceeded("elements in one element", limit.Nodes)
				}
			case handlers[t.Name.Local] != nil:
				open = append(open, e)
			case entered != nil:
				err = entered(e)
			}
		case xml.CharData:
			if len(open) > 0 {
				open[len(open)-1].text = append(open[len(open)-1].text, t...)
			}
		case xml.EndElement:
			if depth--; len(open) == 1 {
				err = handlers[t.Name.Local](open[0])
			}
			open = open[:max(0, len(open)-1)]
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", source.LineAt(data, decoder.InputOffset()), err)
		}
	}
}
