package sndlib

import (
	"cmp"
	"maps"
	"math"
	"regexp"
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
	Model       string    // the name of the model that it was read with, if any
	ModuleSizes []float64 // by link: the module that prices its continuous capacity; nil or zero if there is none
}

// The states of the network that a solution has routings for.
const (
	normalState = "NOS"
	backupState = "DEFAULT_BACKUP"
)

// linkIDs returns the links' names if each is a word of its own, and else L1, L2, …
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

var (
	identifier = regexp.MustCompile(`^[a-zA-Z0-9][a-zA-Z0-9_.-]*$`)
	foreign    = regexp.MustCompile(`^[^a-zA-Z0-9]+|[^a-zA-Z0-9_.-]`)
)

// spelled returns distinct identifiers in the characters that SNDlib can parse. Those that it can stay as they are.
func spelled(ids []string, prefix string) []string {
	taken, out := indexOf(ids), slices.Clone(ids)
	for i, id := range ids {
		if identifier.MatchString(id) {
			continue
		}
		if id = foreign.ReplaceAllString(id, "_"); id[0] == '_' {
			id = prefix + id
		}
		for _, used := taken[id]; used; _, used = taken[id] {
			id += "." + strconv.Itoa(i+1)
		}
		out[i], taken[id] = id, i
	}
	return out
}

// eitherSpelling finds an identifier as it is and as it is [spelled].
func eitherSpelling(ids []string, prefix string) map[string]int {
	index := indexOf(ids)
	maps.Copy(index, indexOf(spelled(ids, prefix)))
	return index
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
