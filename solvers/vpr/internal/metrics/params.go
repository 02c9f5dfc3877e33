package metrics

// params are the search's settings. Temperatures are in units of what one step usually costs on a link.
var params = struct {
	opening      float64    // the share of the time for the short rounds with few changes
	short, long  float64    // moves a link in such a round; and in a later one, times the root of the changes allowed
	hot, cold    float64    // the temperature at the start and at the end of a round
	hotter       float64    // the most by which a fresh start multiplies it
	soft, hard   float64    // how much of the price of unused room is forgiven, at the start and at the end
	bend, toll   [2]float64 // the ranges from which each round draws its guide
	widest       float64    // a random metric is at most so many times the usual one
	doubt        float64    // by how much an estimate may miss the mark, for the failures still to be worked out
	retune, past float64    // the chance that a changed link is tuned when no more may change; that a move goes just past a tie
	ties         int        // the targets of which a move takes the nearest tie
}{
	opening: 0.06, short: 40, long: 120,
	hot: 0.35, cold: 0.06, hotter: 5,
	soft: 1, hard: 0.4, bend: [2]float64{0.22, 0.6}, toll: [2]float64{0.1, 0.8}, widest: 1.7, doubt: 1.2,
	retune: 0.3, past: 0.4, ties: 4,
}
