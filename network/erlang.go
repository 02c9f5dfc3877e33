package network

import "math"

// precision ends a series or a continued fraction: a few units in the last place.
const precision = 1e-15

// erlangOverflow returns the mean m of what Poisson traffic of A Erlangs loses
// on N circuits, and the excess z − 1 of its peakedness. N may be fractional.
// By Erlang's B formula and Riordan's,
//
//	m = A·B(N, A) = A^(N+1)·e^(−A) / Γ(N+1, A)
//	z = 1 − m + A/(1 + idle), where idle = N − A + m circuits are free on average.
//
// It takes O(√A) steps, and forms no power and no factorial.
func erlangOverflow(erlangs, circuits float64) (mean, peak float64) {
	switch {
	case erlangs == 0 || circuits == 0:
		return erlangs, 0
	case erlangs >= 1 && circuits < erlangs: // below one Erlang the fraction converges slowly
		return overloaded(erlangs, circuits)
	}
	// 1/B = Γ(N+1)·e^A/A^N − Σ A^k/((N+1)…(N+k)), over k ≥ 1.
	sum := 0.0
	for k, term := 1.0, 1.0; term > precision*sum; k++ {
		term *= erlangs / (circuits + k)
		sum += term
	}
	mean = erlangs / (math.Exp(-logPoisson(erlangs, circuits)) - sum)
	return mean, max(0, erlangs/(1+circuits-erlangs+mean)-mean)
}

// overloaded is [erlangOverflow] for N < A, where Riordan's formula would take
// a small difference of large numbers. With d = A − N, Legendre's continued
// fraction for Γ(N+1, A) gives
//
//	idle = N/(d+2 + t),  t = 2(N−1)/(d+4 + 3(N−2)/(d+6 + …))
//
// and so m = d + idle and z − 1 = idle·(1 + t − idle)/(1 + idle).
// The denominator of t is evaluated by Lentz's method.
func overloaded(erlangs, circuits float64) (mean, peak float64) {
	d := erlangs - circuits
	denominator, upper, lower := d+4, d+4, 0.0
	for k, change := 3.0, 0.0; math.Abs(change-1) > precision; k++ {
		a, b := k*(circuits-k+1), d+2*k
		upper = b + a/upper
		lower = 1 / (b + a*lower)
		change = upper * lower
		denominator *= change
	}
	t := 2 * (circuits - 1) / denominator
	idle := circuits / (d + 2 + t)
	return d + idle, idle * (1 + t - idle) / (1 + idle)
}

// logPoisson returns ln(A^N·e^(−A)/Γ(N+1)). For large N it uses Stirling's
// series, in which the terms of size N·ln N cancel before they are rounded.
func logPoisson(a, n float64) float64 {
	const stirlingFrom = 100 // where the first term left out, 1/(1680·N⁷), is below the precision
	if n < stirlingFrom {
		logFactorial, _ := math.Lgamma(n + 1)
		return n*math.Log(a) - a - logFactorial
	}
	r := (a - n) / n
	correction := (1.0/12 - (1.0/360-1/(1260*n*n))/(n*n)) / n
	return n*(math.Log1p(r)-r) - math.Log(2*math.Pi*n)/2 - correction
}

// Traffic is a stream of calls, described by the number of circuits that it
// would keep busy if there were no end of them. Streams add up field by field.
type Traffic struct {
	Mean   float64 // M, in Erlangs
	Excess float64 // of the variance V over the mean; zero for Poisson traffic
}

// Plus returns the sum of two independent streams.
func (t Traffic) Plus(other Traffic) Traffic {
	return Traffic{Mean: t.Mean + other.Mean, Excess: t.Excess + other.Excess}
}

// Peakedness returns z = V/M, which is 1 for Poisson traffic and more for overflow.
func (t Traffic) Peakedness() float64 { return 1 + t.peak() }

func (t Traffic) peak() float64 {
	if t.Mean == 0 {
		return 0
	}
	return t.Excess / t.Mean
}

const (
	// poissonPeak is the excess of peakedness that is lost in the rounding.
	poissonPeak = 1e-14
	// faintest keeps an overflow from underflowing to no traffic at all, for
	// which a final link would need no circuit.
	faintest = 1e-100
)

