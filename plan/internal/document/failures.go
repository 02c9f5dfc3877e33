package document

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/failure"
)

// State is the failures of the existing network, as year 0, or of a year's. Cuts and Loads follow the order of links.
type State struct {
	Year     int     `json:"year"`
	Traffic  float64 `json:"traffic"`
	Unserved float64 `json:"unserved"`
	Rule     string  `json:"rule"`
	Cuts     []cut   `json:"cuts"`
	Groups   []cut   `json:"groups,omitempty"`
	Nodes    []cut   `json:"nodes,omitempty"`
	Loads    []load  `json:"loads,omitempty"`
}

type cut struct {
	Link        *int    `json:"link,omitempty"`
	Name        string  `json:"name,omitempty"`
	Moved       float64 `json:"moved"`
	Lost        float64 `json:"lost"`
	Own         float64 `json:"own_traffic,omitempty"`
	Fullest     int     `json:"fullest_link"`
	Utilization float64 `json:"fullest_utilization"`
	Overloaded  int     `json:"links_overloaded,omitempty"`
}

// load counts its failure through the cuts, the groups and the nodes.
type load struct {
	Working float64 `json:"working_load"`
	Normal  float64 `json:"normal_load"`
	Worst   float64 `json:"worst_load"`
	Failure int     `json:"worst_failure"`
}

// Failures tries every failure, in the existing network and in each year.
func Failures(ctx context.Context, a *answer.Answer) (all []State, err error) {
	err = a.EachState(ctx, func(year int, s *failure.State, outcomes []failure.Outcome) {
		state := State{Year: year, Traffic: s.Traffic, Unserved: s.Unserved, Rule: s.Rule()}
		for n, o := range outcomes {
			c := cut{nil, s.Failures[n].Name, o.Moved, o.Lost, o.Own, o.Fullest, o.Utilization, o.Overloaded}
			switch s.Failures[n].Kind {
			case network.FailGroups:
				state.Groups = append(state.Groups, c)
			case network.FailNodes:
				state.Nodes = append(state.Nodes, c)
			default:
				c.Link = &n
				state.Cuts = append(state.Cuts, c)
			}
		}
		for _, peak := range a.Peaks(year) {
			state.Loads = append(state.Loads, load(peak))
		}
		all = append(all, state)
	})
	return all, err
}
