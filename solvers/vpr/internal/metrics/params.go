package metrics

var params = struct{ leap, hotter, opening, levels, use, first, grow, most, hot, cold, soft0, soft1, filter, rest, change, retune, back, tie, ties, node, sigma, pow float64 }{
	first: 40, opening: 0.06, leap: 0.06, hotter: 20,
	grow:   6,
	most: 100,
	hot: 0.2,
	cold:   0.03,
	soft0:  1,
	soft1:  0.5,
	filter: 1,
	rest:   3,
	change: 0,
	retune: 0.3,
	back:   0.05,
	tie: 0.7,
	ties: 0.5, levels: 4, use: 0.1,
	node:   0.1,
	sigma: 0.7,
	pow: 0.6,
}
