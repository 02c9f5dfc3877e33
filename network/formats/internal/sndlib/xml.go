package sndlib

import (
	"cmp"
	"fmt"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// ReadXML reads an SNDlib network or demand matrix in XML.
func ReadXML(d *draft.Draft, data []byte) error {
	if root := xmlscan.Root(data); root != "network" && root != "" {
		return fmt.Errorf("XML with the root element %.40q is neither SNDlib (network) nor GraphML (graphml)", root)
	}
	s := &sndlib{Draft: d}
	entered := func(e *xmlscan.Element) error {
		d.Plane = d.Plane || e.Attr("coordinatesType") == "pixel"
		return nil
	}
	err := xmlscan.Scan(data, entered, map[string]func(*xmlscan.Element) error{
		"node": func(e *xmlscan.Element) error {
			at := e.Child("coordinates")
			return s.node(e.Attr("id"), at.Child("x").Value(), at.Child("y").Value())
		},
		"link": func(e *xmlscan.Element) error {
			installed := e.Child("preInstalledModule")
			fields := []string{installed.Child("capacity").Value(), installed.Child("cost").Value(), e.Child("routingCost").Value(), e.Child("setupCost").Value()}
			for _, m := range cmp.Or(e.Child("additionalModules"), &xmlscan.Element{}).Children {
				if m.Child("cost").Value() == "" {
					return fmt.Errorf("link %.80q: a module has no cost", e.Attr("id"))
				}
				fields = append(fields, m.Child("capacity").Value(), m.Child("cost").Value())
			}
			return s.link(e.Attr("id"), e.Child("source").Value(), e.Child("target").Value(), fields)
		},
		"demand": func(e *xmlscan.Element) error {
			s.paths = s.paths || e.Child("admissiblePaths").Child("admissiblePath") != nil
			return s.demand(e.Attr("id"), e.Child("source").Value(), e.Child("target").Value(),
				cmp.Or(e.Child("routingUnit").Value(), "1"), e.Child("demandValue").Value(), e.Child("maxPathLength").Value())
		},
	})
	s.finish()
	return err
}
