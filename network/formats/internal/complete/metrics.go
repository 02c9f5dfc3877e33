package complete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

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
