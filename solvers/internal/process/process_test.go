//go:build linux

package process

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// hang prints the number of a process, which then sleeps.
const hang = `sh -c 'echo $$; exec sleep 600'`

func awaitEnd(t *testing.T, what string, ended func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !ended(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s is still there", what)
		}
	}
}

func gone(pid string) bool {
	state, err := os.ReadFile("/proc/" + strings.TrimSpace(pid) + "/stat")
	return err != nil || bytes.Contains(state, []byte(") Z"))
}

// canceller ends a context when it is first written to.
type canceller struct {
	pid    string
	cancel func()
}

func (c *canceller) Write(p []byte) (int, error) {
	c.pid += string(p)
	c.cancel()
	return len(p), nil
}

func TestCancellingReachesEveryDescendantAndNothingElse(t *testing.T) {
	bystander := exec.CommandContext(t.Context(), "sleep", "600")
	if err := bystander.Start(); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{
		hang,
		"exec timeout 600 " + hang,
		"timeout 600 " + hang + " | cat",
		"timeout 600 timeout 500 " + hang + "; true",
		"( (sleep 0.05; timeout 60 " + hang + "; true) & ); sleep 600", // the child of an orphan
		"setsid " + hang + "; true",
		`timeout 600 sh -c 'pid=$(sleep 600 >/dev/null & echo $!); echo $pid; sleep 600'; true`, // an orphan in timeout's group
	} {
		ctx, cancel := context.WithCancel(t.Context())
		cmd, out := Shell(ctx, command), &canceller{cancel: cancel}
		cmd.Stdout, cmd.WaitDelay = out, time.Second
		if _, err := Run(cmd); err == nil || out.pid == "" {
			t.Errorf("%s: printed %q, and ended with %v", command, out.pid, err)
		}
		awaitEnd(t, command, func() bool { return gone(out.pid) })
	}
	if gone(fmt.Sprint(bystander.Process.Pid)) {
		t.Error("a process that the program did not start was killed")
	}
}

func TestProcessorTimeCountsChildrenEvenIfTheyAreKilled(t *testing.T) {
	// The child works until the kernel has charged it 50 ms.
	const work = `sh -c 'while read -r line </proc/$$/stat; set -- $line; [ $((${14} + ${15})) -lt 5 ]; do :; done; %s'`
	waited, orphan := fmt.Sprintf(work+"; true", "exit"), fmt.Sprintf("("+work+" &); sleep 600", "echo done; sleep 600")
	for _, command := range []string{waited, orphan} {
		ctx, cancel := context.WithCancel(t.Context())
		cmd := Shell(ctx, command)
		cmd.Stdout, cmd.WaitDelay = &canceller{cancel: cancel}, time.Second
		if used, _ := Run(cmd); used < 45*time.Millisecond || used > time.Second {
			t.Errorf("%s: used %v", command, used)
		}
	}
}

func TestNothingOutlivesAKilledParent(t *testing.T) {
	if os.Getenv("BE_THE_PARENT") != "" {
		dir, _, _ := TempDir("a 'folder' ")
		fmt.Println(dir)
		cmd := Shell(t.Context(), "touch file; exec timeout 600 "+hang)
		cmd.Dir, cmd.Stdout = dir, os.Stdout
		t.Fatal(Run(cmd))
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run", t.Name())
	parent.Env = append(os.Environ(), "BE_THE_PARENT=1", "TMPDIR="+t.TempDir())
	output, err := parent.StdoutPipe()
	if err != nil || parent.Start() != nil {
		t.Fatal("the parent does not start")
	}
	lines := bufio.NewReader(output)
	dir, _ := lines.ReadString('\n')
	pid, _ := lines.ReadString('\n')
	exists := func() bool { _, err := os.Stat(strings.TrimSuffix(dir, "\n")); return err == nil }
	if !exists() || gone(pid) || parent.Process.Kill() != nil || parent.Wait() == nil {
		t.Fatalf("no folder %q with a process %q", dir, pid)
	}
	awaitEnd(t, "the process", func() bool { return gone(pid) })
	awaitEnd(t, "the folder", func() bool { return !exists() })
}
