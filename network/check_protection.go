package network

import (
	"fmt"
	"slices"
)

// outages lists an instance's failures. The first are the links themselves.
type outages struct {
	in    *Instance
	links [][]int  // by failure: what goes down
	of    [][]int  // by link: the failures that take it
	names []string // of the failures after the links

	out, into [][]step
	parts     map[[2]int][]int32 // by failure and, if links are directed, by source
}

func newOutages(in *Instance) *outages {
	o := &outages{in: in, of: make([][]int, len(in.Links)), parts: map[[2]int][]int32{}}
	for i := range in.Links {
		o.links, o.of[i] = append(o.links, []int{i}), []int{i}
	}
	number := map[string]int{}
	join := func(link int, kind, name string) {
		name = fmt.Sprintf("%s %q", kind, name)
		if _, known := number[name]; !known {
			number[name] = len(o.links)
			o.links, o.names = append(o.links, nil), append(o.names, name)
		}
		if f := number[name]; !slices.Contains(o.of[link], f) {
			o.links[f], o.of[link] = append(o.links[f], link), append(o.of[link], f)
		}
	}
	for i := range in.Links {
		l := &in.Links[i]
		if in.Failures&FailGroups != 0 {
			for _, group := range l.RiskGroups() {
				join(i, "risk group", group)
			}
		}
		if in.Failures&FailNodes != 0 {
			join(i, "node", in.Nodes[l.From].Name)
			join(i, "node", in.Nodes[l.To].Name)
		}
	}
	return o
}

// cutsOff reports whether a failure leaves a demand no path.
func (o *outages) cutsOff(failure int, d Demand) bool {
	if o.out == nil {
		o.out, o.into = o.in.steps()
	}
	open := func(s step) bool { return !slices.Contains(o.of[s.link], failure) }
	if !slices.ContainsFunc(o.out[d.From], open) || !slices.ContainsFunc(o.into[d.To], open) {
		return true
	}
	key := [2]int{failure, 0}
	if o.in.Direction == Directed {
		key[1] = d.From
	}
	if o.parts[key] == nil {
		o.parts[key] = make([]int32, len(o.in.Nodes))
	}
	part := o.parts[key]
	if part[d.From] == 0 {
		part[d.From] = int32(d.From) + 1
		for reached := []int{d.From}; len(reached) > 0; reached = reached[1:] {
			for _, s := range o.out[reached[0]] {
				if part[s.node] == 0 && open(s) {
					part[s.node], reached = part[d.From], append(reached, s.node)
				}
			}
		}
	}
	return part[d.To] != part[d.From]
}

func (w *walker) carryProtected(s *Solution) error {
	in := w.in
	if len(s.Backups) != len(in.Demands) {
		return fmt.Errorf("%d backups for %d demands: %v protection needs one for each", len(s.Backups), len(in.Demands), in.Protection)
	}
	if err := w.carryRoutes(s); err != nil {
		return err
	}
	unavoidable, failures := in.Unavoidable(), newOutages(in)
	detours := make([][]int32, len(in.Demands))
	movedBy := make([][]int32, len(failures.links)) // for each failure, the demands that it moves
	hitsRoute, hitsBackup := make([]int, len(failures.links)), make([]int, len(failures.links))
	known := newStretches(len(w.load), len(in.Demands))
	var detour []int32
	for k, d := range in.Demands {
		if err := w.walk(k, "backup", s.Backups[k]); err != nil {
			return err
		}
		if d.Bandwidth == 0 {
			continue
		}
		for _, i := range s.Backups[k] {
			for _, f := range failures.of[i] {
				hitsBackup[f] = k + 1
			}
		}
		for _, i := range s.Routes[k] {
			for _, f := range failures.of[i] {
				switch {
				case hitsRoute[f] == k+1:
				case hitsBackup[f] != k+1:
					if in.Protection == Shared {
						movedBy[f] = append(movedBy[f], int32(k))
					}
				case f == i && !slices.Contains(unavoidable[k], i):
					return fmt.Errorf("%s: its route and its backup share %s, which a path could avoid", in.describeDemand(k), in.describeLink(i))
				case f != i && !failures.cutsOff(f, d):
					return fmt.Errorf("%s: the failure of %s hits both its route and its backup, though a path could avoid it",
						in.describeDemand(k), failures.names[f-len(in.Links)])
				}
				hitsRoute[f] = k + 1
			}
		}
		detour = detour[:0]
		for step, i := range s.Backups[k] {
			if hitsRoute[i] != k+1 {
				detour = append(detour, w.path[step])
			}
		}
		if in.Protection == Shared {
			detours[k] = slices.Clone(known.shorten(detour))
		} else {
			carry(w.load, detour, d.Bandwidth)
		}
	}
	w.addSpare(movedBy, detours, known)
	return nil
}

// addSpare tries each failure in turn, and adds to every lane the most that one moves onto it.
func (w *walker) addSpare(movedBy, detours [][]int32, known *stretches) {
	spare, moved := make([]float64, len(w.load)), make([]float64, len(known.list))
	for _, demands := range movedBy {
		if len(demands) == 0 {
			continue
		}
		for _, k := range demands {
			carry(moved, detours[k], w.in.Demands[k].Bandwidth)
		}
		for lane, traffic := range known.spread(moved) {
			spare[lane] = max(spare[lane], traffic)
		}
		clear(moved)
	}
	for lane := range spare {
		w.load[lane] += spare[lane]
	}
}
