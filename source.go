// Package brownfield has no API: start from the packages plan, solvers or
// experiments. It embeds the source that all built-in solvers depend on, which
// only a package above that source can do.
package brownfield

import (
	"embed"

	"example.com/brownfield/internal/version"
)

// A test holds this list against the solvers' imports.
//
//go:embed go.mod network/*.go solvers/*.go solvers/internal/*/*.go
//go:embed network/formats/internal/limit/*.go network/formats/internal/lp/*.go network/formats/internal/quantity/*.go
//go:embed internal/clock/*.go internal/ecmp/*.go internal/graph/*.go internal/ladder/*.go internal/rescale/*.go internal/rng/*.go
//go:embed internal/rounded/*.go internal/sources/*.go internal/text/*.go internal/version/*.go
var source embed.FS

func init() { version.SharedSource = source }
