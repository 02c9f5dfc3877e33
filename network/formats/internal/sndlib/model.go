package sndlib

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
)

// aspect is one letter of a model's name, and the entry of a model file that says the same.
type aspect struct {
	key     string
	values  []string // each starts with its letter and a space
	refused byte     // the letter that we cannot design for, if any
}

// aspects are in the order of the letters.
var aspects = [...]aspect{
	{key: "DEMAND_MODEL", values: []string{"U UNDIRECTED", "D DIRECTED"}},
	{key: "LINK_MODEL", values: []string{"U UNDIRECTED", "B BIDIRECTED", "D DIRECTED"}},
	{
		key:    "LINK_CAPACITY_MODEL",
		values: []string{"M MODULAR_LINK_CAPACITIES", "S SINGLE_MODULAR_CAPACITIES", "E EXPLICIT_LINK_CAPACITIES", "L LINEAR_LINK_CAPACITIES"},
	},
	{key: "FIXED_CHARGE_MODEL", values: []string{"N NO", "Y YES"}},
	{
		key:     "ROUTING_MODEL",
		values:  []string{"S SINGLE_PATH", "C CONTINUOUS", "I INTEGER"},
		refused: 'I',
	},
	{
		key:     "ADMISSIBLE_PATH_MODEL",
		values:  []string{"A ALL_PATHS", "E EXPLICIT_LIST"},
		refused: 'E',
	},
	{key: "HOP_LIMIT_MODEL", values: []string{"N IGNORE_HOP_LIMITS", "Y INDIVIDUAL_HOP_LIMITS"}},
	{
		key:     "SURVIVABILITY_MODEL",
		values:  []string{"N NO_SURVIVABILITY", "P ONE_PLUS_ONE_PROTECTION", "S SHARED_PATH_PROTECTION", "U UNRESTRICTED_FLOW_RECONFIGURATION"},
		refused: 'U',
	},
}

// refusals explain the refused letters.
var refusals = map[byte]string{
	'I': "routing in whole units is not supported: use S (single paths) or C (split)",
	'E': "routing on explicitly listed admissible paths is not supported: use A (all paths)",
	'U': "unrestricted rerouting after a failure is not supported: use P (dedicated) or S (shared)",
}

// fixedEntries have no letter, and only one value that we can design for.
var fixedEntries = map[string]string{"NODE_MODEL": "NO_NODE_HARDWARE", "OBJECTIVE_MODEL": "MINIMIZE_TOTAL_COST"}

var modelName = regexp.MustCompile(`^[A-Za-z](-[A-Za-z])+$`)

// IsModelName tells a name such as U-U-M-N-S-A-N-N, right or wrong, from a path.
func IsModelName(s string) bool { return modelName.MatchString(s) }

// ParseModel returns the model of that name.
func ParseModel(name string) (*draft.Model, error) {
	letters := strings.ToUpper(strings.ReplaceAll(name, "-", ""))
	if len(letters) != len(aspects) {
		return nil, fmt.Errorf("a model's name has %d letters, as in U-U-M-N-S-A-N-N", len(aspects))
	}
	var problems []error
	for i, a := range aspects {
		at := slices.IndexFunc(a.values, func(value string) bool { return value[0] == letters[i] })
		switch {
		case at < 0:
			problems = append(problems, fmt.Errorf("letter %d is %c, want one of %s", i+1, letters[i], strings.Join(a.values, ", ")))
		case letters[i] == a.refused:
			problems = append(problems, fmt.Errorf("letter %d is %c (%s = %s): %s", i+1, a.refused, a.key, a.values[at][2:], refusals[a.refused]))
		}
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	return modelOf(letters)
}

func modelOf(letters string) (*draft.Model, error) {
	directions := map[string]network.Direction{"UU": network.Undirected, "DB": network.Duplex, "DD": network.Directed}
	direction, known := directions[letters[:2]]
	if !known {
		return nil, fmt.Errorf("demands and links are %c-%c, want U-U, D-B or D-D", letters[0], letters[1])
	}
	m := &draft.Model{
		Name:       strings.Join(strings.Split(letters, ""), "-"),
		Direction:  direction,
		Capacity:   draft.CapacityModel(letters[2]),
		SetupCosts: letters[3] == 'Y',
		Routing:    map[byte]network.Routing{'C': network.Split}[letters[4]],
		HopLimits:  letters[6] == 'Y',
		Protection: map[byte]network.Protection{'P': network.Dedicated, 'S': network.Shared}[letters[7]],
	}
	if m.Routing == network.Split && m.Protection != network.Unprotected {
		return nil, fmt.Errorf("split routing (C) cannot be combined with %v protection (%c)", m.Protection, letters[7])
	}
	return m, nil
}

var (
	modelComment = regexp.MustCompile(`(?s)<!--.*?-->|(?m-s:#.*$)`)
	modelEntry   = regexp.MustCompile(`(?m)^\s*(\w+)\s*=\s*(\S*)|<(?:\w+:)?(\w+Model)>\s*([^<\s]*)`)
)

// ReadModel reads a model file, native or XML.
func ReadModel(data []byte) (*draft.Model, error) {
	entries := map[string]string{}
	for _, m := range modelEntry.FindAllStringSubmatch(modelComment.ReplaceAllString(string(data), ""), -1) {
		key := column.Key(m[1] + m[3])
		if _, twice := entries[key]; twice {
			return nil, fmt.Errorf("%.40s is given twice", m[1]+m[3])
		}
		entries[key] = strings.ToUpper(m[2] + m[4])
	}
	for _, key := range slices.Sorted(maps.Keys(fixedEntries)) {
		if value, given := entries[column.Key(key)]; given && value != fixedEntries[key] {
			return nil, fmt.Errorf("%s = %.40s is not supported, only %s", key, value, fixedEntries[key])
		}
	}
	var letters []byte
	for _, a := range aspects {
		value, given := entries[column.Key(a.key)]
		if !given {
			return nil, fmt.Errorf("not a whole SNDlib model: %s is missing", a.key)
		}
		at := slices.IndexFunc(a.values, func(known string) bool { return known[2:] == value })
		if at < 0 {
			return nil, fmt.Errorf("%s = %.40s is not supported: want one of %s", a.key, value, strings.Join(a.values, ", "))
		}
		letters = append(letters, a.values[at][0])
	}
	return ParseModel(string(letters))
}
