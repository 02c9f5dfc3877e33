package bound

// ledger averages the passes of [Charges]. Distance is concave in the fees, so the
// mean length and the mean payments of any passes give a bound again. Pass t of T
// has the weight t²·(T + 1 − t). It is small for the first passes, which are far off,
// and for the last, whose overpayments nothing has yet made up for.
type ledger struct {
	length float64   // Σ V·dist, in the pass that is under way
	paid   []float64 // by account, the same

	passes   float64
	weight   moments
	lengths  moments
	payments []moments
	means    []float64
}

// moments are Σ t²·x and Σ t³·x over the passes.
type moments struct{ second, third float64 }

func newLedger(accounts int) *ledger {
	return &ledger{paid: make([]float64, accounts), payments: make([]moments, accounts), means: make([]float64, accounts)}
}

// add takes in the x of pass t, and returns the weighted sum of all so far.
func (m *moments) add(t, x float64) float64 {
	m.second += t * t * x
	m.third += t * t * t * x
	return (t+1)*m.second - m.third
}

// close ends a pass, and returns the means. The slice is valid until the next call.
func (l *ledger) close() (length float64, paid []float64) {
	l.passes++
	total := l.weight.add(l.passes, 1)
	length = l.lengths.add(l.passes, l.length) / total
	for i, x := range l.paid {
		l.means[i] = l.payments[i].add(l.passes, x) / total
	}
	l.length = 0
	clear(l.paid)
	return length, l.means
}
