package cli

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/google/shlex"
	"github.com/rogpeppe/go-internal/testscript"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

const projectRoot = "../../.."

// The tests find this program on the path as brownfield, and as extended with a solver that no recover can catch.
func TestMain(m *testing.M) {
	if strings.Contains(filepath.Base(os.Args[0]), ".test") {
		skipPythonShim()
	}
	testscript.Main(m, map[string]func(){"brownfield": Main, "extended": func() {
		solvers.Register(solvers.Definition{Name: "fatal", Problem: network.CA, Solver: solvers.Func(
			func(context.Context, *network.Instance, solvers.Options) (*network.Solution, error) {
				go panic("on another goroutine")
				select {}
			})})
		Main()
	}})
}

// skipPythonShim puts the interpreter itself first on the path. A version
// manager's shim takes ten times as long to start, and the tests start hundreds.
func skipPythonShim() {
	if interpreter, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output(); err == nil {
		folder := filepath.Dir(strings.TrimSpace(string(interpreter)))
		_ = os.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH")) // it only saves time
	}
}

func needShell(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
}

func exitCode(err error) int {
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	needShell(t)
	backbone := testkit.Must(filepath.Abs(projectRoot + "/examples/backbone"))(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Dir(backbone))
			return os.CopyFS(env.WorkDir, os.DirFS(backbone))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARGUMENT... runs brownfield and checks its exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if code := exitCode(ts.Exec("brownfield", args[1:]...)); strconv.Itoa(code) != args[0] {
					ts.Fatalf("the exit code is %d", code)
				}
			},
		},
	})
}

func TestEveryCommandHasValidExamples(t *testing.T) {
	for _, cmd := range append(rootCommand().Commands(), rootCommand()) {
		if !cmd.Hidden && !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.Name())
		}
		for line := range strings.Lines(strings.NewReplacer("\\\n", "", "|", "\n").Replace(cmd.Example)) {
			if words := testkit.Must(shlex.Split(line))(t); words[0] == "brownfield" {
				found, rest, err := rootCommand().Find(words[1:])
				if err = errors.Join(err, found.ParseFlags(rest), found.ValidateArgs(found.Flags().Args())); err != nil {
					t.Errorf("%s: %v", line, err)
				}
			}
		}
	}
}
