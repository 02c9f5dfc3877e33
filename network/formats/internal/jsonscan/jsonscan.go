// Package jsonscan reads JSON value by value, and names the place of an error.
package jsonscan

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

// Scanner reads JSON strictly and in one pass: no repeated keys, no null
// for a number, nothing after the end.
type Scanner struct {
	*jsontext.Decoder
	open func() io.Reader // again, to find the line of an error
}

// New returns a scanner at the start of a text.
func New(t *source.Text) Scanner {
	return newScanner(func() io.Reader { return t.Buffered() })
}

func newScanner(open func() io.Reader) Scanner {
	return Scanner{jsontext.NewDecoder(boundedBuffer{open()}), open}
}

// boundedBuffer stops a decoder whose buffer has grown to hold an endless value.
type boundedBuffer struct{ io.Reader }

func (b boundedBuffer) Read(p []byte) (int, error) {
	const most = 4 * limit.Record // the buffer doubles, and is larger than its value
	if cap(p) > most {
		return 0, limit.Exceeded("bytes in a value", limit.Record)
	}
	return b.Reader.Read(p)
}

// Document reads the one top-level value, and adds the place to any error.
func (s Scanner) Document(value func() error) error {
	err := value()
	if err == nil {
		if _, end := s.ReadToken(); !errors.Is(end, io.EOF) {
			return fmt.Errorf("line %d: more text follows the JSON object", source.LineAt(s.open(), s.InputOffset()))
		}
		return nil
	}
	offset, pointer := s.InputOffset(), s.StackPointer()
	var syntax *jsontext.SyntacticError
	if errors.As(err, &syntax) {
		offset, pointer, err = syntax.ByteOffset, syntax.JSONPointer, fmt.Errorf("invalid JSON: %w", syntax.Err)
	}
	place := ""
	for token := range pointer.Tokens() {
		if _, notIndex := strconv.Atoi(token); notIndex == nil {
			place += "[" + token + "]"
		} else {
			place += "." + text.Printable(token)
		}
	}
	place = fmt.Sprintf("line %d %.200s", source.LineAt(s.open(), offset), strings.TrimPrefix(place, "."))
	return fmt.Errorf("%s: %w", strings.TrimSpace(place), err)
}

func (s Scanner) expect(kind jsontext.Kind, name string) (jsontext.Token, error) {
	token, err := s.ReadToken()
	if err == nil && token.Kind() != kind {
		err = fmt.Errorf("want %s, found %.40q", name, token.String())
	}
	if err == nil && s.StackDepth() > limit.Nesting {
		err = limit.Exceeded("levels of nesting", limit.Nesting)
	}
	return token, err
}

// Object reads an object. The function reads the value of each member.
func (s Scanner) Object(member func(key string) error) error {
	_, err := s.expect('{', "an object")
	for n := 0; err == nil && s.PeekKind() != '}'; n++ {
		if n == limit.Links { // the decoder remembers every key
			return limit.Exceeded("members of an object", limit.Links)
		}
		var key string
		key, err = s.Text()
		if err == nil {
			err = member(key)
		}
	}
	if err == nil {
		_, err = s.ReadToken()
	}
	return err
}

// Array reads a list of at most so many elements, and calls them what in an error.
func (s Scanner) Array(what string, most int, element func() error) error {
	_, err := s.expect('[', "a list")
	for n := 0; err == nil && s.PeekKind() != ']'; n++ {
		if n == most {
			return limit.Exceeded(what, most)
		}
		err = element()
	}
	if err == nil {
		_, err = s.ReadToken()
	}
	return err
}

// Skip passes over one value.
func (s Scanner) Skip() error {
	switch s.PeekKind() {
	case '{':
		return s.Object(func(string) error { return s.Skip() })
	case '[':
		return s.Array("values", -1, s.Skip)
	}
	return s.SkipValue()
}

