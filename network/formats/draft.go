package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// draft is a network as far as its file describes it. Every parser fills one,
// and complete turns it into an instance.
type draft struct {
	settings *settings
	in       *network.Instance
	warnings []string

	terms       []terms // by link; nil if the file gave whole curves
	index       map[string]int
	attributes  []string // names of link attributes seen, for messages
	decimal     func(digits string) byte
	plane       bool // the file says that its coordinates are not degrees
	hasDemands  bool // the file has a place for demands, even if it is empty
	demandsOnly bool // the file is the one given to --demands
}

func newDraft(s *settings) *draft {
	return &draft{settings: s, in: &network.Instance{Problem: network.VPR}, index: map[string]int{}, decimal: pointOnly}
}

func (d *draft) warn(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// addNode declares a node under the id that links and demands call it by.
func (d *draft) addNode(id, name string, position *network.Point) error {
	if _, taken := d.index[norm.NFC.String(id)]; taken {
		return fmt.Errorf("node %q is declared twice", id)
	}
	if id == "" {
		return errors.New("a node has no name")
	}
	if len(d.in.Nodes) == maxNodes {
		return tooMany("nodes", maxNodes)
	}
	d.index[norm.NFC.String(id)] = len(d.in.Nodes)
	d.in.Nodes = append(d.in.Nodes, network.Node{Name: cmp.Or(name, id), Position: position})
	return nil
}

func (d *draft) findNode(id string) (int, bool) {
	n, ok := d.index[norm.NFC.String(id)]
	return n, ok
}

// ends looks up the two nodes of a link or demand.
func (d *draft) ends(from, to string) (a, b int, err error) {
	var found [2]int
	for i, id := range [2]string{from, to} {
		var ok bool
		if found[i], ok = d.findNode(id); !ok {
			names := make([]string, len(d.in.Nodes))
			for n, node := range d.in.Nodes {
				names[n] = node.Name
			}
			return 0, 0, fmt.Errorf("unknown node %.80q%s", id, text.Suggest(id, names))
		}
	}
	return found[0], found[1], nil
}

// indexByName makes names unique by adding the id to repeated ones, and lets
// later files call nodes by name as well as by id.
func (d *draft) indexByName() {
	uses := map[string]int{}
	for _, n := range d.in.Nodes {
		uses[n.Name]++
	}
	for id, n := range d.index {
		if node := &d.in.Nodes[n]; uses[node.Name] > 1 {
			node.Name += " (" + id + ")"
		}
	}
	for n, node := range d.in.Nodes {
		d.index[norm.NFC.String(node.Name)] = n
	}
}

func (d *draft) addLink(l network.Link, t terms) error {
	if len(d.in.Links) == maxLinks {
		return tooMany("links", maxLinks)
	}
	d.in.Links, d.terms = append(d.in.Links, l), append(d.terms, t)
	return nil
}

func (d *draft) addDemand(from, to string, bandwidth float64) error {
	if len(d.in.Demands) == maxDemands {
		return tooMany("demands", maxDemands)
	}
	a, b, err := d.ends(from, to)
	d.in.Demands = append(d.in.Demands, network.Demand{From: a, To: b, Bandwidth: bandwidth})
	return err
}

// term is one of the numbers that describe a link.
type term int

const (
	existing term = iota
	existingCost
	newCost
	flow
	maxCapacity
	lengthKm
)

var termNames = [...]string{"existing", "existing_cost", "new_cost", "flow", "max_capacity", "length"}

// terms holds a link's numbers by term, NaN where the file gives none.
type terms [len(termNames)]float64

func noTerms() terms {
	nan := math.NaN()
	return terms{nan, nan, nan, nan, nan, nan}
}

var termOfKey = map[string]term{
	"existing": existing, "existingcapacity": existing, "installed": existing, "installedcapacity": existing,
	"existingcost": existingCost, "existingprice": existingCost, "newcost": newCost, "newprice": newCost,
	"flow": flow, "maxcapacity": maxCapacity,
	"length": lengthKm, "lengthkm": lengthKm, "km": lengthKm, "dist": lengthKm, "distance": lengthKm,
}

var keyNoise = strings.NewReplacer(" ", "", "_", "", "-", "", "\u00a0", "", "\n", "", "\r", "")

// attributeKey makes "Existing Cost" and "existing_cost" the same attribute.
func attributeKey(name string) string { return strings.ToLower(keyNoise.Replace(name)) }

// termsOf returns the terms that a link attribute supplies, given the flags.
func (d *draft) termsOf(name string) []term {
	if len(d.attributes) < 20 && !slices.Contains(d.attributes, name) {
		d.attributes = append(d.attributes, name)
	}
	key := attributeKey(name)
	var supplied []term
	for t, src := range d.settings.terms {
		if src.given && src.attribute == key && key != "" {
			supplied = append(supplied, term(t))
		}
	}
	if t, ok := termOfKey[key]; ok && (t > newCost || !d.settings.terms[t].given) {
		supplied = append(supplied, t)
	}
	return supplied
}

// setTerm parses the value of the named attribute into one of a link's terms.
func (d *draft) setTerm(into *terms, t term, name, value, unit string) (err error) {
	switch {
	case value == "":
	case t == lengthKm:
		// Lengths matter only to prices per km, which complain of a missing one.
		if km, own, err := quantity(value, d.decimal); err == nil && cmp.Or(own, unit, "km") == "km" {
			into[t] = km
		}
	case strings.EqualFold(name, "LinkSpeedRaw"): // always in bit/s
		into[t], _, err = quantity(value, d.decimal)
		into[t] /= cmp.Or(d.settings.units.size, 1)
	default:
		into[t], err = d.settings.value(t, value, unit, d.decimal)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
