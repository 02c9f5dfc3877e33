// Package version tells which release of brownfield is running.
package version

import (
	"runtime/debug"
	"sync"
)

const module = "example.com/brownfield"

// stamped is set by the Makefile through the linker.
var stamped string

// String returns the version that the build stamped, or else the module's
// version, which go install records, or else "devel".
var String = sync.OnceValue(func() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Replace == nil && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
})
