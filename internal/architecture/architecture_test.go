// Package architecture has only tests, which hold the layout that docs/architecture.md describes.
package architecture

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	module = "example.com/brownfield/"
	// maxFiles is as many source files as a reader can take in as one subject.
	maxFiles = 18
	// helpers may import anything, and only tests may import them.
	helpers = "internal/testkit"
)

// mayImport lists, for each top-level folder, the others that it may import. Data
// flows one way, so nothing here leads back.
var mayImport = map[string][]string{
	".":           {"internal"},
	"internal":    {"network"},
	"network":     {"internal", "gen"}, // for network/formats; the package network itself imports nothing
	"gen":         {"internal", "network"},
	"results":     {},
	"plots":       {"internal", "network"},
	"solvers":     {"internal", "network"},
	"plan":        {"internal", "network", "gen", "plots", "solvers"},
	"experiments": {"internal", "network", "gen", "plots", "solvers", "results"},
	"bench":       {"internal", "network", "gen", "solvers", "plan"},
	"cmd":         {"internal", "network", "gen", "plots", "solvers", "results", "plan", "experiments"},
}

// presenters show results, and so never call a solver.
var presenters = []string{
	"experiments/internal/comparison",
	"experiments/internal/report",
	"experiments/internal/tally",
	"plan/internal/answer",
	"plan/internal/document",
	"plan/internal/page",
}

// pkg is what a package's files say, apart from its tests, on any platform.
type pkg struct {
	files     int
	commented bool
	imports   []string // of ours, without the module's path
}

func readPackages(t *testing.T) map[string]*pkg {
	root, packages := os.DirFS("../.."), map[string]*pkg{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata" || name == "examples"):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		if packages[path.Dir(name)] == nil {
			packages[path.Dir(name)] = &pkg{}
		}
		return packages[path.Dir(name)].read(root, name)
	})
	if err != nil || packages["network"] == nil {
		t.Fatalf("the packages were not found: %v", err)
	}
	return packages
}

func (p *pkg) read(root fs.FS, name string) error {
	source, err := fs.ReadFile(root, name)
	if err != nil {
		return err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly|parser.ParseComments)
	if err != nil {
		return err
	}
	p.files++
	p.commented = p.commented || file.Doc.Text() != ""
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		if ours, found := strings.CutPrefix(imported, module); found && !slices.Contains(p.imports, ours) {
			p.imports = append(p.imports, ours)
		}
	}
	return nil
}

func top(name string) string {
	folder, _, _ := strings.Cut(name, "/")
	return folder
}

// objection says why one package may not import another, or is empty if it may.
func objection(from, to string) string {
	switch {
	case from == helpers || strings.HasSuffix(from, "test"):
		return ""
	case to == helpers || strings.HasSuffix(to, "test"):
		return "that is for tests"
	case from == "network":
		return "the vocabulary and the checker depend on nothing"
	case (top(from) == "internal" || top(from) == "gen") && top(to) == "network" && to != "network":
		return "what the readers use cannot use them"
	case slices.Contains(presenters, from) && top(to) == "solvers":
		return "what presents results never calls a solver"
	case top(from) != top(to) && !slices.Contains(mayImport[top(from)], top(to)):
		return "that is against the flow of data"
	}
	return ""
}

func TestImportsRunOneWay(t *testing.T) {
	for name, p := range readPackages(t) {
		for _, imported := range p.imports {
			if reason := objection(name, imported); reason != "" {
				t.Errorf("%s imports %s: %s", name, imported, reason)
			}
		}
	}
}

func TestTheRulesRefuseWhatTheyShould(t *testing.T) {
	for _, pair := range [][2]string{
		{"internal/table", "plots"},
		{"internal/graph", "network/formats"},
		{"network", "internal/graph"},
		{"solvers/vpr", "experiments"},
		{"plan/internal/page", "solvers"},
		{"gen", helpers},
		{"unlisted", "network"},
	} {
		if objection(pair[0], pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

func TestEveryPackageIsSmallAndSaysWhatBelongsInIt(t *testing.T) {
	for name, p := range readPackages(t) {
		if p.files > maxFiles {
			t.Errorf("%s has %d source files: split it along a seam", name, p.files)
		}
		if !p.commented {
			t.Errorf("%s has no package comment", name)
		}
	}
}
