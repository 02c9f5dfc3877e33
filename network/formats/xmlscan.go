package formats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// element is an XML element with everything inside it.
type element struct {
	xml.StartElement
	text     []byte
	children []*element
}

func (e *element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// child returns the first child of that name, or nil. Like value, it accepts a nil element.
func (e *element) child(name string) *element {
	if e != nil {
		for _, c := range e.children {
			if c.Name.Local == name {
				return c
			}
		}
	}
	return nil
}

func (e *element) value() string {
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

func rootElement(data []byte) string {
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

// scanXML streams a document. Each element that has a handler is built whole
// and handed over; entered, if not nil, sees the start of all those around them.
func scanXML(data []byte, entered func(*element) error, handlers map[string]func(*element) error) error {
	decoder := newXMLDecoder(data)
	var open []*element // from the element that is being built, inwards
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
			e := &element{StartElement: t}
			switch depth++; {
			case depth > maxNesting:
				err = tooMany("levels of nesting", maxNesting)
			case len(open) > 0:
				parent := open[len(open)-1]
				if parent.children, open = append(parent.children, e), append(open, e); len(parent.children) > maxNodes {
					err = tooMany("elements in one element", maxNodes)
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
			return fmt.Errorf("line %d: %w", lineAt(data, decoder.InputOffset()), err)
		}
	}
}
