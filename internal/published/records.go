package published

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed records.jsonl
var records []byte

// Records returns the costs that others have published on these sets of benchmarks, or on all
// if none is named. The README beside them has their fields.
func Records(sets ...string) []Value {
	values, _ := parse("records.jsonl", records) // a test reads them
	return slices.DeleteFunc(values, func(v Value) bool { return len(sets) > 0 && !slices.Contains(sets, v.Fields["set"]) })
}

// Network returns the name of the instance, without a folder or an extension of its file.
func (v *Value) Network() string {
	if v.Name != v.Fields["file"] {
		return v.Name
	}
	return strings.TrimSuffix(filepath.Base(v.Name), filepath.Ext(v.Name))
}

// Problem names the instance under its model, in one word.
func (v *Value) Problem() string { return strings.TrimSuffix(v.Network()+"-"+v.Model, "-") }

// Find returns the instance's file, in a folder or in that of its collection below it. An error wraps [fs.ErrNotExist].
func (v *Value) Find(folder string) (string, error) {
	for _, name := range []string{v.Name, filepath.Base(v.Name), filepath.Join("sndlib", v.Name)} {
		for _, extension := range []string{".txt", ".xml", ""} {
			path := filepath.Join(folder, name+extension)
			if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
				return path, nil // whoever reads it meets any other error
			}
		}
	}
	return "", fmt.Errorf("%s in %s: %w", v.Name, folder, fs.ErrNotExist)
}
