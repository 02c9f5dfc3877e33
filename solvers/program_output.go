package solvers

import (
	"bytes"
	"fmt"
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

// tailBuffer keeps the end of a program's standard error, and stops a flood of it.
type tailBuffer struct {
	tail  []byte
	total int
	kill  func(error)
}

func (b *tailBuffer) Write(p []byte) (int, error) {
	const kept, limit = 2000, 256 << 20
	if b.total += len(p); b.total > limit {
		b.kill(fmt.Errorf("flood of output: more than %d bytes on standard error", limit))
	}
	b.tail = append(b.tail, p[max(0, len(p)-kept):]...)
	b.tail = b.tail[max(0, len(b.tail)-kept):]
	return len(p), nil
}

func (b *tailBuffer) String() string {
	return strings.ToValidUTF8(strings.TrimSpace(string(b.tail)), "?")
}