// Text reads a string.
func (s Scanner) Text() (string, error) {
	token, err := s.expect('"', "a string")
	if err != nil {
		return "", err
	}
	return token.String(), nil
}

// Number reads a finite number.
func (s Scanner) Number() (float64, error) {
	if s.PeekKind() != '0' {
		_, err := s.expect('0', "a number")
		return 0, err
	}
	raw, err := s.ReadValue()
	v, overflow := strconv.ParseFloat(string(raw), 64)
	if err == nil && overflow != nil {
		return 0, fmt.Errorf("%.40s is not a finite number", raw)
	}
	return v, err
}

// List returns a function that reads a list into a slice. An empty one is not nil.
func List[T any](s Scanner, into *[]T, what string, most int, element func() (T, error)) func() error {
	return func() error {
		*into = []T{}
		return s.Array(what, most, func() error {
			v, err := element()
			*into = append(*into, v)
			return err
		})
	}
}

// Numbers is [List] for numbers. An empty list is nil.
func (s Scanner) Numbers(into *[]float64, what string, most int) func() error {
	var read []float64
	element := func() error {
		v, err := s.Number()
		read = append(read, v)
		return err
	}
	return func() error {
		err := s.Array(what, most, element)
		*into, read = append([]float64(nil), read...), read[:0]
		return err
	}
}

// Scalar returns a string, number or boolean as text, and skips anything else.
func (s Scanner) Scalar() (string, error) {
	if kind := s.PeekKind(); kind == '{' || kind == '[' || kind == 'n' {
		return "", s.Skip()
	}
	token, err := s.ReadToken()
	if err != nil {
		return "", err
	}
	return token.String(), nil
}

// Whole reads a whole number, and calls it what in an error.
func (s Scanner) Whole(what string) (int, error) {
	v, err := s.Number()
	if err == nil && (v != math.Trunc(v) || math.Abs(v) > min(1<<53, math.MaxInt)) {
		err = fmt.Errorf("%g is not %s", v, what)
	}
	return int(v), err
}

// Field is a member of an object. Into is a pointer to its value, or a function that reads that.
type Field struct {
	Key      string
	Into     any
	Required bool
}

// Into reads a value as a [Field] says.
func (s Scanner) Into(target any) (err error) {
	switch p := target.(type) {
	case *string:
		*p, err = s.Text()
	case *float64:
		*p, err = s.Number()
	case **float64:
		*p = new(float64)
		**p, err = s.Number()
	case *bool:
		if *p = s.PeekKind() != 'f'; !*p {
			return s.SkipValue()
		}
		_, err = s.expect('t', "true or false")
	case func() error:
		return p()
	}
	return err
}

// Fields reads an object that has only these members.
func (s Scanner) Fields(fields ...Field) error {
	seen := 0
	err := s.Object(func(key string) error {
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == key })
		if i < 0 {
			return fmt.Errorf("unknown field %.60q%s", key, Suggest(key, fields))
		}
		seen |= 1 << i
		return s.Into(fields[i].Into)
	})
	for i, f := range fields {
		if err == nil && f.Required && seen&(1<<i) == 0 {
			err = fmt.Errorf("the field %q is missing", f.Key)
		}
	}
	return err
}

// Suggest is [text.Suggest] among the keys of some fields.
func Suggest(key string, fields []Field) string {
	var keys []string
	for _, f := range fields {
		keys = append(keys, f.Key)
	}
	return text.Suggest(key, keys)
}

// Peek returns the scalar values of the wanted top-level members. It
// stops when it has them all or at an error, which the real reading reports.
func Peek(t *source.Text, wanted ...string) map[string]string {
	s, found := New(t), map[string]string{}
	_ = s.Object(func(key string) error {
		value, err := s.Scalar()
		if slices.Contains(wanted, key) {
			found[key] = value
		}
		if len(found) == len(wanted) {
			return io.EOF
		}
		return err
	})
	return found
}
