package network_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"pgregory.net/rapid"

	"example.com/brownfield/network"
)

func erlangB(circuits, erlangs float64) float64 {
	return network.NewGroup(network.Traffic{Mean: erlangs}).Blocking(circuits)
}

func within(got, want, share float64) bool { return math.Abs(got-want) <= share*want }

// The tables give the most traffic for a blocking, to three or four digits.
func TestErlangBAgreesWithThePublishedTables(t *testing.T) {
	for _, row := range []struct{ circuits, blocking, erlangs, lastDigit float64 }{
		{1, 0.01, 0.0101, 0.0001},
		{2, 0.01, 0.153, 0.001},
		{5, 0.01, 1.36, 0.01},
		{10, 0.01, 4.46, 0.01},
		{15, 0.01, 8.108, 0.001},
		{20, 0.01, 12.0, 0.1},
		{30, 0.01, 20.3, 0.1},
		{50, 0.01, 37.9, 0.1},
		{100, 0.01, 84.1, 0.1},
		{1000, 0.01, 971.2, 0.1},
		{10, 0.001, 3.09, 0.01},
		{100, 0.001, 75.2, 0.1},
		{10, 0.02, 5.08, 0.01},
		{30, 0.02, 21.9, 0.1},
		{100, 0.02, 88.0, 0.1},
		{10, 0.05, 6.22, 0.01},
		{100, 0.05, 95.2, 0.1},
	} {
		below, above := erlangB(row.circuits, row.erlangs-row.lastDigit/2), erlangB(row.circuits, row.erlangs+row.lastDigit/2)
		if !(below <= row.blocking && row.blocking <= above) {
			t.Errorf("%+v: the blocking is between %g and %g", row, below, above)
		}
	}
}

func TestErlangBAgreesWithItsRecursionUpToAMillionErlangs(t *testing.T) {
	for _, erlangs := range []float64{1e-9, 0.3, 1, 7.5, 99.5, 1e3, 1e4, 1e6} {
		group, want := network.NewGroup(network.Traffic{Mean: erlangs}), 1.0
		stride := 1 + int(erlangs/2000)
		for n := 1; n <= int(group.Useful()) && want > 1e-250; n++ {
			want = erlangs * want / (float64(n) + erlangs*want)
			if n%stride == 0 && !within(group.Blocking(float64(n)), want, 1e-10) {
				t.Fatalf("B(%d, %g) = %g, want %g", n, erlangs, group.Blocking(float64(n)), want)
			}
		}
	}
}

func TestErlangBAgreesWithTheGammaFunctionBetweenWholeCircuits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, n := rapid.Float64Range(0.01, 60).Draw(t, "erlangs"), rapid.Float64Range(0.001, 40).Draw(t, "circuits")
		want := math.Pow(a, n) * math.Exp(-a) / (math.Gamma(n+1) * mathext.GammaIncRegComp(n+1, a))
		if got := erlangB(n, a); !within(got, want, 1e-10) {
			t.Fatalf("B = %g, want %g", got, want)
		}
	})
}

// For the overflow of one group the method is exact: two groups in a row lose what one of both sizes does.
func TestTheEquivalentOfOneOverflowIsItsOrigin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		erlangs := math.Pow(10, rapid.Float64Range(-2, 6).Draw(t, "log erlangs"))
		origin := network.NewGroup(network.Traffic{Mean: erlangs})
		first := rapid.Float64Range(0, erlangs+5*math.Sqrt(erlangs)+5).Draw(t, "first")
		second := rapid.Float64Range(0, max(0, erlangs-first)+3*math.Sqrt(erlangs)+5).Draw(t, "second")
		got, want := network.NewGroup(origin.Overflow(first)).Overflow(second), origin.Overflow(first+second)
		if !within(got.Mean, want.Mean, 1e-8) || !within(got.Peakedness(), want.Peakedness(), 1e-8) {
			t.Fatalf("%+v, want %+v", got, want)
		}
	})
}

// Proofs of optimality rest on the first two properties.
func TestLossFallsWithCircuitsAndIsAtLeastThatOfPoissonTraffic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mean := math.Pow(10, rapid.Float64Range(-20, 6).Draw(t, "log mean"))
		excess := mean * math.Pow(10, rapid.Float64Range(-15, 2.8).Draw(t, "log peak"))
		group := network.NewGroup(network.Traffic{Mean: mean, Excess: excess})
		x := math.Floor(group.Useful() * rapid.Float64Range(0, 1).Draw(t, "share"))
		poisson := network.NewGroup(network.Traffic{Mean: mean})
		switch b := group.Blocking(x); {
		case !(group.Blocking(x+1) <= b):
			t.Fatalf("%g circuits lose %g, and one more loses %g", x, b, group.Blocking(x+1))
		case x <= poisson.Useful() && b < poisson.Blocking(x)*(1-1e-10) && b > 1e-200:
			t.Fatalf("%g circuits lose %g, but %g of Poisson traffic", x, b, poisson.Blocking(x))
		case !(group.Blocking(group.Useful()) < 1e-17):
			t.Fatalf("the useful circuits lose %g", group.Blocking(group.Useful()))
		}
	})
}

