package builtin_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"
	_ "example.com/brownfield/solvers/cd"
	"example.com/brownfield/solvers/internal/builtin"
	_ "example.com/brownfield/solvers/vpr"
)

const module = "example.com/brownfield"

type listed struct {
	ImportPath                                   string
	Imports, GoFiles, IgnoredGoFiles, EmbedFiles []string
}

func listPackages(t *testing.T) map[string]listed {
	text := testkit.Must(exec.CommandContext(t.Context(), "go", "list", "-json", module+"/...").Output())(t)
	all := map[string]listed{}
	for d := json.NewDecoder(bytes.NewReader(text)); d.More(); {
		var p listed
		if err := d.Decode(&p); err != nil {
			t.Fatal(err)
		}
		all[p.ImportPath] = p
	}
	return all
}

// dependencies lists a package and all of ours that it leads to.
func dependencies(all map[string]listed, name string) []string {
	found := []string{name}
	for i := 0; i < len(found); i++ {
		for _, next := range all[found[i]].Imports {
			if next == module+"/network/formats" { // a solver reads no file, and milp writes only this format
				next += "/internal/lp"
			}
			if strings.HasPrefix(next, module+"/") && !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

func TestARevisionCoversEveryPackageThatItsSolversImport(t *testing.T) {
	all := listPackages(t)
	for _, problem := range []network.Problem{network.CA, network.CD, network.VPR} {
		own := module + "/solvers/" + string(problem)
		packages := dependencies(all, own)
		if !slices.Contains(packages, module+"/network") || len(all[own].GoFiles) == 0 {
			t.Fatalf("%s imports only %q", own, packages)
		}
		for _, name := range packages {
			for _, file := range slices.Concat(all[name].GoFiles, all[name].IgnoredGoFiles) {
				file = path.Join(name, file)
				_, err := fs.Stat(version.SharedSource, strings.TrimPrefix(file, module+"/"))
				if err != nil && !slices.Contains(all[own].EmbedFiles, strings.TrimPrefix(file, own+"/")) && !strings.HasSuffix(file, "_test.go") {
					t.Errorf("the revision of %s leaves out %s: embed its package in source.go, at the module's root", own, file)
					break
				}
			}
		}
	}
}

func TestARevisionIsOfTheSharedSourceAndTheSolversOwn(t *testing.T) {
	want := builtin.Revision(version.SharedSource, os.DirFS("../../cd"))
	if got := testkit.Must(solvers.Parse(network.CD, "auto"))(t).Definition().Revision; got != want || !version.IsBuiltin(got) {
		t.Errorf("the revision is %s, want %s", got, want)
	}
	for file, counts := range map[string]bool{"go.mod": true, "internal/a/b.go": true, "a_test.go": false, "testdata/a.json": false} {
		if changed := builtin.Revision(fstest.MapFS{file: {Data: []byte("code")}}) != builtin.Revision(); changed != counts {
			t.Errorf("%s changes the revision: %v", file, changed)
		}
	}
}
