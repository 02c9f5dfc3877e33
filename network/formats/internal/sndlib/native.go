package sndlib

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/source"
)

var sections = []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}

// nativeReader reads SNDlib's native format: sections in parentheses, one record a line.
type nativeReader struct {
	builder
	section string
	depth   int
	words   []string
}

// ReadNative reads a network or a demand matrix in the native format.
func ReadNative(d *draft.Draft, t *source.Text) error {
	if err := d.Reserve(countLinks(t)); err != nil {
		return err
	}
	r := &nativeReader{builder: builder{Draft: d}}
	lines := 0
	err := t.Lines(func(line []byte) error {
		lines++
		return r.line(content(line))
	})
	if err != nil {
		return err
	}
	if r.depth != 0 {
		return fmt.Errorf("line %d: the file ends inside %s: a ) is missing", lines, r.section)
	}
	r.finish()
	return nil
}

func countLinks(t *source.Text) (links int) {
	inside := false
	_ = t.Lines(func(line []byte) error { // the real reading reports any error
		line = content(line)
		switch {
		case len(line) == 0:
		case inside && line[0] == ')':
			return io.EOF
		case inside:
			links++
		default:
			inside = bytes.HasPrefix(line, []byte("LINKS")) && bytes.HasSuffix(line, []byte("("))
		}
		return nil
	})
	return links
}

// content returns a line without its comment. The line that names the format is one.
func content(line []byte) []byte {
	line, _, _ = bytes.Cut(line, []byte("#"))
	line = bytes.TrimSpace(line)
	if bytes.HasPrefix(line, []byte("?")) {
		return nil
	}
	return line
}

// appendWords splits a line at spaces. A parenthesis is a word by itself.
func appendWords(words []string, line string) []string {
	for field := range strings.FieldsSeq(line) {
		for field != "" {
			end := strings.IndexAny(field, "()")
			if end < 0 {
				end = len(field)
			}
			end = max(end, 1)
			words = append(words, field[:end])
			field = field[end:]
		}
	}
	return words
}

func (r *nativeReader) line(line []byte) error {
	r.words = appendWords(r.words[:0], string(line))
	switch {
	case len(r.words) == 0:
	case r.depth == 0:
		return r.openSection()
	case matches(r.words, ")"):
		r.depth--
	case r.section == "ADMISSIBLE_PATHS":
		r.has.paths = true
		r.depth += bytes.Count(line, []byte("(")) - bytes.Count(line, []byte(")"))
	case r.section == "META":
		if key, value, _ := strings.Cut(string(line), "="); strings.EqualFold(strings.TrimSpace(key), "unit") {
			r.unit = strings.TrimSpace(value)
		}
	case r.section == "NODES":
		return r.nodeLine(r.words)
	case r.section == "LINKS":
		return r.linkLine(r.words)
	default:
		return r.demandLine(r.words)
	}
	return nil
}

func (r *nativeReader) openSection() error {
	r.section = r.words[0]
	switch {
	case !slices.Contains(sections, r.section):
		return fmt.Errorf("want a section, one of %s, found %.40q", strings.Join(sections, ", "), r.section)
	case matches(r.words, "w("):
		r.depth = 1
	case !matches(r.words, "w()"):
		return fmt.Errorf("want only ( after %s", r.section)
	}
	return nil
}

func (r *nativeReader) nodeLine(w []string) error {
	switch {
	case r.startsWith(w, "w(ww)"):
		return r.node(w[0], w[2], w[3])
	case r.startsWith(w, "w()") || matches(w, "w"):
		return r.node(w[0], "", "")
	}
	return errors.New("want a node as: id ( x y )")
}

func (r *nativeReader) linkLine(w []string) error {
	const head = "w(ww)wwww("
	modules := max(0, slices.Index(w[min(len(w), len(head)):], ")")) / 2
	if !r.startsWith(w, head+strings.Repeat("ww", modules)+")") {
		return errors.New("want a link as: id ( from to ) installed installed_cost routing_cost setup_cost ( capacity cost … )")
	}
	return r.link(w[0], w[2], w[3], append(w[5:9], w[len(head):][:2*modules]...))
}

func (r *nativeReader) demandLine(w []string) error {
	if !r.startsWith(w, "w(ww)www") {
		return errors.New("want a demand as: id ( from to ) routing_unit value max_hops")
	}
	return r.demand(w[0], w[2], w[3], w[5], w[6], w[7])
}

// startsWith reports whether the words are a record of that pattern, and then
// nothing but lists of options, which SNDlib allows and gives no meaning.
func (r *nativeReader) startsWith(words []string, pattern string) bool {
	if len(words) < len(pattern) || !matches(words[:len(pattern)], pattern) {
		return false
	}
	for rest := words[len(pattern):]; len(rest) > 0; {
		end := slices.Index(rest, ")")
		if end < 1 || !matches(rest[:end], "("+strings.Repeat("w", end-1)) {
			return false
		}
		if end > 1 {
			r.Warn("the lists of options after the records in %s were not used", r.section)
		}
		rest = rest[end+1:]
	}
	return true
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