// Group is a group of circuits with the traffic that it is offered, as
// Wilkinson's equivalent random method sees it: that traffic is taken for the
// overflow of Poisson traffic from some other circuits, so that x circuits more
// lose what Erlang's formula gives for both groups together.
//
// R. I. Wilkinson, "Theories for toll traffic engineering in the U.S.A.", Bell
// System Technical Journal 35 (1956), with Riordan's formula in its appendix.
type Group struct {
	offered  Traffic
	erlangs  float64 // A: the equivalent Poisson traffic
	circuits float64 // N: the equivalent circuits, seldom whole
	useful   float64
}

// NewGroup finds the equivalent of a stream. It solves Wilkinson's two
// equations, and takes Rapp's approximation only as its first guess.
func NewGroup(offered Traffic) Group {
	g := Group{offered: offered, erlangs: offered.Mean}
	if offered.Mean == 0 {
		return g
	}
	// Loss falls like the normal distribution's tail, and then by a factor of e
	// or more for every z circuits. Both are below 1e-17 here.
	const deviations, decays = 12, 40
	g.useful = math.Ceil(offered.Mean + deviations*math.Sqrt(offered.Mean+offered.Excess) + decays*offered.Peakedness())
	if offered.peak() > poissonPeak {
		g.erlangs, g.circuits = equivalent(offered.Mean, offered.peak())
	}
	return g
}

// Useful returns the whole number of circuits beyond which loss is negligible,
// and is taken to fall no further. It is zero if nothing is offered.
func (g Group) Useful() float64 { return g.useful }

// Blocking returns the share of the offered calls that so many circuits lose.
func (g Group) Blocking(circuits float64) float64 {
	switch {
	case g.offered.Mean == 0:
		return 0
	case circuits == 0:
		return 1
	}
	mean, _ := erlangOverflow(g.erlangs, g.circuits+min(circuits, g.useful))
	return min(1, mean/g.offered.Mean)
}

// Overflow returns the traffic that so many circuits lose.
func (g Group) Overflow(circuits float64) Traffic {
	if g.offered.Mean == 0 || circuits == 0 {
		return g.offered
	}
	mean, peak := erlangOverflow(g.erlangs, g.circuits+min(circuits, g.useful))
	mean = max(mean, faintest)
	return Traffic{Mean: mean, Excess: mean * peak}
}

// equivalent returns the A and N whose overflow has the mean M and the
// peakedness z = 1 + peak. Given the idle circuits u, Riordan's formula makes
//
//	A = (1 + u)(M + z − 1)  and  N = u(M + z) + z − 1,
//
// and u is right once either the mean or the peakedness of that overflow is.
// The one that is the more sensitive to u decides.
func equivalent(mean, peak float64) (erlangs, circuits float64) {
	at := func(logIdle float64) (erlangs, circuits float64) {
		idle := math.Exp(logIdle)
		return (1 + idle) * (mean + peak), idle*(mean+peak+1) + peak
	}
	miss := func(logIdle float64) float64 {
		m, p := erlangOverflow(at(logIdle))
		if mean >= 1 {
			return math.Log(p / peak)
		}
		return math.Log(mean / max(m, faintest*faintest))
	}
	rapp := peak * (mean + 3*peak + 2) / (mean + peak) // from A ≈ V + 3z(z − 1)
	return at(root(miss, math.Log(rapp)))
}

// root returns where a function passes from negative to positive. It widens a
// bracket from a guess, and closes it by the Illinois variant of false position.
func root(f func(float64) float64, guess float64) float64 {
	const (
		firstStep = 0.25  // Rapp's guess is seldom further off
		accuracy  = 1e-13 // of the argument or of the value: both are logarithms
		mostSteps = 100   // about six are usual
	)
	a, fa := guess, f(guess)
	b, fb := a, fa
	for n, step := 0, -math.Copysign(firstStep, fa); n < mostSteps && fa*fb > 0; n, step = n+1, 2*step {
		a, fa = b, fb
		b += step
		fb = f(b)
	}
	for n := 0; n < mostSteps && math.Abs(fb) > accuracy && math.Abs(b-a) > accuracy; n++ {
		c := b - fb*(b-a)/(fb-fa)
		fc := f(c)
		if fc*fb < 0 {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = c, fc
	}
	return b
}
