// Package builtin holds what the project's own solvers have in common.
package builtin

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"

	"example.com/brownfield/internal/version"
	"example.com/brownfield/solvers"
)

//go:embed *.go
var shared embed.FS

// Register registers solvers with a revision that is the hash of their source
// and this package's, so that stored runs are reused exactly as long as that
// code is unchanged. The source must include the solvers' private packages.
func Register(source embed.FS, definitions ...solvers.Definition) {
	h := xxhash.New()
	hashCode(h, shared)
	hashCode(h, source)
	for _, d := range definitions {
		d.Revision = fmt.Sprintf("%s%016x", version.BuiltinPrefix, h.Sum64())
		solvers.Register(d)
	}
}

// hashCode hashes every Go file but the tests. Neither hashing nor reading an embedded file can fail.
func hashCode(h *xxhash.Digest, source embed.FS) {
	_ = fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			code, _ := source.ReadFile(name)
			_, _ = h.Write(code)
		}
		return nil
	})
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
