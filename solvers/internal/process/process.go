// Package process runs other programs so that neither they nor their children outlive the call.
package process

import (
	"os/exec"
	"syscall"
)

// Run runs a command that has a context, and kills it when that ends.
func Run(cmd *exec.Cmd) error { return run(cmd, syscall.SIGKILL) }

// RunGently is like [Run], but interrupts the program, and kills it only after cmd.WaitDelay.
func RunGently(cmd *exec.Cmd) error { return run(cmd, syscall.SIGINT) }
