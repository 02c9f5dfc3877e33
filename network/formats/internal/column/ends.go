package column

import (
	"regexp"
	"slices"
)

// Plain is the lowest rank of ends whose names could hardly be anything else, such as the names of nodes.
const Plain Rank = 3

// endNames are the words that tell two ends apart.
type endNames struct {
	rank     Rank
	from, to string
	stands   int // whether they are the whole name, or need placeWords around them
}

const (
	alone = iota
	beside
	either
)

var endPatterns = func() (compiled [][2]*regexp.Regexp) {
	around := func(words string) *regexp.Regexp { return whole(placeWords + "(?:" + words + ")" + placeWords) }
	for _, e := range ends {
		compiled = append(compiled, [2]*regexp.Regexp{around(e.from), around(e.to)})
	}
	return compiled
}()

// end is a column that may hold one end.
type end struct {
	column  int
	around  string
	flagged bool
}

// Ends returns the pairs of columns that have the best claim to from and to, and its rank.
func (h *Header) Ends() (pairs [][2]int, best Rank) {
	best = None
	for e, names := range ends {
		tos := h.endsLike(e, 1)
		for _, a := range h.endsLike(e, 0) {
			for _, z := range tos {
				pair, rank := [2]int{a.column, z.column}, names.rank
				if a.flagged && z.flagged {
					rank = Flag
				} else if a.around != z.around && !a.flagged && !z.flagged {
					rank++
				}
				if a.column != z.column && rank < best {
					pairs, best = nil, rank
				}
				if a.column != z.column && rank == best && !slices.Contains(pairs, pair) {
					pairs = append(pairs, pair)
				}
			}
		}
	}
	return pairs, best
}

// endsLike returns the columns that a flag gives to one side, or else those that an entry of ends names.
func (h *Header) endsLike(e, side int) (found []end) {
	const most = 8 // every pair of them is tried
	flagged := func(c Column) bool { return c.flag != nil && c.flag.role == [2]string{"from", "to"}[side] }
	byFlag := slices.ContainsFunc(h.Columns, flagged)
	for i, c := range h.Columns {
		if c.label.Suffix == "" {
			c.key = c.stem
		}
		switch m := endPatterns[e][side].FindStringSubmatch(c.key); {
		case len(found) == most:
		case flagged(c):
			found = append(found, end{column: i, flagged: true})
		case byFlag || c.flag != nil || m == nil:
		case ends[e].stands == either, (ends[e].stands == alone) == (m[1]+m[2] == ""):
			found = append(found, end{column: i, around: m[1] + m[2]})
		}
	}
	return found
}
