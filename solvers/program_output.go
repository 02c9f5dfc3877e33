package solvers

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// What is kept of standard error, in bytes, and how much of it is a flood.
const (
	stderrHead  = 400
	stderrTail  = 1600
	stderrFlood = 256 << 20
)

// tailBuffer keeps the end of a program's standard error, and stops a flood of
// it. It keeps the start too, where Go and Java put the cause of a crash.
type tailBuffer struct {
	head, tail []byte
	total      int
	kill       func(error)
}

func (b *tailBuffer) Write(p []byte) (int, error) {
	b.total += len(p)
	if b.total > stderrFlood {
		b.kill(fmt.Errorf("flood of output: more than %d bytes on standard error", stderrFlood))
	}
	n := min(len(p), stderrHead-len(b.head))
	b.head = append(b.head, p[:n]...)
	b.tail = append(b.tail, p[max(n, len(p)-stderrTail):]...)
	b.tail = b.tail[max(0, len(b.tail)-stderrTail):]
	return len(p), nil
}

func (b *tailBuffer) String() string {
	gap := ""
	if b.total > len(b.head)+len(b.tail) {
		gap = "\n[…]\n"
	}
	return strings.ToValidUTF8(strings.TrimSpace(string(b.head)+gap+string(b.tail)), "?")
}

var lastWords = regexp.MustCompile(`(?m)^brownfield: (.+)|^(panic: .+|fatal error: .+)`)

// cause returns why one of our own programs ended, if it or Go's runtime said so.
func (b *tailBuffer) cause() error {
	if m := lastWords.FindStringSubmatch(b.String()); m != nil {
		return errors.New(m[1] + m[2])
	}
	return nil
}
