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
