// Package draft holds a network as far as its file describes it, and the parsed
// options that the readers consult. Every reader fills a draft, and says
// there what it has assumed or left out.
package draft

import (
	"fmt"
	"slices"

	"example.com/brownfield/internal/memory"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/limit"
)

// Role says what a file is read for.
type Role int

// The roles.
const (
	ForNetwork Role = iota
	ForDemands
	ForNodes
	ForModules
	ForGroups
	ForRoutes
)

// Draft is a network as far as its file describes it.
type Draft struct {
	Settings *Settings
	Role     Role
	Network  *Draft // the one that this draft adds to; nil if it is the network's own
	In       *network.Instance

	Terms  Columns // the links' numbers
	PerKm  Columns // prices that are still to be multiplied by the link's length
	Frozen []int   // continuous links that cannot grow beyond their existing capacity

	Native         bool // the file is the project's own, whose links have whole curves
	HasDemands     bool // the file has a place for demands, even if it is empty
	DirectedEdges  bool // the file calls its edges directed
	KnowsDirection bool // In.Direction is the file's or an option's, and not the default
	Coordinates    Coordinates
	Places         *Draft  // whose nodes give the positions; nil if they are the file's own
	Catalogue      []Offer // from a table of modules
	Overflows      []Overflow
	Records        Records
	Links          *column.Layout // that the links were read by; nil if the format has no columns
	LengthFault    error          // of the first length that could not be read
	AssumesDegrees bool           // lengths come from coordinates that nothing says are degrees, and no warning has said so
	StatesLengths  bool           // the file is of our own format, and some link has a length
	MetricFault    error          // of the first metric that could not be read
	KeepsMetrics   bool           // they stay in the instance even without IGP routing
	Groups         []Membership
	Routes         []*NamedRoute     // today's: by demand, or in a table of routes by row
	Solution       *network.Solution // if the file of today's routes is one

	About string // starts the warnings about the table that is being read
	Place Place  // that is being read

	*notes
	tallies []tally
	nodes   nodeIndex
	bytes   float64 // that the links take so far, beyond their structs
}

// Records is what SNDlib's solution files need to know of a network's file.
type Records struct {
	DemandIDs    []string  // nil if the file has none
	RoutingUnits []float64 // by demand, in the instance's unit; nil if the file has none
	Scale        float64   // the file's unit in the instance's; zero means 1
}

// New returns the empty draft of a network.
func New(s *Settings) *Draft {
	return &Draft{Settings: s, In: &network.Instance{Problem: network.VPR}, notes: &notes{}}
}

// Beside returns an empty draft for a file or a sheet that adds to this one.
func (d *Draft) Beside(role Role) *Draft {
	other := New(d.Settings)
	other.Role, other.Network, other.notes = role, d, d.notes
	if role == ForNodes { // whatever else that file holds has no say in the unit
		own := *d.Settings
		other.Settings = &own
	}
	return other
}

// WantsDemands reports whether the file's own demands will be used.
func (d *Draft) WantsDemands() bool {
	return d.Role == ForDemands || d.Role == ForNetwork && d.Settings.Demands == ""
}

// What a link takes in memory, in bytes.
const (
	linkBytes       = 120 + 24 + 4*8 // the struct, a curve of two pieces, and the usual terms
	equipmentBytes  = 64
	moduleBytes     = 16
	operationsBytes = 56
	adjacencyBytes  = 96 // for finding the links that no path can avoid
	pieceBytes      = 16
)

// Reserve makes room for about so many links, since growing by steps would double the memory. It refuses too many before any is read.
func (d *Draft) Reserve(links int) error {
	if links > limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	d.In.Links = slices.Grow(d.In.Links, links)
	d.Terms.room, d.PerKm.room = cap(d.In.Links), cap(d.In.Links)
	return nil
}

// AddLink adds a link, and returns its index.
func (d *Draft) AddLink(l network.Link) (int, error) {
	i := len(d.In.Links)
	if i == limit.Links {
		return 0, limit.Exceeded("links", limit.Links)
	}
	d.In.Links = append(d.In.Links, l)
	d.bytes += float64(len(l.Name) + pieceBytes*max(0, len(l.Slopes)-2))
	if l.Equipment != nil {
		d.bytes += float64(equipmentBytes + moduleBytes*len(l.Equipment.Modules))
	}
	const checkEvery = 1 << 12 // links: asking for the limit takes a lock of the runtime
	if (i+1)%checkEvery != 0 {
		return i, nil
	}
	expected := float64(cap(d.In.Links))
	return i, checkMemory(expected * (linkBytes + d.bytesToCome(&l) + d.bytes/float64(i+1)))
}

// bytesToCome returns the least that the options will add to a link, so that too many are refused at the start.
func (d *Draft) bytesToCome(l *network.Link) (bytes float64) {
	s := d.Settings
	if l.Equipment == nil && (s.Modular() || s.OwnSetup || s.Sources[SetupCost].Given) {
		bytes += equipmentBytes + moduleBytes
	}
	if s.Protection != nil && *s.Protection != network.Unprotected {
		bytes += adjacencyBytes
	}
	return bytes
}

// RoomForModules tests whether every link can be given so many modules.
func (d *Draft) RoomForModules(modules int) error {
	return checkMemory(d.bytes + float64(len(d.In.Links))*float64(linkBytes+equipmentBytes+moduleBytes*modules))
}

// RoomForLengths reports whether every link can keep its length.
func (d *Draft) RoomForLengths() bool {
	return checkMemory(d.bytes+float64(len(d.In.Links))*(linkBytes+equipmentBytes+operationsBytes)) == nil
}

func checkMemory(bytes float64) error {
	if err := memory.Check(bytes); err != nil {
		return fmt.Errorf("the links %w", err)
	}
	return nil
}
