package lines

const (
	// maxCuts only guards against rounding: a million links take a few dozen.
	maxCuts = 200
	// cutTolerance is the relative depth below which a cut is rounding error.
	cutTolerance = 1e-14
)

// bestLevel maximises the bound by cutting planes (Kelley, Journal of SIAM 8,
// 1960), and leaves in choice lines that are best at that level and bring S
// nearest to tK. Only links that choose differently at the two ends of the
// bracket are visited again.
func (p *Problem) bestLevel() float64 {
	low, high := p.choice, make([]uint8, len(p.choice)) // the choices at the bracket's ends
	var lowSum, highSum line
	open := make([]int32, 0, len(low))
	for i := range low {
		own := p.of(i)
		high[i] = uint8(len(own) - 1)
		lowSum = lowSum.plus(own[0])
		highSum = highSum.plus(own[high[i]])
		if len(own) > 1 {
			open = append(open, int32(i))
		}
	}
	level, middle := 0.0, make([]uint8, len(low))
	for range maxCuts {
		level = lowSum.root / p.budget
		if len(open) == 0 || lowSum.root <= highSum.root {
			break
		}
		crossing := (highSum.fixed - lowSum.fixed) / (2 * (lowSum.root - highSum.root))
		level = min(max(crossing, highSum.root/p.budget), level)
		sum := lowSum.plus(p.respond(level, open, low, high, middle))
		if model := min(lowSum.at(level), highSum.at(level)); model-sum.at(level) <= cutTolerance*model {
			break
		}
		side := high
		if sum.root > level*p.budget {
			side, lowSum = low, sum
		} else {
			highSum = sum
		}
		kept := 0
		for _, i := range open {
			side[i] = middle[i]
			open[kept] = i
			if low[i] != high[i] {
				kept++
			}
		}
		open = open[:kept]
	}
	p.settleTies(level, open, high, lowSum.root-level*p.budget)
	return level
}

// respond sets each open link's best line at a level, and returns what those lines add to the low ones.
func (p *Problem) respond(level float64, open []int32, low, high, best []uint8) (change line) {
	for _, i := range open {
		own := p.all[p.first[i]:]
		chosen, least := low[i], own[low[i]].at(level)
		for k := low[i] + 1; k <= high[i]; k++ {
			value := own[k].at(level)
			if value < least {
				chosen = k
			}
			least = min(least, value)
		}
		best[i] = chosen
		change.fixed += own[chosen].fixed - own[low[i]].fixed
		change.root += own[chosen].root - own[low[i]].root
	}
	return change
}

// settleTies moves open links to their high choice where that lowers the cost. excess is S − tK.
func (p *Problem) settleTies(level float64, open []int32, high []uint8, excess float64) {
	for _, i := range open {
		from, to := p.of(int(i))[p.choice[i]], p.of(int(i))[high[i]]
		step := to.root - from.root
		if to.at(level)-from.at(level)+step*(2*excess+step)/p.budget < 0 {
			p.choice[i] = high[i]
			excess += step
		}
	}
}
