//go:build unix

package process

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// Shell returns a command for the system's shell.
func Shell(ctx context.Context, command string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", command)
}

// guard is a shell that leads a new process group and waits for its input to
// close. That happens even if our own process is killed.
type guard struct {
	input  io.WriteCloser
	output io.Reader // ends when the guard does
	cmd    *exec.Cmd
}

func startGuard(script string, args ...string) (*guard, error) {
	cmd := exec.Command("/bin/sh", append([]string{"-c", "trap '' INT TERM HUP\n" + script, "guard"}, args...)...)
	cmd.Env = []string{"PATH=/usr/bin:/bin:" + os.Getenv("PATH")}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &guard{input, output, cmd}, cmd.Start()
}

// signal reaches the guard's group. Until the guard is waited for, that number can be nobody else's.
func (g *guard) signal(s syscall.Signal) error { return syscall.Kill(-g.cmd.Process.Pid, s) }

// trigger has the guard do its work now, and waits for that.
func (g *guard) trigger() {
	_ = g.input.Close() // it may be closed already
	_, _ = io.Copy(io.Discard, g.output)
}

// dismiss kills the guard with its group.
func (g *guard) dismiss() {
	_ = g.signal(syscall.SIGKILL) // it may be gone already
	_ = g.cmd.Wait()              // it was killed, as intended
}

func removeAtExit(dir string) (dismiss func()) {
	// The second try is for a program that wrote a file in its last moment.
	g, err := startGuard(`read _; rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }`, dir)
	if err != nil {
		return func() {} // the caller still removes it
	}
	return g.dismiss
}

// killFamily kills the guard's group and the program whose number it read last,
// with their descendants and the groups that those lead, as timeout(1) does.
// The table has a line for each process: its number, its parent and its group.
const killFamily = `
while read line; do program=$line; done
table() {
	if [ -r /proc/self/stat ]; then
		grep -a '' /proc/[0-9]*/stat | sed -n 's|^/proc/\([0-9]*\)/.*) . |\1 |p'
	else
		ps -A -o pid= -o ppid= -o pgid=
	fi
}
for target in $(table | awk -v guard=$$ -v program="$program" '
	{ parent[$1] = $2; group[$1] = $3 }
	END {
		family[guard]
		if (program in parent) family[program]
		do {
			grew = 0
			for (p in parent) if (!(p in family) && (parent[p] in family || group[p] in family)) { family[p]; grew = 1 }
		} while (grew)
		for (p in family) if (p in group && group[p] != guard) print (group[p] == p ? "-" : "") p
	}')
do
	kill -s KILL -- "$target"
done
kill -s KILL 0`

// run runs cmd in the group of a guard, which does not outlive the call.
func run(cmd *exec.Cmd, stop syscall.Signal) (used time.Duration, err error) {
	g, err := startGuard(killFamily)
	if err != nil {
		return 0, err
	}
	defer g.dismiss()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.cmd.Process.Pid}
	started, stopped := make(chan struct{}), false
	cmd.Cancel = func() error {
		<-started
		used = groupTime(g.cmd.Process.Pid) // nobody will wait for the children that are killed
		if stopped = true; stop == syscall.SIGKILL {
			g.trigger()
		}
		_ = g.signal(stop) // the group may be empty by now
		return nil
	}
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	_, _ = fmt.Fprintln(g.input, cmd.Process.Pid) // without a guard, the group is still killed
	close(started)
	err = cmd.Wait()
	if stopped { // Wait has waited for Cancel
		_, _ = fmt.Fprintln(g.input) // the program's number is no longer its own
		g.trigger()
	}
	if state := cmd.ProcessState; state != nil {
		used = max(used, state.UserTime()+state.SystemTime())
	}
	return used, err
}

// groupTime returns the processor time of a group's living processes and of the
// children that they have waited for. It is zero without Linux's /proc.
func groupTime(group int) (used time.Duration) {
	const (
		tick                  = 10 * time.Millisecond
		groupField, timeField = 2, 11 // counted from the end of the name; four times follow one another
	)
	paths, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is valid
	for _, path := range paths {
		line, _ := os.ReadFile(path) // the process may have ended
		fields := strings.Fields(string(line[bytes.LastIndexByte(line, ')')+1:]))
		if len(fields) < timeField+4 || fields[groupField] != strconv.Itoa(group) {
			continue
		}
		for _, field := range fields[timeField : timeField+4] {
			ticks, _ := strconv.Atoi(field) // the kernel wrote it
			used += time.Duration(ticks) * tick
		}
	}
	return used
}
