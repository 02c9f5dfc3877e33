package sndlib

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
)

var spaceBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")

// ReadNative reads SNDlib's native format: sections in parentheses, one record a line.
func ReadNative(d *draft.Draft, data []byte) error {
	s := &sndlib{Draft: d}
	section, depth, number := "", 0, 0
	for line := range bytes.Lines(data) {
		number++
		line, _, _ = bytes.Cut(line, []byte("#"))
		if line = bytes.TrimSpace(line); len(line) == 0 || line[0] == '?' {
			continue
		}
		if len(line) > 1<<20 {
			return fmt.Errorf("line %d: %w", number, limit.Exceeded("bytes in a line", 1<<20))
		}
		words := strings.Fields(spaceBrackets.Replace(string(line)))
		var err error
		switch {
		case depth == 0:
			section = words[0]
			if known := []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}; !slices.Contains(known, section) {
				err = fmt.Errorf("want a section, one of %s, found %.40q", strings.Join(known, ", "), section)
			} else if matches(words, "w(") {
				depth = 1
			} else if !matches(words, "w()") {
				err = fmt.Errorf("want only ( after %s", section)
			}
		case matches(words, ")"):
			depth--
		case section == "ADMISSIBLE_PATHS":
			s.paths = true
			depth += bytes.Count(line, []byte("(")) - bytes.Count(line, []byte(")"))
		case section != "META":
			err = s.record(section, words)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	if depth != 0 {
		return fmt.Errorf("line %d: the file ends inside %s: a ) is missing", number, section)
	}
	s.finish()
	return nil
}

func (s *sndlib) record(section string, w []string) error {
	switch section {
	case "NODES":
		if matches(w, "w") || matches(w, "w()") {
			return s.node(w[0], "", "")
		}
		if !matches(w, "w(ww)") {
			return errors.New("want a node as: id ( x y )")
		}
		return s.node(w[0], w[2], w[3])
	case "LINKS":
		if len(w) < 11 || !matches(w, "w(ww)wwww("+strings.Repeat("ww", (len(w)-11)/2)+")") {
			return errors.New("want a link as: id ( from to ) installed installed_cost routing_cost setup_cost ( capacity cost … )")
		}
		return s.link(w[0], w[2], w[3], slices.Concat(w[5:9], w[10:len(w)-1]))
	}
	if !matches(w, "w(ww)www") {
		return errors.New("want a demand as: id ( from to ) routing_unit value max_hops")
	}
	return s.demand(w[0], w[2], w[3], w[5], w[6], w[7])
}

// matches reports whether the words follow a pattern of parentheses and w, which is any other word.
func matches(words []string, pattern string) bool {
	return slices.EqualFunc(words, []byte(pattern), func(word string, want byte) bool {
		if word == "(" || word == ")" {
			return word[0] == want
		}
		return want == 'w'
	})
}
