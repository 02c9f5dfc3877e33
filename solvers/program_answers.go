package solvers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// A program floods its output if it writes more than this without a better
// solution: room for any one solution, however it is indented.
const (
	floodBase    = 1 << 20
	floodPerItem = 256 // bytes for each link and each demand
	floodPerHop  = 64  // bytes for each node of each demand's longest paths
)

// answers is a program's standard output. It checks each solution as it arrives.
type answers struct {
	in      *network.Instance
	opt     Options
	trusted bool
	start   time.Time

	objects        objectScanner
	pending        []byte // what follows the last whole object
	useless, flood int    // bytes since the last better solution, and the limit on them
	kill           func(error)

	arrived time.Duration // of the latest text
	best    *network.Solution
	bestAt  time.Duration
	late    int           // solutions that came too late, and would have been the best
	lateAt  time.Duration // the first of them
	err     error         // the first fault
}

func newAnswers(in *network.Instance, opt Options, trusted bool, kill func(error)) *answers {
	flood := floodBase + floodPerItem*(len(in.Links)+len(in.Demands)) + floodPerHop*len(in.Demands)*len(in.Nodes)
	return &answers{in: in, opt: opt, trusted: trusted, start: time.Now(), flood: flood, kill: kill}
}

func (a *answers) Write(p []byte) (int, error) {
	if len(bytes.TrimSpace(p)) > 0 {
		a.arrived = time.Since(a.start)
	}
	for rest := p; len(rest) > 0; {
		n, whole := a.objects.scan(rest)
		a.useless += n
		if a.useless > a.flood {
			a.kill(fmt.Errorf("flood of output: more than %d bytes", a.flood))
			break
		}
		a.pending, rest = append(a.pending, rest[:n]...), rest[n:]
		if whole {
			a.take()
		}
	}
	return len(p), nil
}

// take reads what is pending as one answer.
func (a *answers) take() {
	text := a.pending
	a.pending = a.pending[:0]
	if a.err != nil || a.trusted && a.takeProgress(text) {
		return
	}
	sol, err := formats.ReadSolution("unreadable output", bytes.NewReader(text))
	if err == nil {
		sol.Cost, _, err = network.Verify(a.in, sol)
	}
	switch late := a.tooLate(a.arrived); {
	case err != nil && (!late || a.best == nil):
		a.err = err
		return
	case err != nil, a.best != nil && sol.Cost >= a.best.Cost:
		return
	case late:
		a.late, a.lateAt, a.useless = a.late+1, cmp.Or(a.lateAt, a.arrived), 0
		return
	}
	a.best, a.bestAt = sol, a.arrived
	if !a.trusted {
		sol.Seconds = 0 // its own word does not count
	}
	a.report(sol.Cost, sol.LowerBound)
}

func (a *answers) allowance() time.Duration { return cmp.Or(a.opt.Allowance, Grace(a.opt.TimeLimit)) }

// tooLate is never true of a trusted program, whose start is not timed.
func (a *answers) tooLate(at time.Duration) bool {
	return !a.trusted && a.opt.TimeLimit > 0 && at > a.opt.TimeLimit+a.allowance()
}

func (a *answers) takeProgress(text []byte) bool {
	var message struct{ Progress *[2]float64 }
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte(`{"progress"`)) || json.Unmarshal(text, &message) != nil || message.Progress == nil {
		return false
	}
	a.report(message.Progress[0], message.Progress[1])
	return true
}

func (a *answers) report(cost, bound float64) {
	a.useless = 0
	if a.opt.Progress != nil {
		a.opt.Progress(cost, bound)
	}
}

// result returns the solution that counts, given how the program ended.
func (a *answers) result(end error) (*network.Solution, error) {
	stopped := errors.Is(end, errTimedOut)
	if end == nil && (a.best == nil && a.late == 0 || len(bytes.TrimSpace(a.pending)) > 0) {
		a.take()
	}
	switch {
	case end != nil && !stopped:
		return nil, end
	case a.err != nil:
		return nil, a.err
	case a.best == nil && a.late > 0:
		return nil, fmt.Errorf("%w: its first solution came after %v, beyond the time limit of %v and the allowance of %v",
			errTimedOut, a.lateAt.Round(time.Millisecond), a.opt.TimeLimit, a.allowance())
	case a.best == nil:
		return nil, cmp.Or(end, errors.New("unreadable output: it has no solution"))
	case stopped || a.tooLate(time.Since(a.start)):
		a.best.Seconds = max(a.opt.TimeLimit, a.bestAt).Seconds()
	}
	return a.best, nil
}

// objectScanner finds the ends of JSON objects that follow one another. It gives
// up at anything else, such as a byte order mark, and leaves that to the reader.
type objectScanner struct {
	depth                   int
	inString, escaped, lost bool
}

// scan returns how many bytes of p belong to the current object, and whether they end it.
func (s *objectScanner) scan(p []byte) (n int, whole bool) {
	for i := 0; i < len(p) && !s.lost; i++ {
		switch c := p[i]; {
		case s.escaped:
			s.escaped = false
		case s.inString:
			s.escaped, s.inString = c == '\\', c != '"'
		case c == '{':
			s.depth++
		case s.depth == 0:
			s.lost = c != ' ' && c != '\t' && c != '\r' && c != '\n'
		case c == '"':
			s.inString = true
		case c == '}':
			s.depth--
			if s.depth == 0 {
				return i + 1, true
			}
		}
	}
	return len(p), false
}
