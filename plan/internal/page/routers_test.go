package page_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

// lattice is a grid of three by three routers, with a parallel link and a duct, and traffic between all.
func lattice() *network.Instance {
	in := &network.Instance{Problem: network.VPR, Routing: network.IGP, Protection: network.Reroute, Failures: network.FailGroups | network.FailNodes}
	join := func(from, to int) {
		equipment := &network.Equipment{Modules: []network.Module{{Capacity: 100, Cost: 10}}, Installed: 100}
		in.Links = append(in.Links, network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{0}}, Equipment: equipment, Operations: &network.Operations{Metric: 1}})
	}
	for n := range 9 {
		in.Nodes = append(in.Nodes, network.Node{Name: string(rune('A' + n)), Position: &network.Point{X: float64(n % 3), Y: float64(n / 3)}})
		if n%3 < 2 {
			join(n, n+1)
		}
		if n < 6 {
			join(n, n+3)
		}
		for to := range n {
			in.Demands = append(in.Demands, network.Demand{From: to, To: n, Bandwidth: float64(n + 2*to)})
		}
	}
	join(7, 8)
	in.Links[3].Operations.Metric = 2
	in.Links[0].Operations.RiskGroups, in.Links[7].Operations.RiskGroups = []string{hostile}, []string{hostile}
	return in
}

// checkRouters adds up the paths that the page lists for all demands, before and after each failure, and compares that with the checker's loads.
func (b browser) checkRouters(t *testing.T) {
	in := lattice()
	b.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate("file://"+save(t, testkit.Must(plan.Solve(t.Context(), &formats.Input{Instance: in}, plan.Options{}))(t))))
	for cut, f := range append(graph.Failures(in, in.Failures), graph.Failure{}) {
		left, links, number := in.Clone(), []int{}, fmt.Sprint(cut)
		if left.Links, left.Protection = nil, network.Unprotected; f.Links == nil {
			number = "undefined"
		}
		for i, l := range in.Links {
			if !slices.Contains(f.Links, int32(i)) {
				left.Links, links = append(left.Links, l), append(links, i)
			}
		}
		shown := evaluate[[2][]float64](b, `{
			const listed = everyLink.map(() => 0), drawn = [...listed];
			for (const demand of everyDemand) {
				for (const { route, size } of equalCostPaths(demand, %s)) for (const link of route) listed[link] += size;
				for (const [link, part] of linkShares(demand, %[1]s)) drawn[link] += part * bandwidth(demand);
			}
			[listed, drawn] }`, number)
		for j, load := range testkit.Must(network.Audit(left, &network.Solution{Metrics: left.Metrics()}))(t).Loads {
			if i := links[j]; math.Abs(shown[0][i]-load)+math.Abs(shown[1][i]-load) > 1e-6 {
				t.Fatalf("%+v: link %d has %g in the lists and %g on the map, but %g for the checker", f, i, shown[0][i], shown[1][i], load)
			}
		}
	}

	b.click("#demands input", "")
	b.do(chromedp.KeyEvent("a i"))
	b.click("#demands td button", "A – I")
	b.shows("#panel", "NORMALLY, 6 PATHS", "A → B → C → F → I 50%", "A → D → E → F → I 12.5%", "A → D → E → H → I (13) 6.25%")
	b.click("#panel button", "risk group")
	b.shows("#panel", "BEFORE, 6 PATHS", "FAILS, 4 PATHS A → D → E → H → I (12) 25%")
	b.sees(2, "#lines .failed")
	b.click("#nodes path", "D")
	b.shows("#panel", "AFTER NODE D FAILS, 1 PATH A → B → C → F → I 100%")
	b.click("#panel button", "All that this failure does")
	b.shows("#panel", "If node D fails", "Traffic lost none", "Its own traffic 75", "DEMANDS HIT")
	b.sees(3, "#lines .failed")
	b.sees(1, "#nodes .failed")
	b.click("#states button", "Today")
	b.click("#panel button", "Repair it")
	b.shows("#panel", "Links overloaded, at their worst")
	b.shows("figcaption", "overloaded")
	b.sees(0, "img")
}
