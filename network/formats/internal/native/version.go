package native

import (
	"fmt"
	"strings"
)

// The versions of the format. The second adds the planning model and circuits, and is written only where they are used.
const (
	version1 = "brownfield/1"
	version2 = "brownfield/2"
)

func checkVersion(format string) error {
	switch {
	case format == version1 || format == version2:
		return nil
	case strings.HasPrefix(format, "brownfield/"):
		return fmt.Errorf("format %.40q is not one that this release reads (%q and %q): it needs a newer brownfield", format, version1, version2)
	}
	return fmt.Errorf("format is %.40q, want %q or %q", format, version1, version2)
}
