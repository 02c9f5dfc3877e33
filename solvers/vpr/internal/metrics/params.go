package metrics

var params = struct{ first, grow, most, hot, cold, soft0, soft1, filter, rest, change, retune, back, tie, ties, node, sigma, pow float64 }{
	first:  30,
	grow:   6,
	most:   20000,
	hot:    0.5,
	cold:   0.03,
	soft0:  1,
	soft1:  0.5,
	filter: 1,
	rest:   3,
	change: 0,
	retune: 0.3,
	back:   0.05,
	tie:    0.5,
	ties:   4,
	node:   0.1,
	sigma:  1,
	pow:    1,
}
