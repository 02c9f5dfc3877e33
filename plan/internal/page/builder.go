package page

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
	"example.com/brownfield/plan/internal/route"
)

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
		ByMetrics:      a.ByMetrics(),
		OwnTraffic:     answer.OwnTraffic,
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
		b.chosen, b.limits = chooseDemands(a.Last().Routing(), states), limitsFor(a.Last().Routing(), len(a.Failures()), states)
		d.describe(a, routed.Instance)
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

// describe adds what a routing problem says of its links.
func (d *data) describe(a *answer.Answer, in *network.Instance) {
	for i, km := range in.Lengths() {
		d.Links[i].Km = new(rounded(km))
	}
	for i, metric := range in.Metrics() {
		if d.ByMetrics {
			d.Links[i].Metric = metric
		}
	}
	for n, f := range a.Failures() {
		if f.Kind == network.FailGroups {
			f.Node = -1
		}
		if f.Kind != 0 {
			d.Outages = append(d.Outages, outage{Label: a.FailureName(n), Node: f.Node, Links: f.Links})
		}
	}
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
	for _, p := range b.Peaks(year) {
		s.Peaks = append(s.Peaks, peak{Working: b.shown(p.Working), Normal: b.shown(p.Normal), Worst: b.shown(p.Worst), Failure: p.Failure})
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
	for i := range s.Load {
		switch {
		case year > 0:
		case s.Peaks != nil && b.SizedForWorst():
			s.Load[i] = s.Peaks[i].Worst
		default:
			s.Load[i] = b.shown(running.Normal(i))
		}
	}
	s.Routing = b.routing(running)
	if year == 0 {
		s.Routing.Note = b.TodayAssumed(func(v float64) string { return amount(v / b.size) })
	}
	s.Routing.Failures, err = b.failures(ctx, running)
	return s, err
}

func (b *builder) routing(s *failure.State) *routing {
	r := &routing{Total: b.shown(s.Traffic), Rule: s.Rule(), Metrics: s.Metrics}
	if b.ByMetrics() {
		return r
	}
	for _, k := range b.chosen {
		var routes [][]int
		var shares []float64
		for _, p := range route.Stated(s.Paths, k) {
			routes, shares = append(routes, p.Links), append(shares, rounded(p.Share))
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
