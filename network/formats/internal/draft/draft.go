// Package draft holds a network as far as its file describes it, and the parsed
// options that the readers consult. Every reader fills a draft.
package draft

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
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Draft is a network as far as its file describes it. Every parser fills one,
// and complete turns it into an instance.
type Draft struct {
	Settings *Settings
	In       *network.Instance
	Warnings []string

	Terms       []Terms // by link; nil if the file gave whole curves
	index       map[string]int
	Attributes  []string // names of link attributes seen, for messages
	Decimal     func(digits string) byte
	Plane       bool // the file says that its coordinates are not degrees
	HasDemands  bool // the file has a place for demands, even if it is empty
	DemandsOnly bool // the file is the one given to --demands
}

func New(s *Settings) *Draft {
	return &Draft{Settings: s, In: &network.Instance{Problem: network.VPR}, index: map[string]int{}, Decimal: quantity.PointOnly}
}

func (d *Draft) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// AddNode declares a node under the id that links and demands call it by.
func (d *Draft) AddNode(id, name string, position *network.Point) error {
	if _, taken := d.index[norm.NFC.String(id)]; taken {
		return fmt.Errorf("node %q is declared twice", id)
	}
	if id == "" {
		return errors.New("a node has no name")
	}
	if len(d.In.Nodes) == limit.Nodes {
		return limit.Exceeded("nodes", limit.Nodes)
	}
	d.index[norm.NFC.String(id)] = len(d.In.Nodes)
	d.In.Nodes = append(d.In.Nodes, network.Node{Name: cmp.Or(name, id), Position: position})
	return nil
}

func (d *Draft) FindNode(id string) (int, bool) {
	n, ok := d.index[norm.NFC.String(id)]
	return n, ok
}

// Ends looks up the two nodes of a link or demand.
func (d *Draft) Ends(from, to string) (a, b int, err error) {
	var found [2]int
	for i, id := range [2]string{from, to} {
		var ok bool
		if found[i], ok = d.FindNode(id); !ok {
			names := make([]string, len(d.In.Nodes))
			for n, node := range d.In.Nodes {
				names[n] = node.Name
			}
			return 0, 0, fmt.Errorf("unknown node %.80q%s", id, text.Suggest(id, names))
		}
	}
	return found[0], found[1], nil
}

// IndexByName makes names unique by adding the id to repeated ones, and lets
// later files call nodes by name as well as by id.
func (d *Draft) IndexByName() {
	uses := map[string]int{}
	for _, n := range d.In.Nodes {
		uses[n.Name]++
	}
	for id, n := range d.index {
		if node := &d.In.Nodes[n]; uses[node.Name] > 1 {
			node.Name += " (" + id + ")"
		}
	}
	for n, node := range d.In.Nodes {
		d.index[norm.NFC.String(node.Name)] = n
	}
}

func (d *Draft) AddLink(l network.Link, t Terms) error {
	if len(d.In.Links) == limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	d.In.Links, d.Terms = append(d.In.Links, l), append(d.Terms, t)
	return nil
}

func (d *Draft) AddDemand(from, to string, bandwidth float64) error {
	if len(d.In.Demands) == limit.Demands {
		return limit.Exceeded("demands", limit.Demands)
	}
	a, b, err := d.Ends(from, to)
	d.In.Demands = append(d.In.Demands, network.Demand{From: a, To: b, Bandwidth: bandwidth})
	return err
}

// Term is one of the numbers that describe a link.
type Term int

const (
	Existing Term = iota
	ExistingCost
	NewCost
	Flow
	MaxCapacity
	Length
)

var TermNames = [...]string{"existing", "existing_cost", "new_cost", "flow", "max_capacity", "length"}

// Terms holds a link's numbers by term, NaN where the file gives none.
type Terms [len(TermNames)]float64

func NoTerms() Terms {
	nan := math.NaN()
	return Terms{nan, nan, nan, nan, nan, nan}
}

var TermOfKey = map[string]Term{
	"existing": Existing, "existingcapacity": Existing, "installed": Existing, "installedcapacity": Existing,
	"existingcost": ExistingCost, "existingprice": ExistingCost, "newcost": NewCost, "newprice": NewCost,
	"flow": Flow, "maxcapacity": MaxCapacity,
	"length": Length, "lengthkm": Length, "km": Length, "dist": Length, "distance": Length,
}

var keyNoise = strings.NewReplacer(" ", "", "_", "", "-", "", "\u00a0", "", "\n", "", "\r", "")

// Key makes "Existing Cost" and "existing_cost" the same attribute.
func Key(name string) string { return strings.ToLower(keyNoise.Replace(name)) }

// TermsOf returns the terms that a link attribute supplies, given the flags.
func (d *Draft) TermsOf(name string) []Term {
	if len(d.Attributes) < 20 && !slices.Contains(d.Attributes, name) {
		d.Attributes = append(d.Attributes, name)
	}
	key := Key(name)
	var supplied []Term
	for t, src := range d.Settings.Terms {
		if src.Given && src.Attribute == key && key != "" {
			supplied = append(supplied, Term(t))
		}
	}
	if t, ok := TermOfKey[key]; ok && (t > NewCost || !d.Settings.Terms[t].Given) {
		supplied = append(supplied, t)
	}
	return supplied
}

// SetTerm parses the value of the named attribute into one of a link's terms.
func (d *Draft) SetTerm(into *Terms, t Term, name, value, unit string) (err error) {
	switch {
	case value == "":
	case t == Length:
		// Lengths matter only to prices per km, which complain of a missing one.
		if km, own, err := quantity.Parse(value, d.Decimal); err == nil && cmp.Or(own, unit, "km") == "km" {
			into[t] = km
		}
	case strings.EqualFold(name, "LinkSpeedRaw"): // always in bit/s
		into[t], _, err = quantity.Parse(value, d.Decimal)
		into[t] /= cmp.Or(d.Settings.Units.Size, 1)
	default:
		into[t], err = d.Settings.Value(t, value, unit, d.Decimal)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// LimitHops sets the hop limit of the demand that was added last.
func (d *Draft) LimitHops(hops int) {
	if hops > 0 || d.In.MaxHops != nil {
		d.In.MaxHops = append(d.In.MaxHops, make([]int, len(d.In.Demands)-len(d.In.MaxHops))...)
		d.In.MaxHops[len(d.In.MaxHops)-1] = hops
	}
}
