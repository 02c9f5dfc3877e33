package presolve

func (r *Reduction) dropConstants() {
	for i := range r.Instance.Links {
		l := &r.Instance.Links[i]
		if l.Equipment == nil {
			continue
		}
		e := *l.Equipment
		r.Constant += e.InstalledCost
		e.InstalledCost = 0
		l.Equipment = &e
		if e.Modules == nil && e.SetupCost == 0 {
			l.Equipment = nil
		}
	}
}

// dropUtilization makes each demand as large as the capacity that it needs.
func (r *Reduction) dropUtilization() {
	in := r.Instance
	for k := range in.Demands {
		in.Demands[k].Bandwidth /= in.Utilization()
	}
	in.MaxUtilization = 0
}

// dropIdleLimits removes those on hops that no loop-free path reaches, and those
// on capacity that all the traffic together does not. No demand takes a link twice.
func (r *Reduction) dropIdleLimits() {
	in, traffic := r.Instance, 0.0
	for _, d := range in.Demands {
		traffic += d.Bandwidth
	}
	for k, hops := range in.MaxHops {
		if hops >= len(in.Nodes)-1 || in.Demands[k].Bandwidth == 0 {
			in.MaxHops[k] = 0
		}
	}
	for i := range in.Links {
		l, largest := &in.Links[i], 0.0
		if l.Modular() {
			for _, module := range l.Equipment.Modules {
				largest = max(largest, module.Capacity)
			}
		}
		if l.MaxCapacity != nil && *l.MaxCapacity >= traffic+largest && (!l.Modular() || *l.MaxCapacity >= l.Owned()) {
			l.MaxCapacity = nil
		}
	}
}
