package page

import "strconv"

// data is what the scripts get. Capacities are in the unit shown.
type data struct {
	Unit           string     `json:"unit"`
	Currency       string     `json:"currency"`
	Protection     string     `json:"protection"`
	Direction      string     `json:"direction"`
	MaxUtilization float64    `json:"maxUtilization"`
	ForDelay       bool       `json:"forDelay"` // capacities are sized for delay
	ByMetrics      bool       `json:"byMetrics"`
	Years          bool       `json:"years"`
	Bands          []float64  `json:"bands"`
	Nodes          []string   `json:"nodes"`
	Links          []link     `json:"links"`
	Outages        []outage   `json:"outages"` // the failures after those of the links
	OwnTraffic     string     `json:"ownTraffic"`
	Demands        []demand   `json:"demands"`    // those that the page has room for
	AllDemands     int        `json:"allDemands"` // how many there are
	Purchases      []purchase `json:"purchases"`
	States         []*state   `json:"states"`
}

type link struct {
	Name   string   `json:"name"`
	Label  string   `json:"label"`
	From   int      `json:"from"`
	To     int      `json:"to"`
	Km     *float64 `json:"km,omitempty"`
	Metric int      `json:"metric,omitempty"` // today's, under IGP routing
}

// outage is the failure of a risk group or a node.
type outage struct {
	Label string  `json:"label"`
	Node  int     `json:"node"` // -1 for a group
	Links []int32 `json:"links"`
}

// demand is its nodes, and its bandwidth today.
type demand [3]float64

type purchase struct {
	Year     int     `json:"year"`
	Link     int     `json:"link"`
	Item     string  `json:"item"`
	Quantity float64 `json:"quantity"`
	Cost     float64 `json:"cost"`
}

// state is the network today or in one year. The first slices are by link.
type state struct {
	Name    string  `json:"name"`
	Year    int     `json:"year"`    // 0 for today
	Traffic float64 `json:"traffic"` // as a multiple of today's

	Existing []float64 `json:"existing"`
	Capacity []float64 `json:"capacity"`
	Load     []float64 `json:"load"`
	Buy      []string  `json:"buy"`
	Spent    []float64 `json:"spent"`

	Peaks []peak `json:"peaks"` // nil without backups or IGP routing

	Needed  map[int]float64 `json:"needed"`  // by the links that are too small; nil if none is
	Routing *routing        `json:"routing"` // nil without demands, and if the check fails
}

// peak is what a link's load is made of.
type peak struct {
	Working float64 `json:"working"`
	Normal  float64 `json:"normal"`
	Worst   float64 `json:"worst"`
	Failure int     `json:"failure"`
}

// routing is the paths of a state, and its failures.
type routing struct {
	Total    float64     `json:"total"` // traffic
	Note     string      `json:"note"`
	Rule     string      `json:"rule"`
	Routes   [][][]int   `json:"routes"`  // for each demand of the page, a route for each part
	Shares   [][]float64 `json:"shares"`  // of those parts; nil unless demands are split
	Backups  [][]int     `json:"backups"` // nil without protection
	Metrics  []int       `json:"metrics"` // in place of all those, under IGP routing; 0 for a link that is not in service
	Failures []outcome   `json:"failures"`
}

// rounded drops the digits that nobody sees, which would double the page's size.
func rounded(v float64) float64 {
	const digits = 10
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it has just been formatted
	return short
}
