package answer

import (
	"fmt"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
)

// Peaks takes each link's load apart. It returns nil for a design without backups, which has only one load.
func Peaks(d *design.Checked) []failure.Peak {
	if d.Instance.Protection == network.Unprotected {
		return nil
	}
	return failure.Of(d).Peaks()
}

// loadHeader heads the columns of [loadCells]. Under 1+1 no failure changes a load.
func (a *Answer) loadHeader() []string {
	switch a.First().Protection {
	case network.Dedicated:
		return []string{"working load", "with backups", "utilization"}
	case network.Shared:
		return []string{"normal load", "worst load", "worst utilization", "worst failure"}
	}
	return []string{"load", "utilization"}
}

// loadCells returns a function that gives a link's loads, in a unit of the given size.
func loadCells(d *design.Checked, peaks []failure.Peak, size float64) func(link int) []any {
	return func(i int) []any {
		load, utilization := d.Load(i)/size, Share(d.Utilization(i))
		switch d.Instance.Protection {
		case network.Dedicated:
			return []any{peaks[i].Working / size, load, utilization}
		case network.Shared:
			return []any{peaks[i].Normal / size, load, utilization, linkOrNone(d.Instance, peaks[i].Failure)}
		}
		return []any{load, utilization}
	}
}

func linkOrNone(in *network.Instance, link int) string {
	if link < 0 {
		return "none"
	}
	return design.Ends(in, link)
}

func utilizationLine(d *design.Checked, peaks []failure.Peak) string {
	var load, capacity float64
	fullest := 0
	for i := range d.Instance.Links {
		capacity += d.Capacity(i)
		if peaks == nil {
			load += d.Load(i)
		} else {
			load += peaks[i].Normal
		}
		if d.Utilization(i) > d.Utilization(fullest) {
			fullest = i
		}
	}
	if capacity == 0 {
		return ""
	}
	normally := map[network.Protection]string{network.Dedicated: " with the backups", network.Shared: " normally"}[d.Instance.Protection]
	where := design.Ends(d.Instance, fullest)
	if peaks != nil && peaks[fullest].Failure >= 0 {
		where += ", when " + design.Ends(d.Instance, peaks[fullest].Failure) + " fails"
	}
	return line("utilization", "%s of all capacity%s, and at most %s, on %s", wholePercent(load/capacity), normally, wholePercent(d.Utilization(fullest)), where)
}

// exposure says which failures protection does not cover, or is empty if it covers all or there is none.
func exposure(in *network.Instance) string {
	if in.Protection == network.Unprotected {
		return ""
	}
	exposed := map[int]bool{}
	for _, links := range in.Unavoidable() {
		for _, i := range links {
			exposed[i] = true
		}
	}
	if len(exposed) == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %s, which some demands cannot avoid: a failure there loses their traffic", len(exposed), text.Count(len(in.Links), "link"))
}
