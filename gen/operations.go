package gen

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// The range of a link's length, in km.
const (
	shortestLink = 50
	longestLink  = 1000
)

var failureKinds = map[string]network.FailureKinds{"links": 0, "groups": network.FailGroups, "nodes": network.FailNodes}

func (o Options) limitsLength() bool { return o.MaxLength != 0 || o.MaxStretch != 0 }

func (o Options) usesOperations() bool {
	return o.Fail != "" || o.limitsLength() || o.MoveCost != 0 || o.Routing == "igp" || o.Metric != "" || o.TuneMetrics != 0
}

func (o Options) validateOperations(problem network.Problem) error {
	igp, single := o.Routing == "igp", routings[o.Routing] == network.SinglePath
	const notWithIGP, needsIGP = "cannot be combined with igp routing", "needs igp routing"
	for _, option := range []struct {
		name     string
		value    any
		given    bool
		least    float64 // of a number
		fits     bool    // the routing
		conflict string
	}{
		{"fail", o.Fail, o.Fail != "", 0, true, ""},
		{"protect", o.Protect, o.Protect == "reroute", 0, igp, needsIGP},
		{"protect", o.Protect, o.Protect == "dedicated" || o.Protect == "shared", 0, !igp, notWithIGP},
		{"max-hops", o.MaxHops, o.MaxHops != 0, 0, !igp, notWithIGP},
		{"max-length", o.MaxLength, o.MaxLength != 0, 0, !igp, notWithIGP},
		{"max-stretch", o.MaxStretch, o.MaxStretch != 0, 1, !igp, notWithIGP},
		{"move-cost", o.MoveCost, o.MoveCost != 0, 0, single, "needs routing on single paths"},
		{"metric", o.Metric, o.Metric != "", 0, igp, needsIGP},
		{"tune-metrics", tuned(o.TuneMetrics), o.TuneMetrics != 0, 0, igp, needsIGP},
	} {
		switch v, isNumber := option.value.(float64); {
		case !option.given:
		case problem != network.VPR:
			return fmt.Errorf("%s is %v, which is for vpr only", option.name, option.value)
		case isNumber && (!(v >= option.least) || math.IsInf(v, 0)):
			return fmt.Errorf("%s is %g, want a finite number of %g or more", option.name, v, option.least)
		case !option.fits:
			return fmt.Errorf("%s is %v, which %s", option.name, option.value, option.conflict)
		}
	}
	for kind := range strings.SplitSeq(o.Fail, ",") {
		if err := oneOf("fail", kind, "links", "groups", "nodes"); err != nil {
			return err
		}
	}
	return oneOf("metric", o.Metric, "km", "hops")
}

// tuned is how a message shows [Options.TuneMetrics].
func tuned(links int) any {
	if links >= math.MaxInt32 {
		return "all"
	}
	return float64(links)
}

// drawPlant gives the links lengths and ducts, and adds links until a design exists.
func drawPlant(in *network.Instance, o Options, r *rng.Rand) {
	for kind := range strings.SplitSeq(o.Fail, ",") {
		in.Failures |= failureKinds[kind]
	}
	at := make([][]int, len(in.Nodes))
	for i := range in.Links {
		l := &in.Links[i]
		l.Operations = &network.Operations{Length: new(math.Round(r.Between(shortestLink, longestLink)))}
		at[l.From], at[l.To] = append(at[l.From], i), append(at[l.To], i)
	}
	for n, links := range at { // about every other node has a duct, in which two of its links leave it
		if in.Failures&network.FailGroups != 0 && len(links) > 2 && (n == 0 || r.Intn(2) == 0) {
			first := r.Intn(len(links))
			for _, i := range [2]int{links[first], links[(first+1+r.Intn(len(links)-1))%len(links)]} {
				in.Links[i].Operations.RiskGroups = append(in.Links[i].RiskGroups(), "duct "+strconv.Itoa(n))
			}
		}
	}
	if o.MaxLength > 0 {
		graph.EachShortest(in, in.Lengths(), func(k int, t *graph.Tree) {
			if t.Dist[in.Demands[k].To] > o.MaxLength {
				joinDirectly(in, k, o.MaxLength)
			}
		})
	}
	if in.Routing != network.IGP {
		addMissingPairs(in)
	}
}

func joinDirectly(in *network.Instance, k int, km float64) int {
	in.Links = append(in.Links, network.Link{From: in.Demands[k].From, To: in.Demands[k].To, Operations: &network.Operations{Length: &km}})
	return len(in.Links) - 1
}

// addMissingPairs gives every demand a shortest route within its hop limit, and under protection a backup that
// shares no failure with it. A link that it adds is as long as the shortest path, so that no distance changes.
func addMissingPairs(in *network.Instance) {
	f, members := newPathFinder(in), map[string][]int{}
	for i := range in.Links {
		for _, group := range in.Links[i].RiskGroups() {
			members[group] = append(members[group], i)
		}
	}
	graph.EachShortest(in, in.Lengths(), func(k int, t *graph.Tree) {
		d, hops := in.Demands[k], cmp.Or(in.HopLimit(k), len(in.Nodes))
		join := func() int { f.addLink(d.From, d.To); return joinDirectly(in, k, t.Dist[d.To]) }
		route := graph.LinksOf(t.Path(nil, d.To))
		if len(route) > hops {
			route = []int{join()}
		}
		f.round++
		for _, i := range route {
			down := []int{i}
			for _, group := range in.Links[i].RiskGroups() {
				down = append(down, members[group]...)
			}
			for _, link := range down {
				f.takenIn[link] = f.round
			}
			for _, n := range [2]int{in.Links[i].From, in.Links[i].To} {
				if in.Failures&network.FailNodes != 0 && n != d.From && n != d.To {
					f.takeNode(n)
				}
			}
		}
		if in.Protection != network.Unprotected && !f.takePath(d.From, d.To, hops) {
			join()
		}
	})
}

// operate sets what follows from the lengths: limits, metrics, and today's routes, which are the shortest.
func operate(in *network.Instance, o Options) {
	if o.MaxLength > 0 {
		in.MaxLengths = slices.Repeat([]float64{o.MaxLength}, len(in.Demands))
	}
	if o.MaxStretch > 0 {
		graph.LimitStretch(in, o.MaxStretch)
	}
	if o.MoveCost > 0 {
		in.CurrentRoutes, in.MoveCosts = make([][]int, len(in.Demands)), slices.Repeat([]float64{o.MoveCost}, len(in.Demands))
		graph.EachShortest(in, in.Lengths(), func(k int, t *graph.Tree) { in.CurrentRoutes[k] = graph.LinksOf(t.Path(nil, in.Demands[k].To)) })
	}
	in.MaxMetricChanges = min(o.TuneMetrics, len(in.Links))
	for i := range in.Links {
		p := in.Links[i].Operations
		if o.Metric == "hops" {
			p.Metric = 1
		} else if in.Routing == network.IGP {
			p.Metric = int(*p.Length)
		}
		if !o.limitsLength() { // a file would not hold it, and must give the same designs
			p.Length = nil
		}
		if p.Length == nil && p.Metric == 0 && p.RiskGroups == nil {
			in.Links[i].Operations = nil
		}
	}
}
