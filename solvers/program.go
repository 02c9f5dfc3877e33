package solvers

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"example.com/brownfield/internal/sources"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers/internal/process"
)

// Exec returns a solver that gives a shell command to the system's shell once
// per instance. The command reads the instance on standard input and writes a
// solution to standard output, with BROWNFIELD_SEED and BROWNFIELD_TIME_LIMIT
// (seconds) set. It is killed, with its children, when it overruns both [Grace]
// and [Options.Allowance].
//
// It may write better solutions one after another. Each is checked and goes to
// [Options.Progress], and the cheapest counts. Those that come after the time
// limit and the allowance are ignored.
//
// The solver's revision covers the command, the files that it names, and those
// that its scripts import or name in turn.
func Exec(problem network.Problem, name, command string) (*Spec, error) {
	if !validName.MatchString(name) {
		return nil, fmt.Errorf("the solver name %q may have only letters, digits and _ . + -", name)
	}
	if strings.TrimSpace(command) == "" {
		return nil, fmt.Errorf("solver %s has an empty command", name)
	}
	p := &program{start: func(ctx context.Context) *exec.Cmd { return process.Shell(ctx, command) }}
	revision, _ := sources.Find(command).Revision(nil)
	return configure(Definition{Name: name, Problem: problem, Summary: command, Solver: p, Revision: revision}, "")
}

// InChild returns the same solver, run by a program that speaks the protocol of
// [Exec] and reports its own solving time. A crash then ends only that program.
// Before its solution it may write reports such as {"progress": [COST, BOUND]}.
func (s *Spec) InChild(path string, args ...string) *Spec {
	child := *s
	child.def.Solver = &program{trusted: true, start: func(ctx context.Context) *exec.Cmd { return exec.CommandContext(ctx, path, args...) }}
	return &child
}

// Grace returns how long a solver may overrun a time limit before it counts as hung.
func Grace(limit time.Duration) time.Duration { return time.Second + limit/10 }

// Failure is the error of a run that left something on standard error.
type Failure struct {
	Cause  error
	Stderr string // its start and its end
}

// Error returns the cause.
func (f *Failure) Error() string { return f.Cause.Error() }

// Unwrap returns the cause.
func (f *Failure) Unwrap() error { return f.Cause }

// pipeDelay is how long to wait for pipes that a background child keeps open.
const pipeDelay = 250 * time.Millisecond

var errTimedOut = errors.New("timed out")

type program struct {
	start   func(context.Context) *exec.Cmd
	trusted bool // to report its own time and errors
}

func (p *program) Solve(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error) {
	var input bytes.Buffer
	if err := formats.WriteJSON(&input, in); err != nil {
		return nil, err
	}
	life, kill := lifetime(ctx, opt)
	defer kill(nil)
	stdout := newAnswers(in, opt, p.trusted, kill)
	stderr := &tailBuffer{kill: kill}
	cmd := p.start(life)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = &input, stdout, stderr
	cmd.Env = append(os.Environ(), "BROWNFIELD_SEED="+strconv.FormatUint(opt.Seed, 10),
		"BROWNFIELD_TIME_LIMIT="+strconv.FormatFloat(opt.TimeLimit.Seconds(), 'f', -1, 64))
	cmd.WaitDelay = pipeDelay

	used, err := process.Run(cmd)
	if cause := context.Cause(life); cause != nil {
		err = cause
	} else if errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	} else if err != nil {
		err = fmt.Errorf("crashed: %w", err)
		if p.trusted {
			err = cmp.Or(stderr.cause(), err)
		}
	}
	sol, err := stdout.result(err)
	if opt.Stats != nil {
		opt.Stats(Task{Name: "program", Seconds: used.Seconds(), Counts: map[string]int{"late": stdout.late}})
	}
	if err != nil {
		return nil, &Failure{Cause: err, Stderr: stderr.String()}
	}
	return sol, nil
}

// lifetime ends when ctx is cancelled, but outlasts its deadline by the grace or the allowance.
func lifetime(ctx context.Context, opt Options) (context.Context, context.CancelCauseFunc) {
	life, kill := context.WithCancelCause(context.WithoutCancel(ctx))
	go func() {
		select {
		case <-life.Done():
			return
		case <-ctx.Done():
		}
		if !errors.Is(ctx.Err(), context.DeadlineExceeded) {
			kill(ctx.Err())
			return
		}
		select {
		case <-life.Done():
		case <-time.After(max(Grace(opt.TimeLimit), opt.Allowance)):
			kill(fmt.Errorf("%w: no answer within the time limit of %v", errTimedOut, opt.TimeLimit))
		}
	}()
	return life, kill
}
