package jsonscan

import (
	"fmt"
	"io"
	"slices"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/source"
)

// Fields reads an object that has only the known members. The first so many of them are required.
func (s Scanner) Fields(known []string, required int, member func(key string) error) error {
	seen := 0
	err := s.Object(func(key string) error {
		i := slices.Index(known, key)
		if i < 0 {
			return &UnknownFieldError{key, known}
		}
		seen |= 1 << i
		return member(key)
	})
	for i := 0; err == nil && i < required; i++ {
		if seen&(1<<i) == 0 {
			err = fmt.Errorf("the field %q is missing", known[i])
		}
	}
	return err
}

// UnknownFieldError is a key that is none of the known ones.
type UnknownFieldError struct {
	Key   string
	Known []string
}

func (e *UnknownFieldError) Error() string {
	return fmt.Sprintf("unknown field %.60q%s", e.Key, text.Suggest(e.Key, e.Known))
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
