package native

import (
	"fmt"
	"slices"

	"example.com/brownfield/network"
)

// The members of each object, the required ones first.
var (
	caFields      = []string{"format", "problem", "links", "max_delay", "packet_rate", "nodes", "positions"}
	vprFields     = []string{"format", "problem", "links", "nodes", "demands", "positions"}
	caLinkFields  = []string{"slopes", "flow", "name", "breakpoints", "max_capacity", "from", "to"}
	vprLinkFields = []string{"slopes", "from", "to", "name", "breakpoints", "max_capacity"}
	demandFields  = []string{"from", "to", "bandwidth"}
)

// members are the keys of an object, of which the first so many are required.
type members struct {
	known    []string
	required int
}

// grammar is what an instance of one problem and version consists of.
type grammar struct {
	instance members
	link     members
	demand   members
}

var (
	caGrammar = grammar{
		instance: members{caFields, 5},
		link:     members{caLinkFields, 2},
	}
	vprGrammar = grammar{
		instance: members{vprFields, 4},
		link:     members{vprLinkFields, 3},
		demand:   members{demandFields, 3},
	}
	planningGrammar = grammar{
		instance: members{planningFields, 4},
		link:     members{equippedFields, 2},
		demand:   members{limitedDemandFields, 3},
	}
	// anyGrammar serves to find what hides the problem: a syntax error or a missing field.
	anyGrammar = grammar{instance: members{slices.Concat(caFields, planningFields), 2}}
)

func grammarOf(head map[string]string) (grammar, error) {
	if format, stated := head["format"]; stated {
		if err := checkVersion(format); err != nil {
			return grammar{}, err
		}
	}
	switch problem, stated := head["problem"]; {
	case !stated:
		return anyGrammar, nil
	case problem == string(network.CA):
		return caGrammar, nil
	case problem == string(network.CD) && head["format"] == version1:
		return grammar{}, errCircuitsVersion
	case problem == string(network.CD):
		return cdGrammar, nil
	case problem != string(network.VPR):
		return grammar{}, fmt.Errorf("problem is %.40q, want \"ca\", \"vpr\" or \"cd\"", problem)
	case head["format"] == version2:
		return planningGrammar, nil
	}
	return vprGrammar, nil
}
