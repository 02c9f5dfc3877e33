package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// rounding lets a stated number be rounded to about eight digits, as the checker does.
const rounding = 1e-7

func near(stated, right float64) bool { return math.Abs(stated-right) <= rounding*math.Abs(right) }

func agree(name string, stated, right float64) error {
	if near(stated, right) {
		return nil
	}
	return fmt.Errorf("wrong %s: the plan states %.12g, but it comes to %.12g", name, stated, right)
}

// sameInstance compares two instances as they are written, so that no field is
// overlooked, and a difference is named as the file names it.
func sameInstance(stated, right *network.Instance) error {
	if err := right.Validate(); err != nil {
		return err
	}
	var trees [2]any
	for n, in := range []*network.Instance{stated, right} {
		var text bytes.Buffer
		if err := errors.Join(formats.WriteJSON(&text, in), json.Unmarshal(text.Bytes(), &trees[n])); err != nil {
			return err
		}
	}
	if place, is, want := difference(trees[0], trees[1]); place != nil {
		return fmt.Errorf("instance%s is %s, but the rest of the plan leads to %s", *place, show(is), show(want))
	}
	return nil
}

// difference returns the first place at which two JSON values differ, or nil, and what each has there.
func difference(a, b any) (place *string, inA, inB any) {
	switch a := a.(type) {
	case float64:
		if b, ok := b.(float64); ok && near(a, b) {
			return nil, nil, nil
		}
	case []any:
		if b, ok := b.([]any); ok && len(a) == len(b) {
			for n := range a {
				if place, inA, inB = difference(a[n], b[n]); place != nil {
					return new(fmt.Sprintf("[%d]%s", n, *place)), inA, inB
				}
			}
			return nil, nil, nil
		}
	case map[string]any:
		if b, ok := b.(map[string]any); ok {
			for _, key := range slices.Concat(slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b))) {
				if place, inA, inB = difference(a[key], b[key]); place != nil {
					return new("." + key + *place), inA, inB
				}
				delete(a, key)
				delete(b, key)
			}
			return nil, nil, nil
		}
	}
	if reflect.DeepEqual(a, b) {
		return nil, nil, nil
	}
	return new(""), a, b
}

func show(value any) string {
	switch value := value.(type) {
	case nil:
		return "none"
	case []any:
		return fmt.Sprintf("a list of %d", len(value))
	case string:
		return fmt.Sprintf("%.80q", value)
	}
	return fmt.Sprintf("%.12v", value)
}
