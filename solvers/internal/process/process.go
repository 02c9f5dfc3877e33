// Package process runs other programs so that neither they, their children nor their files outlive the call.
package process

import (
	"os"
	"os/exec"
	"syscall"
	"time"
)

// Run runs a command that has a context, and kills it when that ends.
// It returns the processor time of the program and its children, or zero if that is unknown.
func Run(cmd *exec.Cmd) (time.Duration, error) { return run(cmd, syscall.SIGKILL) }

// RunGently is like [Run], but interrupts the program, and kills it only after cmd.WaitDelay.
func RunGently(cmd *exec.Cmd) error {
	_, err := run(cmd, syscall.SIGINT)
	return err
}

// TempDir makes a temporary folder, which lasts until remove is called. On Unix
// it also goes when our own process ends, in whatever way.
func TempDir(prefix string) (dir string, remove func(), err error) {
	if dir, err = os.MkdirTemp("", prefix); err != nil {
		return "", nil, err
	}
	dismiss := removeAtExit(dir)
	return dir, func() {
		_ = os.RemoveAll(dir) // a leftover is no reason to lose a result
		dismiss()
	}, nil
}