// No proof may assume that less traffic, or less overflow, makes for less loss.
func TestAddedPoissonTrafficCanLowerTheLoss(t *testing.T) {
	peaked := network.NewGroup(network.Traffic{Mean: 100}).Overflow(125)
	alone := network.NewGroup(peaked).Overflow(15)
	diluted := network.NewGroup(peaked.Plus(network.Traffic{Mean: 1})).Overflow(15)
	if diluted.Mean >= alone.Mean {
		t.Errorf("%g Erlangs are lost alone, and %g with more traffic", alone.Mean, diluted.Mean)
	}
}

// chain is the exact model of the triangle. A state counts the calls on AB, AT's
// own, TB's own, and those from AB, which hold a circuit on both final links.
type chain struct {
	erlangs  [3]float64
	circuits [3]int
}

type state [4]int

func (c chain) full(s state, link int) bool {
	if link == 0 {
		return s[0] == c.circuits[0]
	}
	return s[link]+s[3] == c.circuits[link]
}

func (c chain) states() (all []state, index map[state]int) {
	index = map[state]int{}
	for direct := range c.circuits[0] + 1 {
		for both := range min(c.circuits[1], c.circuits[2]) + 1 {
			for at := range c.circuits[1] - both + 1 {
				for tb := range c.circuits[2] - both + 1 {
					index[state{direct, at, tb, both}] = len(all)
					all = append(all, state{direct, at, tb, both})
				}
			}
		}
	}
	return all, index
}

// stationary solves the balance equations, with the last replaced by the sum of the probabilities.
func (c chain) stationary(t *testing.T) ([]state, *mat.VecDense) {
	all, index := c.states()
	n := len(all)
	balance, sums := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for from, s := range all {
		arrivals := [4]float64{c.erlangs[0], c.erlangs[1], c.erlangs[2], 0}
		if c.full(s, 0) {
			arrivals[3] = c.erlangs[0]
		}
		for kind := range s {
			for change, rate := range map[int]float64{1: arrivals[kind], -1: float64(s[kind])} {
				next := s
				next[kind] += change
				if to, possible := index[next]; possible {
					balance.Set(to, from, rate)
					balance.Set(from, from, balance.At(from, from)-rate)
				}
			}
		}
	}
	for from := range all {
		balance.Set(n-1, from, 1)
	}
	sums.SetVec(n-1, 1)
	var p mat.VecDense
	if err := p.SolveVec(balance, sums); err != nil {
		t.Fatal(err)
	}
	return all, &p
}

// blocking returns the share of the calls offered to AT that find it full.
func (c chain) blocking(t *testing.T) float64 {
	all, p := c.stationary(t)
	var offered, lost float64
	for i, s := range all {
		rate := c.erlangs[1]
		if c.full(s, 0) {
			rate += c.erlangs[0]
		}
		offered += rate * p.AtVec(i)
		if c.full(s, 1) {
			lost += rate * p.AtVec(i)
		}
	}
	return lost / offered
}

// docs/circuits.md quotes these errors.
func TestTheMethodIsCloseToTheMarkovChainOfATriangle(t *testing.T) {
	for n, c := range []struct {
		chain
		mostError float64
	}{
		{chain{[3]float64{3, 0, 0}, [3]int{3, 6, 6}}, 1e-9}, // nothing but one overflow
		{chain{[3]float64{2, 1, 1}, [3]int{2, 7, 7}}, 0.11},
		{chain{[3]float64{3, 1.5, 1.5}, [3]int{3, 8, 8}}, 0.11},
		{chain{[3]float64{4, 1, 2}, [3]int{4, 7, 8}}, 0.11},
		{chain{[3]float64{3, 2, 2}, [3]int{1, 10, 10}}, 0.11},
		{chain{[3]float64{4, 3, 3}, [3]int{3, 7, 7}}, 0.17}, // overloaded
	} {
		if testing.Short() && n > 1 {
			break
		}
		in := triangleOfCircuits()
		sol := &network.Solution{}
		for i := range in.Links {
			in.Links[i].Circuits.Traffic = c.erlangs[i]
			sol.Capacities = append(sol.Capacities, float64(c.circuits[i]))
		}
		in.Links[1].Circuits.MaxBlocking, in.Links[2].Circuits.MaxBlocking = 0.5, 0.5
		design, err := network.Audit(in, sol)
		if err != nil {
			t.Fatal(err)
		}
		got, exact := design.Blocking[1], c.blocking(t)
		t.Logf("%v Erlangs on %v circuits: %.5f against %.5f (%+.1f%%)", c.erlangs, c.circuits, got, exact, 100*(got/exact-1))
		if !within(got, exact, c.mostError) {
			t.Errorf("the error is above %g", c.mostError)
		}
	}
}
