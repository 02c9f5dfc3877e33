package sndlib

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
)

// Problem is an instance, with what a solution file needs to know of the file that it came from.
type Problem struct {
	*network.Instance
	draft.Records
	ModuleSizes []float64 // by link: the module that prices its continuous capacity; nil or zero if there is none
}

// The states of the network that a solution has routings for.
const (
	normalState = "NOS"
	backupState = "DEFAULT_BACKUP"
)

// linkIDs returns the links' names if they can be SNDlib's identifiers, and else L1, L2, …
func (p Problem) linkIDs() []string {
	names := make([]string, len(p.Links))
	for i := range names {
		names[i] = p.Links[i].Name
	}
	return identifiers(names, "L")
}

// demandIDs returns the file's identifiers, and else D1, D2, …
func (p Problem) demandIDs() []string {
	if len(p.DemandIDs) != len(p.Demands) {
		return identifiers(make([]string, len(p.Demands)), "D")
	}
	return identifiers(p.DemandIDs, "D")
}

func identifiers(names []string, prefix string) []string {
	unfit := func(name string) bool {
		return name == "" || strings.ContainsAny(name, "()#?") || strings.ContainsFunc(name, unicode.IsSpace) || name != text.Printable(name)
	}
	if !slices.ContainsFunc(names, unfit) && len(indexOf(names)) == len(names) {
		return names
	}
	numbered := make([]string, len(names))
	for i := range numbered {
		numbered[i] = prefix + strconv.Itoa(i+1)
	}
	return numbered
}

func indexOf(ids []string) map[string]int {
	index := make(map[string]int, len(ids))
	for i, id := range ids {
		index[id] = i
	}
	return index
}

// routingUnit returns the traffic that a flow of 1 stands for.
func (p Problem) routingUnit(demand int) float64 {
	if len(p.RoutingUnits) != len(p.Demands) {
		return 1
	}
	return cmp.Or(p.RoutingUnits[demand], 1)
}

// scale returns the capacity that 1 in the file stands for.
func (p Problem) scale() float64 { return cmp.Or(p.Scale, 1) }

// same allows for a file that rounds its numbers to about seven digits.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(a, b) }
