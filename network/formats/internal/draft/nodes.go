package draft

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
)

// nodeIndex finds nodes by the words that files call them.
type nodeIndex struct {
	byID   map[string]int
	byName map[string]int // nil where the names are the ids
	folded map[string]int // by name in lower case, or -1 if several share it; made when it is needed
}

// AddNode declares a node under the id that links and demands call it by. An empty name is the id.
func (d *Draft) AddNode(id, name string, position *network.Point) error {
	switch _, taken := d.FindNode(id); {
	case taken:
		return fmt.Errorf("node %.80q is declared twice", id)
	case id == "":
		return errors.New("a node has no name")
	case len(d.In.Nodes) == limit.Nodes:
		return limit.Exceeded("nodes", limit.Nodes)
	case d.nodes.byID == nil:
		d.nodes.byID = map[string]int{}
	}
	id = strings.Clone(id) // or it would keep its whole line alive
	d.nodes.byID[norm.NFC.String(id)] = len(d.In.Nodes)
	d.In.Nodes = append(d.In.Nodes, network.Node{Name: cmp.Or(name, id), Position: position})
	return nil
}

// FindNode returns the node with that id.
func (d *Draft) FindNode(id string) (int, bool) {
	if n, found := d.nodes.byID[id]; found {
		return n, true
	}
	n, found := d.nodes.byID[norm.NFC.String(id)]
	return n, found
}

// Declare returns the node with that id, and adds it if it is new.
func (d *Draft) Declare(id string) (int, error) {
	if n, found := d.FindNode(id); found {
		return n, nil
	}
	n := len(d.In.Nodes)
	return n, d.AddNode(id, "", nil)
}

// Ends looks up the two nodes of a link or demand by their ids.
func (d *Draft) Ends(from, to string) (a, b int, err error) {
	a, foundFrom := d.FindNode(from)
	b, foundTo := d.FindNode(to)
	if !foundFrom {
		err = d.UnknownNode(from)
	} else if !foundTo {
		err = d.UnknownNode(to)
	}
	return a, b, err
}

// UnknownNode returns the error for a word that is no node.
func (d *Draft) UnknownNode(word string) error {
	names := make([]string, len(d.In.Nodes))
	for n, node := range d.In.Nodes {
		names[n] = node.Name
	}
	return fmt.Errorf("unknown node %.80q%s", word, text.Suggest(word, names))
}

// IndexByName makes names unique by adding the id to repeated ones, and lets
// later files call nodes by name as well as by id.
func (d *Draft) IndexByName() {
	uses := map[string]int{}
	for _, n := range d.In.Nodes {
		uses[n.Name]++
	}
	d.nodes.byName = map[string]int{}
	for id, n := range d.nodes.byID {
		node := &d.In.Nodes[n]
		if uses[node.Name] > 1 {
			node.Name += " (" + id + ")"
		}
		d.nodes.byName[norm.NFC.String(node.Name)] = n
	}
}

// Coordinates says what the nodes' positions measure.
type Coordinates int

// The kinds of coordinates.
const (
	Unstated   Coordinates = iota // taken for degrees if they can be
	Degrees                       // longitude and latitude
	Kilometres                    // on a plane
	Drawing                       // good for a picture, but not for lengths
)

// String returns the kind's name in the option.
func (c Coordinates) String() string { return [...]string{"unstated", "degrees", "km", "drawing"}[c] }

// ParseCoordinates reads that name.
func ParseCoordinates(word string) (Coordinates, error) {
	return Choose(word, Degrees, Kilometres, Drawing)
}

// Site is a row of a table of nodes.
type Site struct {
	Name     string
	Position network.Point
}
