package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Membership is a row of a table of risk groups. It names a link, or else the nodes at the ends of some.
type Membership struct{ Place, Group, Link, From, To string }

// Operations returns those of a link, which it gets if it has none.
func (d *Draft) Operations(link int) *network.Operations {
	l := &d.In.Links[link]
	if l.Operations == nil {
		l.Operations = &network.Operations{}
		d.bytes += operationsBytes
	}
	return l.Operations
}

// JoinGroup puts a link into a risk group.
func (d *Draft) JoinGroup(link int, name string) {
	if o := d.Operations(link); !slices.Contains(o.RiskGroups, name) {
		o.RiskGroups = append(o.RiskGroups, strings.Clone(name))
	}
}

// IsNoGroup reports whether a word in a list of risk groups says that there is none.
func IsNoGroup(word string) bool {
	return quantity.IsMissing(word) || slices.Contains(listMarks, word) || slices.Contains([]string{"no", "tbd", "unknown"}, strings.ToLower(word))
}

var (
	// listMarks is what NetworkX writes into GML for an empty list, and before the item of a list of one.
	listMarks = []string{"[]", "()", "_networkx_list_start"}
	// severalGroups matches what may be a list with other separators, as routers print one.
	severalGroups = regexp.MustCompile(`[,|\n]|^\d+([\s/+]+\d+)+$`)
)

// GroupsIn returns the names between the semicolons of a cell.
func (d *Draft) GroupsIn(column, list string) (groups []string) {
	for group := range strings.SplitSeq(text.UnguardCell(list), ";") {
		switch group = strings.TrimSpace(group); {
		case group == "" || slices.Contains(listMarks, group):
		case IsNoGroup(group):
			d.Note(NotGiven, column, group)
		case severalGroups.MatchString(group):
			d.Note(Fate{Noun: "text", Sentence: "read %s as the name of one risk group", Advice: "; semicolons separate several"}, column, group)
			fallthrough
		default:
			groups = append(groups, group)
		}
	}
	return groups
}

// FaultyMetric marks the link of [Draft.MetricFault], whose ends may not be known yet.
const FaultyMetric = -1

// setMetric puts off its error, since only IGP routing needs the metric.
func (d *Draft) setMetric(link int, name string, w quantity.Written) {
	if quantity.IsMissing(w.Text) && w.Fault == nil {
		return
	}
	metric, err := ParseMetric(w)
	if err == nil {
		d.Operations(link).Metric = metric
	} else if d.MetricFault == nil {
		d.Operations(link).Metric = FaultyMetric
		d.MetricFault = fmt.Errorf("%.80s, in %s%v: %w", name, d.About, d.Place, err)
	}
}

// ParseMetric reads a link's metric.
func ParseMetric(w quantity.Written) (int, error) {
	v, unit, err := quantity.Parse(w.Text, w.Decimal)
	if w.Fault != nil || err != nil && strings.Contains(err.Error(), "--decimal") {
		return 0, cmp.Or(w.Fault, err)
	} else if err != nil || unit != "" {
		return 0, fmt.Errorf("the metric %.40q is not a whole number from 1 to %d", w.Text, network.MaxMetric)
	}
	return WholeMetric(v)
}

// WholeMetric returns a number as a link's metric.
func WholeMetric(v float64) (int, error) {
	if v < 1 || v > network.MaxMetric || v != math.Trunc(v) {
		return 0, fmt.Errorf("the metric %s is not a whole number from 1 to %d", quantity.Exact(v), network.MaxMetric)
	}
	return int(v), nil
}

// ParseFailures reads a list such as links,nodes.
func ParseFailures(list string) (kinds network.FailureKinds, err error) {
	for word := range strings.SplitSeq(strings.ReplaceAll(list, ";", ","), ",") {
		kind, known := map[string]network.FailureKinds{"links": 0, "groups": network.FailGroups, "nodes": network.FailNodes}[strings.ToLower(strings.TrimSpace(word))]
		if !known {
			return 0, fmt.Errorf("%.40q is not one of links, groups, nodes", word)
		}
		kinds |= kind
	}
	return kinds, nil
}

// ParseChanges reads how many metrics may change.
func ParseChanges(word string) (int, error) {
	if count, known := map[string]int{"all": limit.Links, "none": 0}[word]; known {
		return count, nil
	}
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 {
		return 0, errors.New("want a whole number of links, or all")
	}
	return count, nil
}
