package process

import (
	"context"
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

// Shell returns a command for the system's shell.
func Shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "cmd")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + command + `"`}
	return cmd
}

// run runs cmd, and ends its whole process tree if it is cancelled. There is no gentler way.
func run(cmd *exec.Cmd, _ syscall.Signal) (time.Duration, error) {
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
	return 0, cmd.Run() // the shell's processor time leaves out its children
}

func removeAtExit(string) (dismiss func()) { return func() {} }
