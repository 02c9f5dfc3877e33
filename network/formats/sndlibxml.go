package formats

import (
	"cmp"
	"fmt"
)

// readSNDlibXML reads an SNDlib network or demand matrix in XML.
func (d *draft) readSNDlibXML(data []byte) error {
	if root := rootElement(data); root != "network" && root != "" {
		return fmt.Errorf("XML with the root element %.40q is neither SNDlib (network) nor GraphML (graphml)", root)
	}
	s := &sndlib{draft: d}
	entered := func(e *element) error {
		d.plane = d.plane || e.attr("coordinatesType") == "pixel"
		return nil
	}
	err := scanXML(data, entered, map[string]func(*element) error{
		"node": func(e *element) error {
			at := e.child("coordinates")
			return s.node(e.attr("id"), at.child("x").value(), at.child("y").value())
		},
		"link": func(e *element) error {
			installed := e.child("preInstalledModule")
			fields := []string{installed.child("capacity").value(), installed.child("cost").value(), e.child("routingCost").value(), e.child("setupCost").value()}
			for _, m := range cmp.Or(e.child("additionalModules"), &element{}).children {
				if m.child("cost").value() == "" {
					return fmt.Errorf("link %.80q: a module has no cost", e.attr("id"))
				}
				fields = append(fields, m.child("capacity").value(), m.child("cost").value())
			}
			return s.link(e.attr("id"), e.child("source").value(), e.child("target").value(), fields)
		},
		"demand": func(e *element) error {
			s.paths = s.paths || e.child("admissiblePaths").child("admissiblePath") != nil
			return s.demand(e.attr("id"), e.child("source").value(), e.child("target").value(),
				cmp.Or(e.child("routingUnit").value(), "1"), e.child("demandValue").value(), e.child("maxPathLength").value())
		},
	})
	s.finish()
	return err
}
