//go:build unix

package solvers

import (
	"context"
	"os"
	"os/exec"
	"syscall"
)

func shellCommand(ctx context.Context, command string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", command)
}

// runGroup runs cmd in a process group that does not outlive the call. The
// group's leader is a guard that waits for a pipe to close and then kills the
// group, so this holds even if our own process is killed.
func runGroup(cmd *exec.Cmd) error {
	wait, release, err := os.Pipe()
	if err != nil {
		return err
	}
	defer release.Close()
	guard := exec.Command("/bin/sh", "-c", "read _; kill -KILL 0")
	guard.Stdin, guard.SysProcAttr = wait, &syscall.SysProcAttr{Setpgid: true}
	err = guard.Start()
	_ = wait.Close() // the guard has its own copy
	if err != nil {
		return err
	}
	killGroup := func() error { return syscall.Kill(-guard.Process.Pid, syscall.SIGKILL) }
	defer func() {
		_ = killGroup()  // it may be gone already
		_ = guard.Wait() // it was killed, as intended
	}()
	cmd.SysProcAttr, cmd.Cancel = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}, killGroup
	return cmd.Run()
}
