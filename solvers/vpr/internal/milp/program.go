package milp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/process"
)

const anyProgram = "any"

// The files in the folder of one run, which is the program's working directory.
const (
	modelFile    = "model.lp"
	solutionFile = "solution.txt"
	logFile      = "output.log"
)

// program is a general solver.
type program struct {
	name    string
	install string
	// prepare writes any further files, and returns the arguments.
	prepare func(dir, seconds, seed, tolerance string) ([]string, error)
	read    func(dir, log string) (answer, error)
	// careful goes after the first argument, for an instance that is [delicate].
	careful []string

	path   string
	strict bool // asks for tolerances of 1e-9 in place of 1e-7
}

// answer is what a program says about a model.
type answer struct {
	values     map[string]float64 // of the variables that are not zero; nil without a solution
	bound      float64
	optimal    bool
	infeasible bool
}

func find(name string) (*program, error) {
	var names, hints []string
	for _, p := range []program{cbc, highs} {
		if name != anyProgram && name != p.name {
			continue
		}
		var err error
		if p.path, err = exec.LookPath(p.name); err == nil {
			return &p, nil
		}
		names, hints = append(names, p.name), append(hints, p.install)
	}
	return nil, fmt.Errorf("solver milp needs %s on the PATH; install %s", strings.Join(names, " or "), strings.Join(hints, "; or "))
}

// A program is told to stop two margins before the deadline, is interrupted one
// margin before it, and is killed at it. A margin is what it takes to notice the
// time and write a solution: a share of the time, up to a limit.
const (
	marginShare   = 20
	longestMargin = 2 * time.Second
)

// seeds is the number of seeds that both programs take, from 1: CBC takes 0 for the time of day.
const seeds = 1 << 30

// run returns an answer that has a solution, or else the reason why there is none.
func (p *program) run(ctx context.Context, in *network.Instance, seed uint64) (answer, error) {
	dir, remove, err := process.TempDir("brownfield-milp-")
	if err != nil {
		return answer{}, err
	}
	defer remove()
	outOfTime := fmt.Errorf("%w: %s gave none within the time limit", network.ErrNotFound, p.name)
	if err := writeModel(ctx, filepath.Join(dir, modelFile), in); ctx.Err() != nil {
		return answer{}, outOfTime
	} else if err != nil {
		return answer{}, err
	}
	deadline, _ := ctx.Deadline()
	left := max(time.Until(deadline), time.Millisecond)
	margin := min(left/marginShare, longestMargin)
	seconds := strconv.FormatFloat((left - 2*margin).Seconds(), 'f', -1, 64)
	tolerance := "1e-7"
	if p.strict {
		tolerance = "1e-9"
	}
	args, err := p.prepare(dir, seconds, strconv.FormatUint(seed%seeds+1, 10), tolerance)
	if err != nil {
		return answer{}, err
	}
	if delicate(in) {
		args = slices.Insert(args, 1, p.careful...)
	}
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(-margin))
	defer cancel()
	cmd := exec.CommandContext(ctx, p.path, args...)
	cmd.Dir, cmd.WaitDelay = dir, margin
	log, runErr := runLogged(cmd)

	// CBC calls a model infeasible if time runs out in its preprocessing, so only an early verdict counts.
	stopped := ctx.Err() != nil || time.Until(deadline) < left/2
	a, err := p.read(dir, log)
	switch {
	case err == nil && a.values != nil:
		return a, nil
	case err == nil && a.infeasible && !stopped:
		return a, fmt.Errorf("%w: %s proves the model infeasible", network.ErrInfeasible, p.name)
	case err == nil || ctx.Err() != nil:
		return a, outOfTime
	case runErr != nil:
		err = runErr
	}
	return a, &solvers.Failure{Cause: fmt.Errorf("%s failed: %w", p.name, err), Stderr: strings.ToValidUTF8(log, "?")}
}

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	to  io.Writer
}

func (w cancellable) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}

func writeModel(ctx context.Context, path string, in *network.Instance) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(formats.WriteLP(cancellable{ctx, f}, in), f.Close())
}

// logEnd is how many bytes of a log hold the closing report.
const logEnd = 4000

// runLogged runs the command, and returns the end of what it printed.
func runLogged(cmd *exec.Cmd) (string, error) {
	f, err := os.Create(filepath.Join(cmd.Dir, logFile))
	if err != nil {
		return "", err
	}
	defer f.Close()
	cmd.Stdout, cmd.Stderr = f, f
	runErr := process.RunGently(cmd)
	size, err := f.Seek(0, io.SeekEnd)
	if err != nil {
		return "", err
	}
	end := make([]byte, min(size, logEnd))
	_, err = f.ReadAt(end, size-int64(len(end)))
	return string(end), errors.Join(runErr, err)
}

// numberIn returns the number that the pattern's group matches in a text, or zero if there is none.
func numberIn(text string, pattern *regexp.Regexp) float64 {
	m := pattern.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	v, err := strconv.ParseFloat(m[1], 64)
	if err != nil {
		return 0
	}
	return v
}
