package complete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

// addGroups adds the risk groups of another file or sheet to those that the links name themselves.
func (c *completer) addGroups() error {
	where := ""
	if path := c.Settings.RiskGroups; path != "" {
		other, err := c.open(c.Draft, path, draft.ForGroups)
		if where = "risk groups in " + path + ": "; err != nil {
			return fmt.Errorf("%s%w", where, err)
		}
		c.Groups = other.Groups
	}
	if len(c.Groups) == 0 {
		return nil
	}
	var names []string
	byName, between := map[string][]int{}, c.linksBetween()
	for i := range c.In.Links {
		names = append(names, c.In.LinkName(i))
		byName[names[i]] = append(byName[names[i]], i)
	}
	for _, m := range c.Groups {
		links, err := byName[m.Link], error(nil)
		switch {
		case m.Link == "":
			links, err = c.joining(between, m.From, m.To)
		case len(links) == 0:
			err = fmt.Errorf("unknown link %.80q%s", m.Link, text.Suggest(m.Link, names))
		case len(links) > 1:
			err = fmt.Errorf("%d links are called %.80q: give each its own name, or the group the columns from,to", len(links), m.Link)
		}
		if err != nil {
			return fmt.Errorf("%s%s: group %.80q: %w", where, m.Place, m.Group, err)
		}
		for _, i := range links {
			c.JoinGroup(i, m.Group)
		}
	}
	return nil
}

// joining returns all links between two nodes, in either direction.
func (c *completer) joining(between map[[2]int][]int, from, to string) ([]int, error) {
	ends, err := c.nodesCalled([]string{from, to})
	if err != nil {
		return nil, err
	}
	links := slices.Concat(between[[2]int(ends)], between[[2]int{ends[1], ends[0]}])
	if len(links) == 0 {
		return nil, fmt.Errorf("no link joins %.80q and %.80q", from, to)
	}
	return links, nil
}

// addMetrics gives every link its metric under IGP routing, and otherwise drops those of a table or a graph.
func (c *completer) addMetrics() error {
	in, src := c.In, c.Settings.Metric
	has := func(l network.Link) bool { return l.Operations != nil && l.Operations.Metric != 0 }
	given := slices.ContainsFunc(in.Links, has)
	switch {
	case in.Routing != network.IGP && src.Given:
		return errors.New("--metric is for --routing igp")
	case in.Routing != network.IGP && !given:
		return nil
	case in.Routing != network.IGP:
		c.Warn("the links' metrics are not used: --routing igp sends traffic along the shortest paths by them")
		for i := 0; i < len(in.Links) && !c.Native; i++ {
			if o := in.Links[i].Operations; o != nil && (!c.KeepsMetrics || c.MetricFault != nil) {
				o.Metric = 0
			}
		}
		return nil
	case c.Links != nil && c.Links.NoMetrics != nil:
		return c.Links.NoMetrics
	case c.MetricFault != nil:
		i := slices.IndexFunc(in.Links, func(l network.Link) bool { return has(l) && l.Operations.Metric == draft.FaultyMetric })
		return fmt.Errorf("%s: %w", c.link(max(0, i)), c.MetricFault)
	}
	var lacking []int
	for i := range in.Links {
		o := c.Operations(i)
		switch src.Value {
		case "hops":
			o.Metric = 1
		case "km":
			o.Metric = 0
			if km := c.length(i); km >= network.MaxMetric+0.5 {
				return fmt.Errorf("--metric km: %s has %.6g km, but a metric is at most %d", c.link(i), km, network.MaxMetric)
			} else if !math.IsNaN(km) {
				o.Metric = max(1, int(math.Round(km)))
			}
		}
		if src.Attribute != "" && c.Links == nil && src.Attribute != "metric" {
			o.Metric = 0
		}
		if o.Metric == 0 {
			o.Metric, _ = draft.ParseMetric(quantity.Given(cmp.Or(src.Fallback, "1"))) // the option has been checked
			lacking = append(lacking, i)
		}
	}
	switch {
	case len(lacking) == 0 || src.Fallback != "":
	case src.Value == "km":
		return fmt.Errorf("--metric km: %s: add --nodes FILE, or give such links a metric with --metric km:FALLBACK", noLength+c.describe(lacking))
	case src.Given:
		return fmt.Errorf("--metric: the attribute is missing on %s%s: give such links a metric with --metric ATTRIBUTE:FALLBACK", c.describe(lacking), c.knownFields())
	case given:
		c.Warn("the metric is taken to be 1 where it is not given: on %s", c.describe(lacking))
	default:
		c.Warn("no metrics are given, so traffic takes the fewest hops; --metric ATTRIBUTE, --metric km or --metric hops settles it%s", c.knownFields())
	}
	return nil
}

// addLengths gives the links their lengths if all have one. Only a limit insists on that, and says what is assumed.
func (c *completer) addLengths() error {
	in, s := c.In, c.Settings
	if in.Problem != network.VPR {
		return nil
	} else if s.MaxLength != nil {
		in.MaxLengths = slices.Repeat([]float64{*s.MaxLength}, len(in.Demands))
	}
	needed := s.MaxStretch > 0 || in.Features()&network.FeatureLengthLimits != 0
	if needed && c.Links != nil && c.Links.NoLengths != nil {
		return c.Links.NoLengths
	}
	measure := c.length
	if !needed {
		if measure = c.distance; c.LengthFault != nil || c.Links != nil && c.Links.NoLengths != nil || !c.RoomForLengths() {
			return nil
		}
	}
	var lengths []float64
	var lacking []int
	for i := range in.Links {
		km := measure(i)
		if !needed && !(km == 0 || km >= 1e-50 && km <= 1e50) {
			return nil
		} else if math.IsNaN(km) {
			lacking = append(lacking, i)
		}
		lengths = append(lengths, km)
	}
	if len(lacking) > 0 {
		return fmt.Errorf("routes are limited in length, but there is %s: add a column length, or --nodes FILE", noLength+c.describe(lacking))
	}
	for i := range lengths {
		c.Operations(i).Length = &lengths[i]
		c.AssumesDegrees = c.AssumesDegrees || c.Coordinates == draft.Unstated && math.IsNaN(c.Terms.Get(draft.Length, i))
	}
	if s.MaxStretch > 0 {
		graph.LimitStretch(in, s.MaxStretch)
	}
	return nil
}

// warnOfFailures says where the failures that are asked for and those that are given do not meet.
func (c *completer) warnOfFailures() {
	in, first := c.In, map[string]string{}
	for i := range in.Links {
		for _, name := range in.Links[i].RiskGroups() {
			key := strings.ToLower(strings.Join(strings.Fields(name), ""))
			if first[key] = cmp.Or(first[key], name); first[key] != name && in.Failures&network.FailGroups != 0 {
				c.Warn("%.80q and %.80q look alike, but were read as two risk groups", first[key], name)
			}
		}
	}
	switch asked := in.Failures&network.FailGroups != 0; {
	case len(first) > 0 && !asked:
		c.Warn("the links are in %s, but the design need not survive their failures; --fail groups asks for that, with --protect", text.Count(len(first), "risk group"))
	case len(first) == 0 && asked:
		c.Warn("failures of groups are asked for, but no link is in one: add a column risk_groups, or --risk-groups FILE")
	}
	if in.Failures != 0 && in.Protection == network.Unprotected {
		c.Warn("the design need not survive any failure, since it has no protection: add --protect")
	}
}
