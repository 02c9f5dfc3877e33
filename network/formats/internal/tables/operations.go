package tables

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// word returns a cell's text without its guard, or "" if the table has no such column.
func (t *table) word(u *column.Use) (string, error) {
	if u == nil {
		return "", nil
	}
	return unguard(t.row.Cell(u).Text), at(u, t.row.Cell(u).Fault())
}

// readGroups reads group,link or group,from,to.
func (t *table) readGroups() error {
	group, link := t.row.Use("group"), t.row.Use("link")
	return t.eachRow(func() error {
		m := draft.Membership{Place: t.About + t.Place.String()}
		var errs [4]error
		m.Group, errs[0] = t.word(group)
		m.Link, errs[1] = t.word(link)
		m.From, errs[2] = t.word(t.from)
		m.To, errs[3] = t.word(t.to)
		switch err := cmp.Or(errs[:]...); {
		case err != nil:
			return err
		case m.Group == "" || m.Link == "" && (m.From == "" || m.To == ""):
			return errors.New("the group or its link is empty")
		case isPlaceholder(t.row.Cell(group).Text):
			t.Note(draft.NotGiven, group.Name, m.Group)
		default:
			for _, m.Group = range t.GroupsIn(group.Name, t.row.Cell(group).Text) {
				t.Groups = append(t.Groups, m)
			}
		}
		return nil
	})
}

// readRoutes reads from,to,route. Of several years, the last one counts.
func (t *table) readRoutes() error {
	route, links, year, last := t.row.Use("route"), t.row.Use("links"), t.row.Use("year"), 0.0
	paths := t.row.Use("paths")
	return t.eachRow(func() error {
		if count, _ := t.word(paths); quantity.IsNumber(count) && count != "1" && count != "0" {
			return fmt.Errorf("the demand is divided among %.40s paths, but a current route is a single one", count)
		}
		if year != nil {
			now, err := quantity.Plain(t.row.Cell(year).Text)
			if err != nil {
				return at(year, err)
			} else if now != last && len(t.Routes) > 0 {
				t.Warn("the table has several years, and the routes of the last were read")
			}
			if now < last {
				return nil
			} else if now > last {
				last, t.Routes = now, nil
			}
		}
		named, err := t.namedRoute(route, links)
		if named != nil {
			t.Routes = append(t.Routes, named)
		}
		return err
	})
}

// namedRoute returns the row's route, or nil if it has none.
func (t *table) namedRoute(route, links *column.Use) (*draft.NamedRoute, error) {
	var words [4]string
	for i, u := range [4]*column.Use{route, links, t.from, t.to} {
		var err error
		if words[i], err = t.word(u); err != nil {
			return nil, err
		}
	}
	if quantity.IsMissing(words[0]) {
		return nil, nil
	}
	r := &draft.NamedRoute{Place: t.About + t.Place.String(), Nodes: text.SplitPath(words[0]), Links: text.SplitPath(words[1])}
	if t.hasArrows(r.Nodes) {
		r.Nodes, r.Links = text.SplitPath(arrows.Replace(words[0])), text.SplitPath(arrows.Replace(words[1]))
	}
	same := func(a, b string) bool {
		m, known := t.Network.Lookup(a)
		n, _ := t.Network.Lookup(b)
		return m == n || !known // looking the route up reports a name that is unknown
	}
	switch {
	case len(r.Nodes) < 2 && words[2] == words[3] && t.from != nil:
		return nil, nil
	case len(r.Nodes) < 2:
		return nil, at(route, fmt.Errorf("%.80q is not the names of nodes with > between them", words[0]))
	case t.kind == column.Routes && t.from != nil && (!same(r.Nodes[0], words[2]) || !same(r.Nodes[len(r.Nodes)-1], words[3])):
		return nil, at(route, fmt.Errorf("%.160q does not lead from %.80q to %.80q", words[0], words[2], words[3]))
	}
	return r, nil
}

var arrows = strings.NewReplacer("->", ">", "→", ">")

// hasArrows reports whether a route is written as A->B or A→B, and not with names that hold such marks.
func (t *table) hasArrows(names []string) bool {
	if t.Network == nil || !strings.HasSuffix(names[0], "-") && !strings.Contains(names[0], "→") {
		return false
	}
	_, known := t.Network.Lookup(names[0])
	return !known
}
