package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Widths are in points of Computer Modern at size 8, the footnote size of a 10 pt article.
const (
	// textWidth is that of an article at 11 or 12 pt, where the larger type leaves least room: 390 × 4.25 ÷ 5.
	textWidth = 330
	// padding is twice \tabcolsep.
	padding = 6
	// keyColumns say which row is which, and are repeated when a table's columns are continued.
	keyColumns = 2
)

// width returns a little more than a text's width.
func width(s string) (points float64) {
	for _, r := range s {
		switch {
		case strings.ContainsRune(".,:;'!il", r):
			points += 2.4
		case strings.ContainsRune(" -fj′", r):
			points += 2.9
		case strings.ContainsRune("()[]trsI", r):
			points += 3.4
		case unicode.IsDigit(r) || strings.ContainsRune("–†/_²acegoz", r):
			points += 4.26
		case strings.ContainsRune("MW…—", r) || r > unicode.MaxLatin1:
			points += 8.8
		case unicode.IsLower(r) && r != 'm' && r != 'w':
			points += 4.75
		default:
			points += 7.1
		}
	}
	return points
}

// syllable is what a word is broken into when it has to be: after punctuation, or else anywhere in a long one.
var syllable = regexp.MustCompile(`[^,:=/–]{1,16}[,:=/–]?|.`)

// breakLines breaks a text between words, and inside a word only if that alone exceeds the limit.
func breakLines(s string, limit float64) []string {
	if width(s) <= limit {
		return []string{s}
	}
	var lines []string
	for word := range strings.FieldsSeq(s) {
		pieces, glue := []string{word}, " "
		if width(word) > limit {
			pieces = syllable.FindAllString(word, -1)
		}
		for i, piece := range pieces {
			last := len(lines) - 1
			if last >= 0 && (i > 0 || len(pieces) == 1) && width(lines[last]+glue+piece) <= limit {
				lines[last] += glue + piece
			} else {
				lines = append(lines, piece)
			}
			glue = ""
		}
	}
	return lines
}

// column is the cells of a column, the header first, each broken into lines.
type column struct {
	texts   []string
	numeric bool
	cells   [][]string
	width   float64
}

// within returns the column broken for a limit. It may still be wider.
func (c column) within(limit float64) *column {
	c.cells, c.width = nil, 0
	for _, s := range c.texts {
		lines := breakLines(s, limit)
		c.cells = append(c.cells, lines)
		for _, line := range lines {
			c.width = max(c.width, width(line))
		}
	}
	return &c
}

// layout is columns side by side.
type layout []*column

func (l layout) width() (points float64) {
	for _, c := range l {
		points += c.width + padding
	}
	return points
}

// height returns the lines of a row.
func (l layout) height(row int) (lines int) {
	for _, c := range l {
		lines = max(lines, len(c.cells[row]), 1)
	}
	return lines
}

// clutter counts the lines of the table, and a little for each broken cell.
func (l layout) clutter() (total float64) {
	const brokenCell = 0.25
	for row := range l[0].cells {
		total += float64(l.height(row))
		for _, c := range l {
			total += brokenCell * float64(len(c.cells[row]))
		}
	}
	return total
}

// narrowed breaks cells until the layout fits, each time where that saves most width for the clutter that it adds.
func (l layout) narrowed() (narrow layout, fits bool) {
	const hair = 0.01 // points
	for l.width() > textWidth {
		var best layout
		bestGain, clutter := 0.0, l.clutter()
		for i, c := range l {
			trial := slices.Clone(l)
			trial[i] = c.within(c.width - hair)
			saved := min(c.width-trial[i].width, l.width()-textWidth)
			if gain := saved / (1 + max(0, trial.clutter()-clutter)); gain > bestGain {
				best, bestGain = trial, gain
			}
		}
		if best == nil {
			return l, false
		}
		l = best
	}
	return l, true
}

// fitWidth returns one layout if that can fit the text's width, and otherwise several that share out the columns.
func fitWidth(rows [][]string, numeric []bool) (parts []layout) {
	var all layout
	for i := range numeric {
		c := column{numeric: numeric[i]}
		for _, row := range rows {
			c.texts = append(c.texts, row[i])
		}
		all = append(all, c.within(textWidth))
	}
	keys := min(keyColumns, len(all)-1)
	for from := keys; from < len(all); {
		for to := len(all); ; to-- {
			if part, fits := slices.Concat(all[:keys], all[from:to]).narrowed(); fits || to == from+1 {
				parts, from = append(parts, part), to
				break
			}
		}
	}
	return parts
}
