package page_test

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

const hostile = `</script><img src=x onerror="alert(1)">&amp;`

// protectedTriangle has only one design but for which path is the backup, and takes the direct one as the route.
func protectedTriangle(t *testing.T) *plan.Plan {
	link := func(from, to int, installed float64) network.Link {
		equipment := &network.Equipment{Modules: []network.Module{{Capacity: 100, Cost: 10}}, Installed: installed}
		return network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{0}}, Equipment: equipment}
	}
	in := &network.Instance{
		Problem:    network.VPR,
		Protection: network.Dedicated,
		Nodes:      []network.Node{{Name: "A"}, {Name: "B"}, {Name: hostile}},
		Links:      []network.Link{link(0, 1, 100), link(1, 2, 100), link(0, 2, 200)},
		Demands:    []network.Demand{{From: 0, To: 1, Bandwidth: 80}, {From: 0, To: 2, Bandwidth: 40}},
	}
	in.Links[1].Name = hostile
	input := &formats.Input{Instance: in, Growth: 2, Unit: "Gbit/s", Currency: "EUR", Summary: hostile}
	p := testkit.Must(plan.Solve(t.Context(), input, plan.Options{Solver: "enumerate", Years: 2}))(t)
	for _, year := range p.Years {
		year.Solution.Routes, year.Solution.Backups = [][]int{{0}, {2}}, [][]int{{2, 1}, {0, 1}}
	}
	return p
}

// scattered has 40 sites, most of them near the middle, in a ring with chords.
func scattered(t *testing.T) *plan.Plan {
	const nodes = 40
	in, random := &network.Instance{Problem: network.VPR}, rng.New(1)
	for n := range nodes {
		sin, cos := math.Sincos(2 * math.Pi * float64(n) / nodes)
		reach := math.Pow(random.Between(0.4, 1), 2)
		in.Nodes = append(in.Nodes, network.Node{Name: fmt.Sprint("Site ", n), Position: &network.Point{X: reach * cos, Y: reach * sin}})
		for _, step := range []int{1, 7}[:1+n%2] {
			in.Links = append(in.Links, network.Link{From: n, To: (n + step) % nodes, Curve: network.Curve{Slopes: []float64{1}}})
		}
		in.Demands = append(in.Demands, network.Demand{From: n, To: (n + 11) % nodes, Bandwidth: float64(1 + n)})
	}
	return testkit.Must(plan.Solve(t.Context(), &formats.Input{Instance: in}, plan.Options{Solver: "sp", NoSaving: true}))(t)
}

func save(t testing.TB, p *plan.Plan) (path string) {
	path = filepath.Join(t.TempDir(), "plan.html")
	err := atomicfile.Write(path, func(w io.Writer) error {
		return p.WritePage(t.Context(), w, plan.Page{Title: hostile, Command: hostile})
	})
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func pageOf(t testing.TB, p *plan.Plan) string {
	return string(testkit.Must(os.ReadFile(save(t, p)))(t))
}

func TestNamesStayTextAndNothingIsFetched(t *testing.T) {
	page := pageOf(t, protectedTriangle(t))
	if strings.Contains(page, "<img") || strings.Count(page, "</script>") != 2 || strings.Contains(page, "ZgotmplZ") {
		t.Error("a name became markup, or the template refused a value")
	}
	if address := regexp.MustCompile(`https?:|url\(|@import`).FindString(page); address != "" {
		t.Errorf("the page has %s", address)
	}
}

func TestCapacityAssignmentGetsAPageWithoutAMap(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 4, 1)
	in.Nodes = nil
	page := pageOf(t, testkit.Must(plan.Solve(t.Context(), &formats.Input{Instance: in}, plan.Options{}))(t))
	if strings.Contains(page, "<svg") || !strings.Contains(page, "Packets wait at most 20 ms") {
		t.Error("it has a map, or lacks the delay")
	}
}

// A ring's long routes make the demands of few nodes too many for a page.
func TestALargePageLeavesDetailOutAndCountsIt(t *testing.T) {
	if testing.Short() {
		t.Skip("routes 40,000 demands")
	}
	const nodes = 200
	in := &network.Instance{Problem: network.VPR}
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: fmt.Sprint(n), Position: &network.Point{X: float64(n), Y: float64(n * n)}})
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % nodes, Curve: network.Curve{Slopes: []float64{1}}})
		for to := range nodes {
			in.Demands = append(in.Demands, network.Demand{From: n, To: to, Bandwidth: 1})
		}
	}
	page := pageOf(t, testkit.Must(plan.Solve(t.Context(), &formats.Input{Instance: in}, plan.Options{Solver: "sp", NoSaving: true}))(t))
	_, listed, _ := strings.Cut(page, `"demands":`)
	listed, _, counted := strings.Cut(listed, `"allDemands":40000`)
	if held := strings.Count(listed, "]"); !counted || held < 10_000 || held > 30_000 || len(page) > 8e6 {
		t.Errorf("the page of %d bytes holds %d demands", len(page), held)
	}
}

// BenchmarkOpeningKdl opens the page of the Topology Zoo's largest network.
func BenchmarkOpeningKdl(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("BROWNFIELD_NETWORKS"), "*", "Kdl.gml")) // the pattern is valid
	if len(paths) == 0 {
		b.Skip("needs Kdl.gml in a folder under BROWNFIELD_NETWORKS")
	}
	read := formats.Options{Demands: "gravity:1", Existing: "4000", ExistingCost: "0", NewCost: "1", Growth: "40%"}
	input := testkit.Must(formats.ReadFile(paths[0], read))(b)
	for _, years := range []int{0, 5} {
		b.Run(fmt.Sprint("years=", years), func(b *testing.B) {
			path := save(b, testkit.Must(plan.Solve(b.Context(), input, plan.Options{Solver: "sp", Years: years, TimeLimit: time.Second}))(b))
			tab := openBrowser(b)
			tab.do(chromedp.Navigate("about:blank"))
			for b.Loop() {
				tab.do(chromedp.Navigate("file://" + path))
				tab.shows("#demands", "of the 283,881 demands")
			}
			b.ReportMetric(float64(testkit.Must(os.Stat(path))(b).Size())/1e6, "MB")
		})
	}
}
