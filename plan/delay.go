package plan

import (
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/design"
)

// routingShare is the routing's share of the time when capacity assignment
// follows it, which is proven in milliseconds at any size that can be routed.
const routingShare = 0.9

// sizesForDelay reports whether the routed loads go on to capacity assignment.
func sizesForDelay(input *formats.Input) bool {
	return input.Instance.Problem == network.VPR && input.LimitsDelay()
}

// checkDelay refuses what the model of delay cannot express.
func checkDelay(input *formats.Input) error {
	if features := input.Instance.Features(); features != 0 && sizesForDelay(input) {
		return badOption("--max-delay cannot be combined with %v: it sizes continuous, undirected links for unprotected single paths; "+
			"--max-utilization leaves room for queues in any model", features)
	}
	return nil
}

// assignment returns the capacity assignment problem of a routing, which may be for a later year.
func (j *job) assignment(routed *design.Checked) (*network.Instance, error) {
	next, err := j.input.Assignment(routed.Audit.Loads)
	if err != nil {
		return nil, err
	}
	j.warn(next.Warnings...)
	in := next.Instance
	for i := range in.Links {
		in.Links[i].Curve = routed.Instance.Links[i].Curve
	}
	if first := traffic(j.input.Instance); first > 0 {
		in.PacketRate *= traffic(routed.Instance) / first
	}
	return in, nil
}

func traffic(in *network.Instance) (total float64) {
	for _, d := range in.Demands {
		total += d.Bandwidth
	}
	return total
}
