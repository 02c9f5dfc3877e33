// Package column decides what the columns of a table and the attributes of a
// graph mean: each one's role and unit, and why. The decision is one value, the
// [Layout], by which the rows are then read. docs/spreadsheets.md has the rules.
package column

import (
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
)

// Kind says what a table's rows are. The names below apply to sets of kinds.
type Kind int

// The kinds. Zero is no table.
const (
	Links Kind = 1 << iota
	Edges      // of a graph, whose attributes are the columns
	Flows
	Circuits
	Demands
	Matrix
	Nodes
	Modules
	Groups
	Routes

	routed  = Links | Edges
	AnyLink = routed | Flows | Circuits
	anyList = AnyLink | Demands | Modules
)

// Rank says how strong a column's claim to a role is. The lowest wins.
type Rank int

// The ranks. Those of synonyms lie between Documented and Guess.
const (
	Flag Rank = iota
	Documented
	Plain Rank = 3 // the lowest of ends whose names could hardly be those of nodes
	Drawn Rank = 3 // of the coordinates x and y
	vague Rank = 6 // of ends whose names often mean something else
	Guess Rank = 9
	None  Rank = 10
)

// tie says what becomes of several columns that have the best claim to one role.
type tie int

const (
	refuse   tie = iota
	first        // the role changes no number
	all          // they all count
	together     // so do they, and the synonyms beside the documented name
)

// entry gives the names of a role, as patterns for their keys. The role itself is the documented name.
type entry struct {
	role     string
	in       Kind
	measure  quantity.Measure
	synonyms string // with " > " between their ranks
	guess    string // names that may mean something else, so that taking one gets a warning
	tie      tie
	// Content never gives a role, but it may rule one out.
	needs func(value string) bool // holds for some value; of a status, only the guess needs it
	bars  func(value string) bool // holds for none
}

const (
	peak     = `(peak|avg|average|mean|busyhour|offered|required|requested|total|forecast)?`
	capacity = `(existing|installed|current|total|lit|link|line|port|circuit)*(capacity|cap|bandwidth|bw)(today|now|\d{4})?|(link|line|port|circuit)?(speed|rate|bitrate)`
	stamps   = `(sample|poll|measure(d|ment)|collect(ed|ion)|interval|period|bucket|local|utc)?(time|date|datetime|timestamp|stamp)(utc|local)?|starttime|` +
		`(collected|measured|polled|sampled|recorded)at|` +
		`(t|ts|utc|when|zeit|datum|epoch|bucket|period|interval|(time)?(slot|step)|sample|snapshot|minute|hour|day|week|month|quarter|year|scenario)(id|no|index|start)?`
	statuses = `(if)?(oper(ational)?|admin(istrative)?|link|line|port|interface|circuit|trunk|connection|service|demand|lifecycle|current)(status|state)|lifecycle`
)

// names is the one table of what columns are called, with at most one entry for a role in each kind. The ends of a link, which come in pairs, follow it.
var names = []entry{
	{role: "existing", in: AnyLink, measure: quantity.Rate, synonyms: "(existing|installed)capacity > installed", guess: capacity},
	{role: "existing_cost", in: AnyLink, measure: quantity.Money, synonyms: "existingprice"},
	{role: "new_cost", in: AnyLink, measure: quantity.Money, synonyms: "newprice"},
	{role: "setup_cost", in: routed, measure: quantity.Money},
	{role: "installed_cost", in: routed, measure: quantity.Money},
	{role: "max_capacity", in: AnyLink, measure: quantity.Rate},
	{role: "length", in: AnyLink, measure: quantity.Distance, synonyms: "lengthkm|km|dist|distance"},
	{role: "modules", in: routed},
	{role: "one_module", in: routed},
	{role: "risk_groups", in: routed, synonyms: `(srlg|riskgroup|sharedrisk(link)?group)s?(ids?|\d*)`, tie: together},
	{role: "metric", in: routed, measure: quantity.Count, synonyms: "(igp|ospf|isis)(metric|cost|weight)|linkmetric"},
	{role: "network_failures", in: routed},
	{role: "network_max_metric_changes", in: routed},
	{role: "network_direction", in: routed},
	{role: "network_protection", in: routed},
	{role: "network_routing", in: routed},
	{role: "network_max_utilization", in: routed},
	{role: "flow", in: Flows, measure: quantity.Rate},
	{role: "traffic", in: Circuits, measure: quantity.Erlangs, synonyms: "erlangs"},
	{role: "max_blocking", in: Circuits, measure: quantity.Share},
	{role: "overflow", in: Circuits},
	{role: "name", in: AnyLink &^ Edges, synonyms: "link > id > linkname > linkid > circuit > circuitid", tie: first},
	{role: "name", in: Edges, tie: first},

	{role: "bandwidth", in: Demands, measure: quantity.Rate, synonyms: peak + `(bandwidth|demand|traffic)(peak|avg|volume|value|rate|\d{4})?`,
		guess: "bw|volume|rate|bitrate|throughput|load|flow|value|amount|size|weight"},
	{role: "id", in: Demands, tie: first},
	{role: "max_hops", in: Demands, synonyms: "hoplimit"},
	{role: "max_length", in: Demands, measure: quantity.Distance, synonyms: "maxdistance|maxkm|lengthlimit"},
	{role: "move_cost", in: Demands, measure: quantity.Money},
	{role: "current_route", in: Demands},
	{role: "links", in: Demands | Routes, synonyms: "currentlinks"},
	{role: "name", in: Demands, synonyms: "(demand|service)(name|id)|service|(traffic|service)?class|cos|qos|customer|application|vlan|vpn", tie: together},
	{role: "time", in: Demands, synonyms: stamps, guess: "(time|date).*|.*(time|date|stamp|utc|bucket)", tie: together, bars: latency.MatchString},
	{role: "time", in: Links | Flows, synonyms: "timestamp|datetime|snapshot", tie: first, needs: isMoment}, // a date may say when a link was built

	{role: "longitude", in: Nodes, measure: quantity.Distance, synonyms: "lon|long|lng > x"},
	{role: "latitude", in: Nodes, measure: quantity.Distance, synonyms: "lat > y"},
	{role: "name", in: Nodes, synonyms: "node > label > site > (node|site)?(id|code|name)|city|pop|location", guess: ".*", tie: first},

	{role: "capacity", in: Modules, measure: quantity.Rate, synonyms: "modulecapacity > size|rate|speed|bandwidth"},
	{role: "cost", in: Modules, measure: quantity.Money, synonyms: "price|fixedcost|modulecost"},
	{role: "cost_per_km", in: Modules, measure: quantity.Money, synonyms: "(cost|price|modulecost)(per)?km"},
	{role: "name", in: Modules, synonyms: "module > type > id", tie: first},

	{role: "group", in: Groups, synonyms: "(srlg|riskgroup|sharedrisk(link)?group|group)s?(id|name)? > duct|conduit|cable"},
	{role: "link", in: Groups, synonyms: "link(name|id)|circuit(id)?"},

	{role: "route", in: Routes, synonyms: "currentroute > path"},
	{role: "year", in: Routes},
	{role: "paths", in: Routes},

	{role: "status", in: anyList, synonyms: statuses, guess: "state", tie: all, needs: isStatus},
	{role: "enabled", in: anyList, synonyms: "(is)?(active|enabled|inservice|inuse|live|up|operational)", tie: all, bars: isCount},
	{role: "disabled", in: anyList, synonyms: "(is)?(inactive|disabled|decommissioned|retired|deleted|down|outofservice)", tie: all, bars: isCount},
	{role: "unit", in: anyList, synonyms: unitName, tie: together},
}

