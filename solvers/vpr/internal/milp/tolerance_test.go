package milp_test

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
)

func TestDemandsFarBelowAModule(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	for name, optimum := range map[string]float64{"milp-false-optimum.json": 53000, "milp-false-infeasible.json": 42009} {
		text := string(testkit.Must(os.ReadFile("testdata/" + name))(t))
		in := testkit.Must(formats.Read(name, strings.NewReader(text), formats.Options{}))(t).Instance
		testkit.Proves(t, in, "enumerate", optimum, 0)
		testkit.Proves(t, in, "milp:program=cbc", optimum, 0)
	}
}

// nearlyFull draws four nodes whose demands fill modules exactly, but for a speck that is alone or added to one.
func nearlyFull(r *rng.Rand) *network.Instance {
	const module = 1e10
	in := &network.Instance{Problem: network.VPR, Direction: network.Direction(r.Intn(2))}
	for a := range 4 {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(a)})
		for b := range a {
			e := &network.Equipment{SetupCost: float64(5 * r.Intn(2))}
			l := network.Link{From: a, To: b, Curve: network.Curve{Slopes: []float64{0, 20 / module}, Breakpoints: []float64{module}}, Equipment: e}
			if r.Intn(8) > 0 {
				l.Curve = network.Curve{Slopes: []float64{0}}
				e.Modules, e.Installed = []network.Module{{Capacity: module, Cost: float64(10 + r.Intn(30))}}, module*float64(r.Intn(4)/3)
			}
			in.Links = append(in.Links, l)
		}
	}
	for range 3 {
		from := r.Intn(4)
		in.Demands = append(in.Demands, network.Demand{From: from, To: (from + 1 + r.Intn(3)) % 4, Bandwidth: module * float64(1+r.Intn(3)) / 2})
	}
	speck := module * math.Pow10(-6-r.Intn(5)) * (1 + r.Float())
	in.Demands[0].Bandwidth = speck + in.Demands[0].Bandwidth*float64(r.Intn(2))
	if r.Intn(4) == 0 {
		in.Protection = network.Dedicated
	}
	return in
}

func TestNoClaimIsFalseWhereALoadBarelyExceedsACapacity(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	const count = 40
	proven := 0
	for seed := range uint64(count) {
		in := nearlyFull(rng.New(seed))
		optimum := testkit.Solve(t, in, "enumerate").Cost
		if seed%4 == 0 && in.Protection == network.Unprotected {
			in.Routing = network.Split // which costs no more
		}
		sol, err := runMILP(t, in, time.Minute)
		if err != nil || sol.LowerBound > optimum*(1+1e-7) {
			t.Fatalf("seed %d: got %+v, %v, but a design costs %.12g", seed, sol, err, optimum)
		}
		if sol.Status == network.Optimal {
			proven++
		}
	}
	if proven < count/4 {
		t.Errorf("only %d of %d are proven", proven, count)
	}
}

func TestInfeasibilityByASpeckIsNotCalledProven(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	for bandwidth, want := range map[float64]error{20.000001: network.ErrNotFound, 25.000001: network.ErrInfeasible} {
		in := triangle(bandwidth)
		in.Links[0].Equipment.OneModule, in.Links[1].Equipment.OneModule = true, true
		if _, err := runMILP(t, in, time.Minute); !errors.Is(err, want) {
			t.Errorf("%g: got %v", bandwidth, err)
		}
	}
}

// The speck calls for a third module on each link of the detour, but the relaxation makes do with two.
func TestAnOptimumThatRestsOnASpeckIsNotCalledProven(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	if sol := testkit.Solve(t, triangle(20.000001), "milp:program=cbc"); sol.Status != network.Feasible || sol.Cost != 118 || !testkit.Close(sol.LowerBound, 112, 1e-9) {
		t.Errorf("got %+v", sol)
	}
}

func TestAProhibitivePriceDoesNotHideTheOthers(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	in := triangle(15)
	in.Links[3].Equipment.SetupCost = 1e14
	testkit.Proves(t, in, "milp:program=cbc", 112, network.Tolerance)
}

func TestASmallDemandMustPayForTheLinksThatItTakes(t *testing.T) {
	in := triangle(15)
	in.Demands[2].Bandwidth = 1e-8
	var model strings.Builder
	if err := formats.WriteLP(&model, in); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(model.String()), " ")
	if !strings.Contains(text, "grows_x_2_1: + 1 x_2_1_0 + 1 x_2_1_1 - 1 m_1_0 <= 0") || strings.Count(text, "grows_") != 2 {
		t.Errorf("want a row for each of the two links with nothing installed:\n%s", model.String())
	}
}

// The script writes two whole designs as HiGHS does, and is stopped in the middle of a third.
func TestAnInterruptedHiGHSGivesItsLastWholeDesign(t *testing.T) {
	standIn(t, "highs", `
file=$(sed -n 's/^mip_improving_solution_file = //p' options.txt)
printf 'Objective 200\n# Columns -1\nx_0_0_0 1 4\nObjective 120\n# Columns -2\nx_0_1_0 1 5\nx_0_2_0 1 6\n' > "$file"
printf 'Objective 110\n# Columns -2\nx_0_0_0 1 4\nx_0_2_0 0' >> "$file"
echo 'Src  Proc. InQueue |  Leaves   Expl. | BestBound       BestSol              Gap |   Cuts   InLp Confl. | LpIters     Time'
echo ' R       0       0         0   0.00%   55.8915796      200               72.05%        0      0      0       691     0.9s'
echo '        12       3         4  12.50%   95              120               20.83%     1352    274     68      2584     4.0s'
kill -INT $$`)
	sol := testkit.Must(testkit.Must(solvers.Parse(network.VPR, "milp"))(t).Run(t.Context(), triangle(15), solvers.Options{}))(t)
	if sol.Status != network.Feasible || sol.Cost != 112 || !testkit.Close(sol.LowerBound, 109.5, 1e-7) {
		t.Errorf("got %+v", sol)
	}
}
