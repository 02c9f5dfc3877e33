//go:build linux

package cli

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network/formats"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

var progressLine = regexp.MustCompile(` s  best | of \d+ runs`)

// interrupt presses Ctrl-C once the command reports progress, and returns its output.
func interrupt(t *testing.T, dir string, args ...string) *bytes.Buffer {
	return stopWith(t, os.Interrupt, dir, args...)
}

func stopWith(t *testing.T, signal os.Signal, dir string, args ...string) *bytes.Buffer {
	cmd, stdout := exec.CommandContext(t.Context(), "brownfield", args...), &bytes.Buffer{}
	cmd.Dir, cmd.Stdout = dir, stdout
	progress := bufio.NewReader(testkit.Must(cmd.StderrPipe())(t))
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for line := ""; !progressLine.MatchString(line); {
		line = testkit.Must(progress.ReadString('\n'))(t)
	}
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	if code := exitCode(cmd.Wait()); code != exitInterrupted {
		t.Errorf("the exit code is %d", code)
	}
	return stdout
}

func TestCtrlCLeavesNoHalfWrittenTables(t *testing.T) {
	dir := t.TempDir()
	if interrupt(t, dir, "tables"); len(testkit.Must(os.ReadDir(dir))(t)) > 0 {
		t.Error("the folder is not empty")
	}
}

func TestAClosedTerminalIsAnInterrupt(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("the command inherits nohup")
	}
	stopWith(t, syscall.SIGHUP, t.TempDir(), "tables")
}

func TestCtrlCGivesTheBestDesignSoFar(t *testing.T) {
	path := filepath.Join(t.TempDir(), "net.json")
	testkit.Must(exec.Command("brownfield", "gen", "vpr", "--nodes", "60", "--cost", "convex", "-o", path).Output())(t)
	sol := testkit.Must(formats.ReadSolution("output", interrupt(t, ".", "solve", path, "--json", "--time-limit", "5m")))(t)
	if !(sol.LowerBound > 0 && sol.LowerBound < sol.Cost) || len(sol.Routes) != 60*59/2 {
		t.Errorf("cost %g, bound %g, %d routes", sol.Cost, sol.LowerBound, len(sol.Routes))
	}
}

func TestAStoppedComparisonLeavesNoChildAndResumes(t *testing.T) {
	// The solver counts its calls. The third one starts a child and hangs.
	const solver = `slow=echo >>"$CALLS"; if [ $(wc -l <"$CALLS") = 3 ]; then sleep 600 & echo $! >child; wait; fi; brownfield solve - --json`
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		dir := t.TempDir()
		text := func(name string) string {
			data, _ := os.ReadFile(filepath.Join(dir, name)) // it may not exist yet
			return string(data)
		}
		command := func() *exec.Cmd {
			cmd := exec.CommandContext(t.Context(), "brownfield", "compare", "--problem", "ca", "--nodes", "4", "--patterns", "5",
				"--workers", "1", "--time-limit", "5m", "--exec", solver, "--out", "out")
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "CALLS=calls")
			return cmd
		}
		first := command()
		if err := first.Start(); err != nil {
			t.Fatal(err)
		}
		eventually(t, "the solver hangs", func() bool { return strings.HasSuffix(text("child"), "\n") })
		if err := first.Process.Signal(signal); err != nil || first.Wait() == nil {
			t.Fatalf("%v did not stop it: %v", signal, err)
		}
		eventually(t, "the child is gone", func() bool {
			state, err := os.ReadFile("/proc/" + strings.TrimSpace(text("child")) + "/stat")
			return err != nil || bytes.Contains(state, []byte(") Z"))
		})
		testkit.Must(command().Output())(t)
		if calls := len(text("calls")); calls != 6 || !strings.Contains(text("out/summary.csv"), "slow,6,5,0,100,1,") {
			t.Errorf("after %v: %d calls gave %s", signal, calls, text("out/summary.csv"))
		}
	}
}
