package page

import (
	"context"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
)

// data is what the scripts get. Capacities are in the unit shown.
type data struct {
	Unit           string     `json:"unit"`
	Currency       string     `json:"currency"`
	Protection     string     `json:"protection"`
	Direction      string     `json:"direction"`
	MaxUtilization float64    `json:"maxUtilization"`
	ForDelay       bool       `json:"forDelay"` // capacities are sized for delay
	Years          bool       `json:"years"`
	Bands          []float64  `json:"bands"`
	Nodes          []string   `json:"nodes"`
	Links          []link     `json:"links"`
	Demands        []demand   `json:"demands"`    // those that the page has room for
	AllDemands     int        `json:"allDemands"` // how many there are
	Purchases      []purchase `json:"purchases"`
	States         []*state   `json:"states"`
}

type link struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	From  int    `json:"from"`
	To    int    `json:"to"`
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

	Peaks []peak `json:"peaks"` // nil without backups

	Needed  map[int]float64 `json:"needed"`  // by the links that are too small; nil if none is
	Routing *routing        `json:"routing"` // nil without demands, and if the check fails
}

// peak is what a link's load is made of.
type peak struct {
	Working float64 `json:"working"`
	Normal  float64 `json:"normal"`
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
	Failures []outcome   `json:"failures"`
}

// rounded drops the digits that nobody sees, which would double the page's size.
func rounded(v float64) float64 {
	const digits = 10
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it has just been formatted
	return short
}

// builder makes the data.
type builder struct {
	*answer.Answer
	size   float64 // of the unit shown
	chosen []int   // the demands of the page
	limits limits
}

func newData(ctx context.Context, a *answer.Answer) (*data, error) {
	in := a.First()
	unit, size := a.Scale()
	b := &builder{Answer: a, size: size}
	d := &data{
		Unit:           unit,
		Currency:       a.Currency,
		Protection:     in.Protection.String(),
		Direction:      in.Direction.String(),
		MaxUtilization: in.Utilization(),
		ForDelay:       in.Problem == network.CA,
		Years:          a.Terms != nil,
		Bands:          bands,
		Purchases:      b.purchases(unit),
	}
	for _, node := range in.Nodes {
		d.Nodes = append(d.Nodes, node.Name)
	}
	for i, l := range in.Links {
		d.Links = append(d.Links, link{Name: in.LinkName(i), Label: design.Ends(in, i), From: l.From, To: l.To})
	}
	first := 1
	if routed := a.Years[0].Routing(); routed != nil && a.Fault == "" {
		if a.ExistsToday() {
			first = 0
		}
		states := len(a.Years) + 1 - first
		b.chosen, b.limits = chooseDemands(a.Last().Routing(), states), limitsFor(a.Last().Routing(), states)
		d.AllDemands = len(routed.Instance.Demands)
		for _, k := range b.chosen {
			wanted := routed.Instance.Demands[k]
			d.Demands = append(d.Demands, demand{float64(wanted.From), float64(wanted.To), b.shown(wanted.Bandwidth / a.Growth)})
		}
	}
	for year := first; year <= len(a.Years); year++ {
		s, err := b.state(ctx, year)
		if err != nil {
			return nil, err
		}
		d.States = append(d.States, s)
	}
	return d, nil
}

func (b *builder) shown(capacity float64) float64 { return rounded(capacity / b.size) }

func (b *builder) purchases(unit string) (all []purchase) {
	for year, d := range b.Years {
		for _, p := range d.AllPurchases() {
			name, quantity := answer.Item(p, unit, b.size)
			all = append(all, purchase{Year: year + 1, Link: p.Link, Item: name, Quantity: rounded(quantity), Cost: rounded(p.Cost)})
		}
	}
	return all
}

// state returns a year from 1, or today for 0.
func (b *builder) state(ctx context.Context, year int) (*state, error) {
	d := b.Years[max(year-1, 0)]
	s := &state{Name: b.StateName(year), Year: year, Traffic: 1}
	if year > 0 {
		s.Traffic = b.Traffic(year - 1)
	}
	for i := range d.Instance.Links {
		owned := d.Instance.Links[i].Owned()
		capacity, bought := owned, []design.Purchase(nil)
		if year > 0 {
			capacity, bought = d.Capacity(i), d.Purchases(i)
		}
		s.Existing = append(s.Existing, b.shown(owned))
		s.Capacity = append(s.Capacity, b.shown(capacity))
		s.Load = append(s.Load, b.shown(d.Load(i)))
		s.Buy = append(s.Buy, answer.Shopping(bought, b.size, amount))
		s.Spent = append(s.Spent, rounded(design.Price(bought)))
	}
	if year > 0 {
		for _, p := range answer.Peaks(d) {
			s.Peaks = append(s.Peaks, peak{Working: b.shown(p.Working), Normal: b.shown(p.Normal), Failure: p.Failure})
		}
	}
	if b.Fault != "" && d == b.Last() {
		s.Needed = map[int]float64{}
		for _, i := range shortLinks(d) {
			s.Needed[i] = b.shown(needs(d, i))
		}
	}
	if d.Routing() == nil || b.Fault != "" {
		return s, nil
	}
	running, err := b.State(year)
	if err != nil {
		return nil, err
	}
	for i, load := range running.Loads {
		s.Load[i] = b.shown(load)
	}
	s.Routing = b.routing(running)
	if year == 0 {
		s.Routing.Note = b.TodayAssumed(func(v float64) string { return amount(v / b.size) })
	}
	s.Routing.Failures, err = b.failures(ctx, running)
	return s, err
}

func (b *builder) routing(s *failure.State) *routing {
	r := &routing{Total: b.shown(s.Traffic), Rule: s.Rule()}
	for _, k := range b.chosen {
		var routes [][]int
		var shares []float64
		total := 0.0
		for _, f := range s.Flows(k) {
			total += f.Bandwidth
		}
		for _, f := range s.Flows(k) {
			if f.Bandwidth > 0 && len(f.Route) > 0 {
				routes, shares = append(routes, f.Route), append(shares, rounded(f.Bandwidth/total))
			}
		}
		r.Routes = append(r.Routes, routes)
		if b.First().Routing == network.Split {
			r.Shares = append(r.Shares, shares)
		}
		if s.Protected() {
			r.Backups = append(r.Backups, s.Paths.Backups[k])
		}
	}
	return r
}
