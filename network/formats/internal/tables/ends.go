package tables

import (
	"regexp"
	"slices"

	"example.com/brownfield/network/formats/internal/quantity"
)

// plainEnds finds the columns of a link's nodes by their usual names.
func (h *header) plainEnds() {
	find := func(names ...string) int {
		if i := h.column(names...); i >= 0 && (slices.Contains(names, h.keys[i]) || quantity.ParseLabel(h.names[i]).Bracket) {
			return i
		}
		return -1
	}
	h.from, h.to = find("from", "source", "src", "origin"), find("to", "target", "dst", "destination")
}

// endPair matches the keys of two columns that name the ends of a link. The groups are the words around the end's own.
type endPair struct {
	from, to *regexp.Regexp
	bare     bool // the word is enough by itself
}

func newEndPair(from, to string, bare bool) endPair {
	const around = `((?:node|site|end|side|termination|point|city|name|id|device|router|location|pop|switch|host|loc|vertex|station|office|code|system|hop)*)`
	pattern := func(words string) *regexp.Regexp {
		return regexp.MustCompile("^" + around + "(?:" + words + ")" + around + "$")
	}
	return endPair{pattern(from), pattern(to), bare}
}

var endPairs = []endPair{
	newEndPair("from|source|src|origin|orig|originating|ingress|von|quelle", "to|target|tgt|dst|dest|destination|terminating|egress|sink|nach|ziel", true),
	newEndPair("a", "z", true),
	newEndPair("a", "b", false),
	newEndPair("1", "2", false),
	newEndPair("start|begin", "end", true),
	newEndPair("local|near", "remote|far|peer|neighbou?r", true),
	newEndPair("u", "v", true),
	newEndPair("i", "j", true),
	newEndPair("head", "tail", false),
}

// otherEnds finds the columns of a link's nodes by names such as "A End" and
// "Termination Z". It prefers two that differ only in the end, as "Site A" and "Site Z" do.
func (h *header) otherEnds() {
	for _, alike := range [2]bool{true, false} {
		for _, pair := range endPairs {
			from, to := pair.candidates(pair.from, h.keys), pair.candidates(pair.to, h.keys)
			for _, a := range from {
				for _, z := range to {
					if a.column != z.column && (!alike || a.around == z.around) {
						h.from, h.to = a.column, z.column
						return
					}
				}
			}
		}
	}
}

type endCandidate struct {
	column int
	around string
}

func (p endPair) candidates(side *regexp.Regexp, keys []string) (found []endCandidate) {
	const most = 8 // every pair of them is tried
	for i, key := range keys {
		if m := side.FindStringSubmatch(key); m != nil && (p.bare || m[1]+m[2] != "") && len(found) < most {
			found = append(found, endCandidate{i, m[1] + m[2]})
		}
	}
	return found
}
