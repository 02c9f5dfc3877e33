// Package builtin holds what the project's own solvers have in common.
package builtin

import (
	"context"
	"fmt"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"

	_ "example.com/brownfield" // sets version.SharedSource
	"example.com/brownfield/internal/version"
	"example.com/brownfield/solvers"
)

// Register registers solvers with the [Revision] of their source.
func Register(source fs.FS, definitions ...solvers.Definition) {
	revision := Revision(version.SharedSource, source)
	for _, d := range definitions {
		d.Revision = revision
		solvers.Register(d)
	}
}

// Revision hashes go.mod and every Go file but the tests, so that stored runs
// are reused exactly as long as that code is unchanged.
func Revision(sources ...fs.FS) string {
	h := xxhash.New()
	for _, source := range sources { // neither hashing nor reading an embedded file can fail
		_ = fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, _ error) error {
			if name == "go.mod" || strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
				code, _ := fs.ReadFile(source, name)
				_, _ = h.Write(code)
			}
			return nil
		})
	}
	return fmt.Sprintf("%s%016x", version.BuiltinPrefix, h.Sum64())
}

// Work is the parameter that replaces a time limit with a repeatable budget.
var Work = solvers.Param{
	Name:    "work",
	Default: "0",
	Min:     0,
	Max:     1e9,
	Budget:  true,
	Help:    "stop after this many million steps, so that a seed always gives the same answer; 0 is no budget",
}

// Anytime returns the context for a solver that may never finish by itself: with
// neither a deadline nor a work budget, it ends after the default time limit.
func Anytime(ctx context.Context, opt solvers.Options) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited || opt.Float("work") > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, solvers.DefaultTimeLimit)
}
