package solvers

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/google/shlex"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers/internal/process"
)

// Exec returns a solver that gives a shell command to the system's shell once
// per instance. The command reads the instance on standard input and writes a
// solution to standard output, with BROWNFIELD_SEED and BROWNFIELD_TIME_LIMIT
// (seconds) set. It is killed, with its children, when it overruns [Grace].
//
// The solver's revision covers the command and every file that it names, except
// a .log and the target of a redirection.
func Exec(problem network.Problem, name, command string) (*Spec, error) {
	if !validName.MatchString(name) {
		return nil, fmt.Errorf("the solver name %q may have only letters, digits and _ . + -", name)
	}
	if strings.TrimSpace(command) == "" {
		return nil, fmt.Errorf("solver %s has an empty command", name)
	}
	words, err := shlex.Split(command)
	if err != nil {
		words = nil // the shell has the last word on syntax
	}
	p := &program{start: func(ctx context.Context) *exec.Cmd { return process.Shell(ctx, command) }}
	revision := fingerprint(command, append(words, strings.Fields(command)...))
	return configure(Definition{Name: name, Problem: problem, Summary: command, Solver: p, Revision: revision}, "")
}

// InChild returns the same solver, run by a program that speaks the protocol of
// [Exec] and reports its own solving time. A crash then ends only that program.
func (s *Spec) InChild(path string, args ...string) *Spec {
	child := *s
	child.def.Solver = &program{trusted: true, start: func(ctx context.Context) *exec.Cmd { return exec.CommandContext(ctx, path, args...) }}
	return &child
}

// Grace returns how long a solver may overrun a time limit before it counts as hung.
func Grace(limit time.Duration) time.Duration { return time.Second + limit/10 }

// fingerprint hashes a text and those of the words that name a file or a program.
func fingerprint(text string, words []string) string {
	h := sha256.New()
	h.Write([]byte(text))
	for i, word := range words {
		if found, err := exec.LookPath(word); err == nil && i == 0 {
			word = found
		}
		written := strings.HasSuffix(word, ".log") || i > 0 && strings.HasSuffix(words[i-1], ">")
		if info, err := os.Stat(word); err != nil || !info.Mode().IsRegular() || written {
			continue
		}
		if f, err := os.Open(word); err == nil {
			_, _ = io.Copy(h, f) // what cannot be read cannot be run either
			_ = f.Close()
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:8])
}

// Failure is the error of a run that left something on standard error.
type Failure struct {
	Cause  error
	Stderr string // its start and its end
}

// Error returns the cause.
func (f *Failure) Error() string { return f.Cause.Error() }

// Unwrap returns the cause.
func (f *Failure) Unwrap() error { return f.Cause }

type program struct {
	start   func(context.Context) *exec.Cmd
	trusted bool // to report its own time and errors
}

func (p *program) Solve(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error) {
	var input bytes.Buffer
	if err := formats.WriteJSON(&input, in); err != nil {
		return nil, err
	}
	life, kill := lifetime(ctx, opt.TimeLimit)
	defer kill(nil)
	stdout := &cappedBuffer{limit: 1<<20 + 64*len(in.Links) + 32*len(in.Demands)*len(in.Nodes), kill: kill}
	stderr := &tailBuffer{kill: kill}
	cmd := p.start(life)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = &input, stdout, stderr
	cmd.Env = append(os.Environ(), "BROWNFIELD_SEED="+strconv.FormatUint(opt.Seed, 10),
		"BROWNFIELD_TIME_LIMIT="+strconv.FormatFloat(opt.TimeLimit.Seconds(), 'f', -1, 64))
	cmd.WaitDelay = 250 * time.Millisecond // for pipes that a background child keeps open

	err := process.Run(cmd)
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
	var sol *network.Solution
	if err == nil {
		sol, err = formats.ReadSolution("unreadable output", &stdout.text)
	}
	if err == nil {
		sol.Cost, _, err = network.Verify(in, sol)
	}
	if err != nil {
		return nil, &Failure{Cause: err, Stderr: stderr.String()}
	}
	return sol, nil
}

// lifetime ends when ctx is cancelled, but outlasts its deadline by the grace.
func lifetime(ctx context.Context, limit time.Duration) (context.Context, context.CancelCauseFunc) {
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
		case <-time.After(Grace(limit)):
			kill(fmt.Errorf("timed out: no answer within the time limit of %v", limit))
		}
	}()
	return life, kill
}
