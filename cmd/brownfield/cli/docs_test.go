package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/brownfield/internal/testkit"
)

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?")
	variable   = regexp.MustCompile(`(?m)[\d.]+ ms\b| +$`)
	link       = regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
)

func pages(t *testing.T) []string {
	return append(testkit.Must(filepath.Glob(projectRoot+"/docs/*.md"))(t), projectRoot+"/README.md")
}

// Each page's sh blocks run in order, in one folder that holds examples/. A text
// block right after one shows lines of its output. Targets of make, among them
// this very test, are only looked up.
func TestTheCommandsInTheDocs(t *testing.T) {
	if needShell(t); testing.Short() {
		t.Skip("builds a program")
	}
	root := testkit.Must(filepath.Abs(projectRoot))(t)
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.Symlink(filepath.Join(root, "examples"), filepath.Join(dir, "examples")); err != nil {
				t.Fatal(err)
			}
			for _, block := range shellBlock.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))(t)), -1) {
				for _, program := range regexp.MustCompile(`\b(python3|cbc|make)\b`).FindAllString(block[1], -1) {
					testkit.NeedProgram(t, program)
				}
				cmd := exec.Command("sh", "-ec", `make() { command make -n -C "$0" "$@"; }`+"\n"+block[1], root)
				cmd.Dir = dir
				output, err := cmd.CombinedOutput()
				if err != nil {
					t.Fatalf("%s%v\n%s", block[1], err, output)
				}
				for line := range strings.Lines(variable.ReplaceAllString(block[2], "")) {
					if !bytes.Contains(variable.ReplaceAll(output, nil), []byte(strings.TrimSuffix(line, "…\n"))) {
						t.Errorf("the output lacks %s\n%s", line, output)
					}
				}
			}
		})
	}
}

func TestTheLinksInTheDocs(t *testing.T) {
	for _, page := range append(pages(t), projectRoot+"/REPORT.md") {
		for _, m := range link.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))(t)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
