package sources

import (
	"cmp"
	"context"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	importLine = regexp.MustCompile(`(?m)(?:^|[;:])[ \t]*(?:from[ \t]+([\pL\pN_.]+)[ \t]+)?c?import[ \t]*(\([^)]*\)|(?:\\\r?\n|[^\n#;])*)`)
	// computedImport is the ways to import a module whose name is not in an import statement.
	computedImport = regexp.MustCompile(`import_module|__import__|spec_from_file_location|runpy|pkgutil|["']-m["']`)
)

// imports mentions the modules that Python code in dir imports.
func (f *finder) imports(text, dir string) {
	for _, m := range importLine.FindAllStringSubmatch(text, -1) {
		for _, name := range identifier.FindAllString(m[1]+" "+m[2], -1) {
			f.mentionModule(name, pythonLanguage)
		}
		if strings.HasPrefix(m[1], "..") {
			f.addFolder(filepath.Dir(dir), false)
		}
		for path := range strings.SplitSeq(cmp.Or(m[1], m[2]), ",") {
			if top := identifier.FindString(path); !strings.HasPrefix(path, ".") {
				f.python.want(top)
			}
		}
	}
	if computedImport.MatchString(text) {
		f.strings(text, pythonLanguage)
		f.noteTree(dir)
	}
}

// python is what the command's interpreter says about where modules are. That
// finds a package which is installed, as with pip install -e.
type python struct {
	interpreter string
	wanted      []string // top-level modules
	main        []string // those of them that follow -m
	places      map[string][]string
}

// use takes the first interpreter that a command names.
func (p *python) use(program, dir string) {
	if filepath.Base(program) != program {
		program = within(dir, program)
	}
	if programName(program) != "uv" { // which would set up an environment
		p.interpreter = cmp.Or(p.interpreter, program)
	}
}

func (p *python) want(module string) {
	if module != "" && !slices.Contains(p.wanted, module) {
		p.wanted = append(p.wanted, module)
	}
}

func (p *python) run(module string) {
	if top, _, _ := strings.Cut(module, "."); p.interpreter != "" && identifier.FindString(top) == top {
		p.want(top)
		p.main = append(p.main, top)
	}
}

// locate prints where each module is, unless in the standard library. It imports none of them.
const locate = `
import importlib.util, os, sys
library: str = os.path.dirname(os.__file__)
for name in sys.argv[1:]:
    try:
        spec = importlib.util.find_spec(name)
    except Exception:
        continue
    for place in (spec.submodule_search_locations or [spec.origin]) if spec else []:
        if os.path.isabs(place or "") and ("-packages" in place or not place.startswith(library)):
            print(name, place)
`

// startLimit is far more than an interpreter takes to start.
const startLimit = 20 * time.Second

// ask locates the wanted modules that it has not been asked about.
func (p *python) ask() {
	if p.places == nil {
		p.places = map[string][]string{}
	}
	args := []string{"-B", "-c", locate}
	fixed := len(args)
	for _, name := range p.wanted {
		if _, asked := p.places[name]; !asked {
			p.places[name] = nil
			args = append(args, name)
		}
	}
	if len(args) == fixed {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), startLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, cmp.Or(p.interpreter, "python3"), args...)
	cmd.WaitDelay = time.Second
	output, _ := cmd.Output() // without an interpreter the command fails, and says so itself
	for line := range strings.Lines(string(output)) {
		name, place, _ := strings.Cut(strings.TrimSpace(line), " ")
		p.places[name] = append(p.places[name], place)
	}
}

// findInstalled visits the modules that only the interpreter can find, and
// reports whether that gave more to do. Of the libraries in site-packages it
// counts only one that the command runs.
func (f *finder) findInstalled() bool {
	before := len(f.mentions) + len(f.folders)
	f.python.ask()
	for _, name := range f.python.wanted {
		for _, place := range f.python.places[name] {
			switch {
			case !filepath.IsAbs(place):
			case !strings.Contains(place, "-packages"):
				f.visit(f.real(place), pythonLanguage)
			case slices.Contains(f.python.main, name):
				f.noteTree(f.real(place))
			}
		}
	}
	return len(f.mentions)+len(f.folders) > before
}
