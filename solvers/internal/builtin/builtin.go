// Package builtin holds what the project's own solvers have in common.
package builtin

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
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

// Restarts returns the number of method B starts in the case that the options
// ask for (§3.7.1 and §4.6.1).
func Restarts(opt solvers.Options) int { return [...]int{0, 10, 20, 50, 100}[opt.Int("case")-1] }

// Case is the parameter that [Restarts] reads.
var Case = solvers.Param{
	Name: "case", Default: "1", Min: 1, Max: 5, Integer: true,
	Help: "method A, then 0, 10, 20, 50 or 100 starts by method B",
}

// Draw is the parameter that settles what "randomly between d0 and d1" means.
var Draw = solvers.Param{
	Name: "draw", Default: "coin", Choices: []string{"coin", "interval"},
	Help: "method B takes one of the slopes, or any number between the first and the last",
}

// Work is the parameter that replaces a time limit with a repeatable budget.
var Work = solvers.Param{
	Name: "work", Default: "0", Min: 0, Max: 1e9,
	Help: "stop after this many million steps, so that a seed always gives the same answer; 0 is no budget",
}

// Anytime returns the context for a solver that may never finish by itself: with
// neither a deadline nor a work budget, it ends after the default time limit.
func Anytime(ctx context.Context, opt solvers.Options) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited || opt.Float("work") > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, solvers.DefaultTimeLimit)
}

// MethodB returns a random starting slope for a link, as [Draw] describes.
func MethodB(l *network.Link, interval bool, r *rng.Rand) float64 {
	if interval {
		return r.Between(l.Slopes[0], l.Slopes[len(l.Slopes)-1])
	}
	return l.Slopes[r.Intn(len(l.Slopes))]
}