// ends are the names of a link's two nodes. A pair whose other words differ, as in "A End" and "Termination Z", ranks one lower.
var ends = []endNames{
	{Documented, "from", "to", alone},
	{2, "source", "target", alone},
	{Plain, "from|source|src|origin", "to|target|dst|destination", alone},
	{4, "from|source|src|origin|origine|origen|orig|originating|ingress|von|quelle", "to|target|tgt|dst|dest|destination|destino|terminating|egress|sink|nach|ziel", either},
	{4, "a", "z", either},
	{4, "local|near", "remote|far|peer|neighbou?r", either},
	{4, "a", "b", beside},
	{4, "1", "2", beside},
	{4, "start|begin", "end", beside},
	{4, "head", "tail", beside},
	{vague, "start|begin", "end", alone},
	{vague, "u", "v", either},
	{vague, "i", "j", either},
}

// placeWords may stand around the word that tells one end from the other.
const placeWords = `((?:node|site|end|side|termination|point|city|name|id|device|router|location|pop|switch|host|loc|vertex|station|office|code|system|hop)*)`

// patterns holds each entry's names by rank.
var patterns = func() (compiled [][None]*regexp.Regexp) {
	for _, e := range names {
		var byRank [None]*regexp.Regexp
		for i, words := range append([]string{Key(e.role)}, strings.Split(e.synonyms, " > ")...) {
			byRank[Documented+Rank(i)] = whole(words)
		}
		byRank[Guess] = whole(e.guess)
		compiled = append(compiled, byRank)
	}
	return compiled
}()

func whole(pattern string) *regexp.Regexp {
	if pattern == "" {
		return nil
	}
	return regexp.MustCompile("^(?:" + pattern + ")$")
}

var (
	capacityWord = regexp.MustCompile(`[ck]apa[cszt]i|bandw|bandbre|(^|if|high|access)speed|velocid|^débit|容量|带宽|帯域`)
	siteWord     = regexp.MustCompile(`site|node|city|pop|location`)
	otherRate    = regexp.MustCompile(`traffic|demand|load|flow|util|used|spare|free|max|plan|new|target|future|requir|module|unit|^linkspeed`)

	latency = whole(`[\d.,]+\s*[mµun]s`)
	epoch   = whole(`[12]\d{9}(\d{3})?`)
	stamp   = regexp.MustCompile(`^((19|20)\d\d$|\d{4}(-\d\d(\D|$)|[./]\d\d?[./])|\d{1,2}:\d\d|\d{1,2}[./]\d{1,2}[./]\d{2,4})`)
)

// IsStamp reports whether a text starts as a date or a time does.
func IsStamp(text string) bool { return stamp.MatchString(text) }

func isMoment(value string) bool { return IsStamp(value) || epoch.MatchString(value) }

// HasClock reports whether a time stamp is finer than a day, as those of samples are.
func HasClock(stamp string) bool { return strings.Contains(stamp, ":") || epoch.MatchString(stamp) }

// areMoments does not count a year, which is also a number.
func areMoments(values []string) bool {
	return every(values, func(value string) bool { return isMoment(value) && (len(value) > len("2030") || HasClock(value)) })
}

func every(values []string, test func(string) bool) bool {
	return len(values) > 0 && !slices.ContainsFunc(values, func(value string) bool { return !test(value) })
}
