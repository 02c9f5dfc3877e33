package version

import (
	"io/fs"
	"strings"
)

// SharedSource is what the project's own solvers depend on outside their own
// folders. Importing the module's root package sets it.
var SharedSource fs.FS

// BuiltinPrefix starts the revision of each of the project's own solvers.
const BuiltinPrefix = "builtin-"

// IsBuiltin reports whether a revision is that of one of the project's own
// solvers, whose proofs the harness accepts.
func IsBuiltin(revision string) bool { return strings.HasPrefix(revision, BuiltinPrefix) }
