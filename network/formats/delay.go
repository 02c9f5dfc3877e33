package formats

// LimitsDelay reports whether the options limit the mean delay. A routed network
// then goes on to [Input.Assignment].
func (p *Input) LimitsDelay() bool { return p.settings != nil && p.settings.MaxDelay > 0 }
