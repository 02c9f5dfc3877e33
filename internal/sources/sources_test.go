package sources

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var project = map[string]string{
	"h.py":                "import json, helper  # not other\nother = open('params.txt')\nstdout = 1\n",
	"helper.py":           "from lib.deep import (\n  leaf,\n)\n",
	"lib/deep/leaf.py":    "x = 1",
	"lib/deep/unused.py":  "x = 1",
	"params.txt":          "1",
	"other.py":            "x = 1",
	"stdout":              "noise",
	"trace.txt":           "noise",
	"run.log":             "noise",
	"sub/s.py":            "import sys\nsys.path.insert(0, '../common')\nimport shared\n",
	"sub/up.py":           "import sys, pathlib\nsys.path += [pathlib.Path(__file__).parent.parent / 'common']\nfrom shared import x\n",
	"sub/run.sh":          "cd \"$(dirname \"$0\")\"\n# other.py\nexec python3 s.py\n",
	"common/shared.py":    "x = 1",
	"pkg/__init__.py":     "x = 1",
	"pkg/__main__.py":     "from . import core",
	"pkg/core.py":         "x = 1",
	"pkg/c.py":            "x = 1",
	"script":              "import other",
	"pkg/tool.py":         "x = 1",
	"my dir (1)/a b.py":   "x = 1",
	"plug/main.py":        "import importlib\nimportlib.import_module('rule_' + name)\n",
	"plug/rule_a.py":      "x = 1",
	"js/main.js":          "require('./util')",
	"js/util.js":          "1",
	"js/unused.js":        "1",
	"c/main.c":            `#include "moves.h"`,
	"c/moves.h":           "int x;",
	"gomod/go.mod":        "module m",
	"gomod/cmd/main.go":   "package main",
	"gomod/inner/move.go": "package inner",
	"gomod/notes.txt":     "noise",
	"bin/mine":            "#!/usr/bin/env python3\nimport beside\n",
	"bin/beside.py":       "x = 1",
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
}

// enter makes the project the working directory, with only its own programs on the PATH.
func enter(t *testing.T) (dir string) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	dir = t.TempDir()
	t.Chdir(dir)
	t.Setenv("PATH", filepath.Join(dir, "bin"))
	t.Setenv("PYTHONPATH", "")
	for path, content := range project {
		write(t, path, content)
	}
	return dir
}

func filesOf(s *Set) string { return strings.Join(slices.Sorted(maps.Keys(s.files)), " ") }

func TestExactlyTheCodeOfACommandIsFound(t *testing.T) {
	t.Setenv("CODE", filepath.Join(enter(t), "sub"))
	const (
		h   = "h.py helper.py lib/deep/leaf.py params.txt"
		s   = "common/shared.py sub/s.py"
		pkg = "pkg/__init__.py pkg/__main__.py pkg/core.py"
	)
	for command, want := range map[string]string{
		"python3 h.py 2>>trace.txt | tee run.log": h,
		`python3 "$PWD/h.py"`:                     h,
		"python3 $(pwd)/h.py":                     h,
		"python3 -m h":                            h,
		`python3 -c "import h; h.main()"`:         h,
		"python3 <h.py":                           h,
		"cd sub && python3 s.py":                  s,
		"(cd sub;python3 ${PWD}/s.py)":            s,
		`sh -c 'cd sub && python3 -m s'`:          s,
		"PYTHONPATH=none:sub python3 -m s":        s,
		"D=sub; python3 $D/s.py":                  s,
		"python3 $CODE/s.py":                      s,
		"python3 sub/up.py":                       "common/shared.py sub/up.py",
		"sh sub/run.sh":                           "common/shared.py sub/run.sh sub/s.py",
		"python3 -m pkg":                          pkg,
		"python3 -m pkg.c":                        "pkg/__init__.py pkg/__main__.py pkg/c.py pkg/core.py",
		`python3 -c "from pkg.tool import x"`:     pkg + " pkg/tool.py",
		"python3 script":                          "other.py script",
		"python3 -m pkg.tool":                     pkg + " pkg/tool.py",
		`cd "my dir (1)" && python3 a\ b.py`:      "my dir (1)/a b.py",
		"python3 plug/main.py":                    "plug/main.py plug/rule_a.py",
		"node js/main.js --config=params.txt":     "js/main.js js/util.js params.txt",
		"cd c && cc *.c && ./a.out":               "c/main.c c/moves.h",
		"cd gomod/cmd && go run .":                "gomod/cmd/main.go gomod/go.mod gomod/inner/move.go",
		"timeout 5 mine":                          "bin/beside.py bin/mine",
		`echo '{"routes": []}'`:                   "",
	} {
		if got := filesOf(Find(command)); got != want {
			t.Errorf("%s\n got %s\nwant %s", command, got, want)
		}
	}
}

func revision(command string, outputs ...string) string {
	r, _ := Find(command).Revision(outputs)
	return r
}

func TestTheRevisionFollowsContentAndSettings(t *testing.T) {
	const command = `python3 "$PWD/h.py" $ALPHA $BROWNFIELD_SEED`
	enter(t)
	first := revision(command)
	enter(t)
	t.Setenv("BROWNFIELD_SEED", "2")
	write(t, "other.py", "edited")
	if revision(command) != first {
		t.Error("a copy in another folder has another revision")
	}
	write(t, "lib/deep/leaf.py", "x = 2")
	second := revision(command)
	t.Setenv("ALPHA", "0.5")
	if third := revision(command); first == second || second == third {
		t.Errorf("an edit and a variable give %s, %s and %s", first, second, third)
	}
}

func TestAnOutputCanBeLeftOut(t *testing.T) {
	const command = "python3 other.py calls.txt"
	enter(t)
	before, first := Find(command), revision(command)
	write(t, "calls.txt", "1")
	written, code := before.Again().Written(before)
	if !slices.Equal(written, []string{"calls.txt"}) || code || revision(command) == first || revision(command, written...) != first {
		t.Errorf("%q were written, with code: %t", written, code)
	}
}

func TestAnEditableInstallIsFollowed(t *testing.T) {
	if testing.Short() {
		t.Skip("makes a Python environment")
	}
	python, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		t.Skipf("python3 does not run: %v", err)
	}
	dir := enter(t)
	if output, err := exec.Command(strings.TrimSpace(string(python)), "-m", "venv", "--without-pip", "env").CombinedOutput(); err != nil {
		t.Skipf("python3 cannot make an environment: %s", output)
	}
	sites, _ := filepath.Glob("env/lib/*/site-packages")
	write(t, filepath.Join(sites[0], "mine.pth"), filepath.Join(dir, "common"))
	write(t, filepath.Join(sites[0], "library.py"), "x = 1")
	write(t, "user.py", "import library, shared")
	if got := filesOf(Find("cd . && env/bin/python user.py")); !strings.HasSuffix(got, "common/shared.py user.py") {
		t.Errorf("got %s", got)
	}
	if got := filesOf(Find("cd . && env/bin/python -m library")); !strings.HasSuffix(got, "site-packages/library.py") {
		t.Errorf("got %s", got)
	}
}
