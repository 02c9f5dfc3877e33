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
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

const revisionPrefix = "builtin-"

// Register registers solvers with a revision that is the hash of their source,
// so that stored runs are reused exactly as long as that code is unchanged.
func Register(source embed.FS, definitions ...solvers.Definition) {
	h := xxhash.New()
	names, _ := fs.Glob(source, "*.go") // the pattern is valid
	for _, name := range names {
		if code, err := source.ReadFile(name); err == nil && !strings.HasSuffix(name, "_test.go") {
			_, _ = h.Write(code) // hashing cannot fail
		}
	}
	for _, d := range definitions {
		d.Revision = fmt.Sprintf("%s%016x", revisionPrefix, h.Sum64())
		solvers.Register(d)
	}
}

// Is reports whether the solver is one of the project's own, whose proofs the harness accepts.
func Is(d solvers.Definition) bool { return strings.HasPrefix(d.Revision, revisionPrefix) }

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
