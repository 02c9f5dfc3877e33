package runner

import "slices"

// spared marks the solvers of an experiment that lost their tuning, and so need
// not run. A shard spares none, since it sees only its share of the tuning.
func (p *Plan) spared(e *Experiment) []bool {
	spared := make([]bool, len(e.Solvers))
	tuning := slices.IndexFunc(p.Experiments, func(other *Experiment) bool { return other.Name == e.TunedOn })
	if e.TunedOn == "" || tuning < 0 || p.Shards > 1 {
		return spared
	}
	sweeps := map[string][]string{}
	for _, s := range p.Experiments[tuning].Solvers {
		sweeps[s.Sweep] = append(sweeps[s.Sweep], s.Label)
	}
	for i, s := range e.Solvers {
		spared[i] = s.Sweep != "" && s.Label != p.Experiments[tuning].Grid.Leader(sweeps[s.Sweep])
	}
	return spared
}
