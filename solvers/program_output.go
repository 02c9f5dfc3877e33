package solvers

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// cappedBuffer keeps a program's standard output, and stops a flood of it.
type cappedBuffer struct {
	text  bytes.Buffer
	limit int
	kill  func(error)
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > b.limit {
		b.kill(fmt.Errorf("flood of output: more than %d bytes", b.limit))
		return len(p), nil
	}
	return b.text.Write(p)
}

// tailBuffer keeps the end of a program's standard error, and stops a flood of
// it. It keeps the start too, where Go and Java put the cause of a crash.
type tailBuffer struct {
	head, tail []byte
	total      int
	kill       func(error)
}

func (b *tailBuffer) Write(p []byte) (int, error) {
	const head, tail, limit = 400, 1600, 256 << 20
	if b.total += len(p); b.total > limit {
		b.kill(fmt.Errorf("flood of output: more than %d bytes on standard error", limit))
	}
	n := min(len(p), head-len(b.head))
	b.head, b.tail = append(b.head, p[:n]...), append(b.tail, p[max(n, len(p)-tail):]...)
	b.tail = b.tail[max(0, len(b.tail)-tail):]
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
