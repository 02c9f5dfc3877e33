package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/quantity"
)

// statusKind says how a field tells whether its record is in service.
type statusKind int

const (
	noStatus      statusKind = iota
	statusWord               // active, decommissioned, …
	trueIfLive               // as a column named enabled
	trueIfRetired            // as a column named disabled
)

var (
	statusKey  = regexp.MustCompile(`status$|^(oper(ational)?|admin|link|circuit|service|lifecycle)?state$|^lifecycle$`)
	liveKey    = regexp.MustCompile(`^(is)?(active|enabled|inservice|inuse|live|up|operational)$`)
	retiredKey = regexp.MustCompile(`^(is)?(inactive|disabled|decommissioned|retired|deleted|down|outofservice)$`)

	retiredWord = regexp.MustCompile(`^(decom.*|deprovision.*|deactivated|inactive|disabled|disconnected|dismantled|` +
		`(admin(istratively)?|oper|lowerlayer)?down|shut(down)?|off(line)?|outof(service|use|order)|oos|not(inservice|inuse|active)|` +
		`retired|ceased|cancell?ed|terminated|removed|deleted|closed|dead|failed|abandoned|obsolete|expired|suspended|false|no)$`)
	liveWord = regexp.MustCompile(`^(active|enabled|in(service|use|production|operation)|live|up|on(line)?|ok|operational|` +
		`connected|current|existing|installed|production|provisioned|working|true|yes)$`)
)

func statusKindOf(key string) statusKind {
	switch {
	case statusKey.MatchString(key):
		return statusWord
	case liveKey.MatchString(key):
		return trueIfLive
	case retiredKey.MatchString(key):
		return trueIfRetired
	}
	return noStatus
}

func truth(word string) (value, known bool) {
	switch strings.ToLower(word) {
	case "true", "yes", "y", "1", "1.0":
		return true, true
	case "false", "no", "n", "0", "0.0":
		return false, true
	}
	return false, false
}

// statusTally counts the records by what their status led to.
type statusTally struct {
	verdicts map[statusValue]verdict
	dropped  statusCount
	doubtful statusCount
}

type statusValue struct{ field, text string }

type verdict int

const (
	live verdict = iota
	retired
	doubtful // such as planned: the record is kept, with a warning
)

type statusCount struct {
	records  int
	examples []string
}

func (c *statusCount) add(a *Attribute) {
	const listed = 5 // examples fit into a warning
	c.records++
	if len(c.examples) == listed {
		return
	}
	if example := fmt.Sprintf("%.40s %.40q", a.Name, a.Text); !slices.Contains(c.examples, example) {
		c.examples = append(c.examples, example)
	}
}

// InService reports whether a record's status lets it count.
func (d *Draft) InService(r *Record) bool {
	var doubt *Attribute
	for i := range r.Attributes {
		a := &r.Attributes[i]
		if a.status == noStatus || a.Text == "" {
			continue
		}
		switch d.verdictOn(a) {
		case retired:
			d.statuses.dropped.add(a)
			return false
		case doubtful:
			doubt = a
		}
	}
	if doubt != nil {
		d.statuses.doubtful.add(doubt)
	}
	return true
}

func (d *Draft) verdictOn(a *Attribute) verdict {
	const remembered = 1000 // far more statuses than any inventory has
	value := statusValue{a.Name, a.Text}
	v, seen := d.statuses.verdicts[value]
	if seen {
		return v
	}
	v = judge(a, d.Settings.Statuses)
	if d.statuses.verdicts == nil {
		d.statuses.verdicts = map[statusValue]verdict{}
	}
	if len(d.statuses.verdicts) < remembered {
		d.statuses.verdicts[value] = v
	}
	return v
}

// judge goes by the statuses that the option lists, if it lists any.
func judge(a *Attribute, wanted []string) verdict {
	word := Key(a.Text)
	isTrue, isBoolean := truth(a.Text)
	switch {
	case slices.Contains(wanted, "all") || slices.Contains(wanted, word):
		return live
	case a.status != statusWord && isBoolean && isTrue == (a.status == trueIfLive):
		return live
	case a.status != statusWord && isBoolean, a.status == statusWord && (len(wanted) > 0 || retiredWord.MatchString(word)):
		return retired
	case liveWord.MatchString(word), a.status != statusWord && quantity.IsNumber(a.Text) && a.status == trueIfLive:
		return live
	}
	return doubtful
}

// ReportStatuses warns of the records that their status left out or left in doubt.
func (d *Draft) ReportStatuses(noun string) {
	if c := d.statuses.dropped; c.records > 0 {
		d.Warn("left out %s as not in service (%s); --status all keeps every one", text.Count(c.records, noun), strings.Join(c.examples, ", "))
	}
	if c := d.statuses.doubtful; c.records > 0 {
		d.Warn("counted %s as in service (%s); --status LIST names the statuses that count", text.Count(c.records, noun), strings.Join(c.examples, ", "))
	}
	d.statuses = statusTally{}
}
