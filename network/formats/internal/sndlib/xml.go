package sndlib

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// xmlReader reads a network in XML.
type xmlReader struct {
	builder
	*xmlscan.Scanner
}

// ReadXML reads a network or a demand matrix in XML.
func ReadXML(d *draft.Draft, t *source.Text) error {
	if err := d.Reserve(t.Count("<link ")); err != nil {
		return err
	}
	r := &xmlReader{builder: builder{Draft: d}}
	err := xmlscan.Document(t.Buffered(), func(s *xmlscan.Scanner, root *xmlscan.Element) error {
		if root.Name != "network" {
			return fmt.Errorf("XML with the root element %.40q is neither SNDlib (network) nor GraphML (graphml)", root.Name)
		}
		r.Scanner = s
		return s.Children(r.element)
	})
	if err == nil {
		r.finish()
	}
	return err
}

func (r *xmlReader) element(e *xmlscan.Element) error {
	if e.Attr("coordinatesType") == "pixel" {
		r.Coordinates = draft.Drawing
	}
	if !slices.Contains([]string{"meta", "node", "link", "demand"}, e.Name) {
		return r.Children(r.element)
	}
	if err := r.Fill(e); err != nil {
		return err
	}
	switch e.Name {
	case "node":
		at := e.Child("coordinates")
		return r.node(e.Attr("id"), at.Child("x").Value(), at.Child("y").Value())
	case "link":
		return r.linkElement(e)
	case "demand":
		r.has.paths = r.has.paths || e.Child("admissiblePaths").Child("admissiblePath") != nil
		return r.demand(e.Attr("id"), e.Child("source").Value(), e.Child("target").Value(),
			cmp.Or(e.Child("routingUnit").Value(), "1"), e.Child("demandValue").Value(), e.Child("maxPathLength").Value())
	}
	r.unit = e.Child("unit").Value()
	return nil
}

func (r *xmlReader) linkElement(e *xmlscan.Element) error {
	installed := e.Child("preInstalledModule")
	texts := []string{installed.Child("capacity").Value(), installed.Child("cost").Value(), e.Child("routingCost").Value(), e.Child("setupCost").Value()}
	for _, m := range cmp.Or(e.Child("additionalModules"), &xmlscan.Element{}).Children {
		if m.Child("cost").Value() == "" {
			return fmt.Errorf("link %.80q: a module has no cost", e.Attr("id"))
		}
		texts = append(texts, m.Child("capacity").Value(), m.Child("cost").Value())
	}
	return r.link(e.Attr("id"), e.Child("source").Value(), e.Child("target").Value(), texts)
}
