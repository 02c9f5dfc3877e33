package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// equalChance is the rounding within which two logarithms of chances count as equal, as in R's fisher.test.
	equalChance = 1e-7
	// exactUpTo differences, the exact test takes milliseconds. Its time grows with their cube.
	exactUpTo = 200
)

// Fisher returns the p-value of Fisher's exact test that a hits of n and b hits of m have one rate.
func Fisher(a, n, b, m int) float64 {
	choose := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
	logChance := func(k int) float64 { return choose(n, k) + choose(m, a+b-k) - choose(n+m, a+b) }
	p, seen := 0.0, logChance(a)
	for k := max(0, a+b-m); k <= min(n, a+b); k++ {
		if chance := logChance(k); chance <= seen+equalChance {
			p += math.Exp(chance)
		}
	}
	return min(p, 1)
}

// Normal returns the p-value of a difference with that variance.
func Normal(difference, variance float64) float64 {
	if difference == 0 {
		return 1
	}
	return 2 * distuv.UnitNormal.Survival(math.Abs(difference)/math.Sqrt(variance))
}

// Holm returns the p-values adjusted for their number by Holm's step-down method.
func Holm(p []float64) []float64 {
	order, adjusted := make([]int, len(p)), make([]float64, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	highest := 0.0
	for rank, i := range order {
		highest = max(highest, min(1, float64(len(p)-rank)*p[i]))
		adjusted[i] = highest
	}
	return adjusted
}

// Wilcoxon is the signed-rank test that differences are symmetric about zero.
// Zeros are dropped, and ties share their mean rank. Up to exactUpTo differences the
// p-value is exact given those ranks; beyond, it is the normal approximation
// with the correction for ties. The sign is that of the side with more rank.
func Wilcoxon(differences []float64) (p float64, sign int) {
	d := slices.DeleteFunc(slices.Clone(differences), func(x float64) bool { return x == 0 })
	slices.SortFunc(d, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	ranks := make([]int, len(d)) // doubled, to stay whole
	var up, down int
	var squares float64
	for from, to := 0, 0; from < len(d); from = to {
		for to < len(d) && math.Abs(d[to]) == math.Abs(d[from]) {
			to++
		}
		for i := from; i < to; i++ {
			ranks[i] = from + to + 1
			squares += float64(ranks[i]) * float64(ranks[i])
			if d[i] > 0 {
				up += ranks[i]
			} else {
				down += ranks[i]
			}
		}
	}
	if len(d) > exactUpTo {
		return Normal(float64(up-down), squares), cmp.Compare(up, down)
	}
	chance := make([]float64, min(up, down)+1) // of each rank sum, if signs are coin flips
	chance[0] = 1
	for _, rank := range ranks {
		for sum := len(chance) - 1; sum >= 0; sum-- {
			chance[sum] /= 2
			if sum >= rank {
				chance[sum] += chance[sum-rank] / 2
			}
		}
	}
	for _, c := range chance {
		p += 2 * c
	}
	return min(p, 1), cmp.Compare(up, down)
}

// PairsNeeded returns how many non-zero differences Wilcoxon's test needs before
// it can be significant at all, as the best of so many tests.
func PairsNeeded(tests int) int { return int(math.Floor(math.Log2(2*float64(tests)/Level))) + 1 }
