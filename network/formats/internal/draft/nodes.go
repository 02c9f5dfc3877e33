package draft

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
)

// nodeIndex finds nodes by the words that files call them. It counts them from 1, so that 0 is none.
type nodeIndex struct {
	byID   map[string]int
	byName map[string]int // nil where the names are the ids
	folded map[string]int // by name in lower case, or 0 if several share it; made when it is needed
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
	d.nodes.byID[norm.NFC.String(id)] = len(d.In.Nodes) + 1
	d.In.Nodes = append(d.In.Nodes, network.Node{Name: cmp.Or(name, id), Position: position})
	return nil
}

// FindNode returns the node with that id, or -1.
func (d *Draft) FindNode(id string) (int, bool) {
	n := d.nodes.byID[id]
	if n == 0 {
		n = d.nodes.byID[norm.NFC.String(id)]
	}
	return n - 1, n > 0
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
	return fmt.Errorf("unknown node %.80q%s", word, text.Suggest(word, d.NodeNames()))
}

// NodeNames returns the name of each node.
func (d *Draft) NodeNames() (names []string) {
	for _, node := range d.In.Nodes {
		names = append(names, node.Name)
	}
	return names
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
		node := &d.In.Nodes[n-1]
		if uses[node.Name] > 1 {
			node.Name += " (" + id + ")"
		}
		d.nodes.byName[norm.NFC.String(node.Name)] = n
	}
}

// Coordinates says what the nodes' positions measure, in the words of the option.
type Coordinates string

// The kinds of coordinates.
const (
	Unstated   Coordinates = ""        // taken for degrees if they can be
	Degrees    Coordinates = "degrees" // longitude and latitude
	Kilometres Coordinates = "km"      // on a plane
	Drawing    Coordinates = "drawing" // good for a picture, but not for lengths
)

// named returns the node of that name, in any case if that leaves no doubt, or -1.
func (d *Draft) named(name string) int {
	index, name := d.nodes.byName, norm.NFC.String(name)
	if index == nil {
		index = d.nodes.byID
	}
	if n := index[name]; n > 0 {
		return n - 1
	} else if d.nodes.folded == nil {
		d.nodes.folded = map[string]int{}
		for name, n := range index {
			if _, shared := d.nodes.folded[fold(name)]; shared {
				n = 0
			}
			d.nodes.folded[fold(name)] = n
		}
	}
	return d.nodes.folded[fold(name)] - 1
}

func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// Lookup returns the node that another file may mean by a word: its name or its id.
func (d *Draft) Lookup(word string) (int, bool) {
	if n := d.named(word); n >= 0 {
		return n, true
	}
	return d.FindNode(word)
}

// Match returns the nodes that another file means by these words, or -1 for
// those that are unknown. Where a word is one node's name and another's id, the
// other words decide: a file calls all nodes by name, or all by id.
func (d *Draft) Match(words []string) ([]int, error) {
	byName, byID := make([]int, len(words)), make([]int, len(words))
	var onlyName, onlyID, twoWays string
	for i, word := range words {
		byID[i], _ = d.FindNode(word)
		switch byName[i] = d.named(word); {
		case byName[i] == byID[i]:
		case byID[i] < 0:
			onlyName = word
		case byName[i] < 0:
			onlyID = word
		default:
			twoWays = word
		}
	}
	const advice = "--match label or --match id"
	switch {
	case d.Settings.Match == "id":
		return byID, nil
	case d.Settings.Match == "label":
		return byName, nil
	case twoWays == "":
		for i, n := range byID {
			byName[i] = max(byName[i], n)
		}
	case onlyName != "" && onlyID != "":
		return nil, fmt.Errorf("%.80q is a node's label and %.80q a node's id, while %.80q could be either: use one kind, and give %s", onlyName, onlyID, twoWays, advice)
	case onlyID != "":
		d.Warn("nodes were matched by their ids, since %.80q is no label; %s settles it", onlyID, advice)
		return byID, nil
	case onlyName == "":
		d.Warn("%.80q is the label of one node and the id of another, and was read as the label; %s settles it", twoWays, advice)
	}
	return byName, nil
}

// DemandsOf returns the demands of a draft beside this one, between this one's nodes.
func (d *Draft) DemandsOf(other *Draft) ([]network.Demand, error) {
	if other.In.CurrentRoutes != nil { // they are about to be followed
		if err := other.In.Validate(); err != nil {
			return nil, err
		}
	}
	words := make([]string, len(other.In.Nodes)) // only those with traffic have a say
	for _, demand := range other.In.Demands {
		words[demand.From], words[demand.To] = other.In.Nodes[demand.From].Name, other.In.Nodes[demand.To].Name
	}
	nodes, err := d.Match(words)
	demands := slices.Clone(other.In.Demands)
	for k := 0; k < len(demands) && err == nil; k++ {
		from, to := demands[k].From, demands[k].To
		if end := slices.IndexFunc([]int{from, to}, func(n int) bool { return nodes[n] < 0 }); end >= 0 {
			err = fmt.Errorf("demand %d, from %.80q to %.80q: %w", k+1, words[from], words[to], d.UnknownNode(words[[2]int{from, to}[end]]))
		}
		demands[k].From, demands[k].To = nodes[from], nodes[to]
	}
	return demands, err
}

// TakeDemands replaces the demands by those of a draft beside this one.
func (d *Draft) TakeDemands(other *Draft) error {
	d.ClearDemands()
	d.HasDemands = true
	demands, err := d.DemandsOf(other)
	for k := 0; k < len(demands) && err == nil; k++ {
		err = d.AddDemand(demands[k], other.TermsOf(k))
	}
	d.Records.DemandIDs, d.Records.RoutingUnits = other.Records.DemandIDs, other.Records.RoutingUnits
	return err
}
