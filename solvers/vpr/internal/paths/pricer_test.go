package paths_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

type unlimited struct{}

func (unlimited) Spend(int) bool    { return true }
func (unlimited) Interrupted() bool { return false }

// question is one demand on a random network, with random prices, many of them zero.
type question struct {
	*problem.Problem
	demand *problem.Demand
	prices paths.Prices
	own    []paths.Surcharge
	every  [][]int // path, whatever the limits
}

func draw(r *rng.Rand) *question {
	const nodes, links = 7, 13
	in := &network.Instance{
		Problem:    network.VPR,
		Direction:  network.Direction(r.Intn(3)),
		Protection: network.Protection(r.Intn(3)),
		Demands:    []network.Demand{{From: 0, To: nodes - 1, Bandwidth: 1}},
		MaxHops:    []int{r.Intn(5)},
	}
	for v := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(v)})
	}
	for range links {
		in.Links = append(in.Links, network.Link{From: r.Intn(nodes), To: r.Intn(nodes), Curve: network.Curve{Slopes: []float64{1}}})
	}
	if in.Validate() != nil {
		return draw(r)
	}
	if r.Intn(3) > 0 {
		in = routetest.Operated(r, in)
	}
	q := &question{Problem: problem.Compile(in)}
	q.prices.Move = 1
	q.demand, q.every = &q.Demands[0], routetest.AllPaths(in, 0)
	q.prices.Backup = make([]float64, 2*links)
	q.prices.Failure = make([][]paths.Toll, len(q.Failures))
	for range 2 * links {
		q.prices.Route = append(q.prices.Route, float64(r.Intn(4)))
		if in.Protection == network.Shared {
			f := r.Intn(len(q.Failures))
			q.prices.Failure[f] = append(q.prices.Failure[f], paths.Toll{Arc: int32(r.Intn(2 * links)), Price: float64(r.Intn(9))})
		}
	}
	if in.Protection == network.Dedicated {
		q.prices.Backup = q.prices.Route
	}
	amounts := []float64{0, 0, 2, math.Inf(1)}
	for range r.Intn(5) {
		q.own = append(q.own, paths.Surcharge{Arc: int32(r.Intn(2 * links)), Route: amounts[r.Intn(4)], Backup: amounts[r.Intn(4)]})
	}
	return q
}

// allPaths lists the demand's loop-free paths within its hop limit.
func (q *question) allPaths(visited, path []int32) (all [][]int32) {
	at := visited[len(visited)-1]
	if at == q.demand.To {
		return [][]int32{slices.Clone(path)}
	}
	for _, a := range q.Out[at] {
		if !slices.Contains(visited, a.To) && (q.demand.Hops == 0 || len(path) < q.demand.Hops) {
			all = append(all, q.allPaths(append(visited, a.To), append(path, a.Link))...)
		}
	}
	return all
}

func hit(failure graph.Failure, links []int) bool {
	return slices.ContainsFunc(links, func(i int) bool { return slices.Contains(failure.Links, int32(i)) })
}

// admissible follows the definition, for paths within the hop limit.
func (q *question) admissible(pair problem.Paths) bool {
	route, backup := graph.LinksOf(pair.Route), graph.LinksOf(pair.Backup)
	return !routetest.Above(routetest.Length(q.Instance, route), q.Instance.LengthLimit(0)) && !slices.ContainsFunc(q.Failures, func(f graph.Failure) bool {
		return hit(f, route) && hit(f, backup) && slices.ContainsFunc(q.every, func(path []int) bool { return !hit(f, path) })
	})
}

// price follows the definition, and is +Inf for paths that are not admissible.
func (q *question) price(pair problem.Paths) (sum float64) {
	in := q.Instance
	alike := in.Protection == network.Dedicated && math.IsInf(in.LengthLimit(0), 1) && q.demand.Current == nil
	if alike && slices.Compare(pair.Route, pair.Backup) > 0 || !q.admissible(pair) {
		return math.Inf(1)
	}
	route := graph.LinksOf(pair.Route)
	if q.Instance.Moves(0, route) {
		sum = q.Instance.MoveCost(0)
	}
	detour := slices.DeleteFunc(slices.Clone(pair.Backup), func(arc int32) bool { return slices.Contains(pair.Route, arc) })
	for _, arc := range detour {
		sum += q.prices.Backup[arc]
	}
	for _, arc := range pair.Route {
		sum += q.prices.Route[arc]
	}
	for f, tolls := range q.prices.Failure {
		for _, toll := range tolls {
			if slices.Contains(detour, toll.Arc) && hit(q.Failures[f], route) && !hit(q.Failures[f], graph.LinksOf(pair.Backup)) {
				sum += toll.Price
			}
		}
	}
	for _, s := range q.own {
		if slices.Contains(pair.Route, s.Arc) {
			sum += s.Route
		}
		if slices.Contains(detour, s.Arc) {
			sum += s.Backup
		}
	}
	return sum
}

func TestFindAgreesWithEnumerationAndIsSafeWithLittleEffort(t *testing.T) {
	r := rng.New(1)
	for trial := range 2000 {
		q := draw(r)
		routes := q.allPaths([]int32{q.demand.From}, nil)
		backups := [][]int32{nil}
		if q.Backups {
			backups = routes
		}
		want := math.Inf(1)
		for _, route := range routes {
			for _, backup := range backups {
				want = min(want, q.price(problem.Paths{Route: route, Backup: backup}))
			}
		}
		finder := paths.NewPricer(q.Problem)
		finder.Reprice(&q.prices, unlimited{})
		finder.Effort = 2
		if least := finder.Find(q.demand, q.own, math.Inf(1)).Least; least > want {
			t.Fatalf("trial %d: with little effort, the least price %g is above %g", trial, least, want)
		}
		finder.Effort = math.MaxInt
		got := finder.Find(q.demand, q.own, math.Inf(1))
		if got.Least != want {
			t.Fatalf("trial %d: least price %g, want %g", trial, got.Least, want)
		}
		listed := func(all [][]int32, path []int32) bool {
			return slices.ContainsFunc(all, func(p []int32) bool { return slices.Equal(p, path) })
		}
		if !math.IsInf(want, 1) && (q.price(got.Paths) != want || !listed(routes, got.Paths.Route) || !listed(backups, got.Paths.Backup)) {
			t.Fatalf("trial %d: paths %v cost %g, want admissible ones at %g", trial, got.Paths, q.price(got.Paths), want)
		}
	}
}
