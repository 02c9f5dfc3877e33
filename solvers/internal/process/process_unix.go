//go:build unix

package process

import (
	"context"
	"os"
	"os/exec"
	"syscall"
)

// Shell returns a command for the system's shell.
func Shell(ctx context.Context, command string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", command)
}

// run runs cmd in a process group that does not outlive the call. The
// group's leader is a guard that waits for a pipe to close and then kills the
// group, so this holds even if our own process is killed.
func run(cmd *exec.Cmd, stop syscall.Signal) error {
	wait, release, err := os.Pipe()
	if err != nil {
		return err
	}
	defer release.Close()
	guard := exec.Command("/bin/sh", "-c", "trap '' INT; read _; kill -KILL 0")
	guard.Stdin, guard.SysProcAttr = wait, &syscall.SysProcAttr{Setpgid: true}
	err = guard.Start()
	_ = wait.Close() // the guard has its own copy
	if err != nil {
		return err
	}
	group := guard.Process.Pid
	defer func() {
		_ = syscall.Kill(-group, syscall.SIGKILL) // it may be gone already
		_ = guard.Wait()                          // it was killed, as intended
	}()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	cmd.Cancel = func() error { return syscall.Kill(-group, stop) }
	return cmd.Run()
}
