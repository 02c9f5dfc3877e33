package sources

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Limits that keep the search to about a second, far above what a heuristic has.
const (
	maxFiles   = 20_000
	maxEntries = 200_000 // of all folders that are walked whole
	maxFolders = 1000
)

// systemFolders hold no researcher's code, and some hold files that always change.
var systemFolders = []string{
	"/bin", "/dev", "/etc", "/lib", "/lib64", "/proc", "/sbin", "/sys",
	"/usr/bin", "/usr/include", "/usr/lib", "/usr/sbin", "/usr/share",
}

// searchPaths are the variables that tell interpreters where code is.
var searchPaths = []string{"PYTHONPATH", "NODE_PATH", "JULIA_LOAD_PATH", "PERL5LIB", "RUBYLIB", "CLASSPATH"}

// mention is a name in a command or a script that may stand for a file or a folder.
type mention struct {
	name string
	// module is the language whose files match without their extension, or anyLanguage, or nil.
	module *language
	// codeOnly rules out other files: the name is an identifier, not a string.
	codeOnly bool
}

// folder is a place where names are looked up. A home is one where code is run
// or lies. Only homes take names that climb, which ends the search.
type folder struct {
	path string
	home bool
}

// finder looks up every mention in every folder. A folder that it finds is
// searched in turn, and a script is read for more mentions.
type finder struct {
	start  string // the working directory
	python *python

	mentions  []mention
	mentioned map[mention]bool
	folders   []folder
	tried     []int // for each folder, how many of the mentions

	listings map[string]map[string][]string // by folder, then by what precedes a name's first dot
	followed map[string]bool
	entries  int
	files    map[string]stamp
	partial  bool
}

func newFinder(py *python) *finder {
	f := &finder{
		python:    py,
		mentioned: map[mention]bool{},
		listings:  map[string]map[string][]string{},
		followed:  map[string]bool{},
		files:     map[string]stamp{},
	}
	f.start, _ = os.Getwd() // without one, relative paths still work
	f.start = f.real(f.start)
	f.folders, f.tried = []folder{{f.start, true}}, []int{0}
	for _, name := range searchPaths {
		for _, path := range filepath.SplitList(os.Getenv(name)) {
			f.addFolder(f.real(path), false)
		}
	}
	return f
}

// real makes a path absolute, and resolves its links.
func (f *finder) real(path string) string {
	path = within(f.start, path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func (f *finder) shorten(path string) string {
	if relative, err := filepath.Rel(f.start, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}

func isSystem(path string) bool {
	return filepath.Dir(path) == path || slices.ContainsFunc(systemFolders, func(dir string) bool { return strings.HasPrefix(path+"/", dir+"/") })
}

func (f *finder) mention(name string, module *language) { f.add(mention{name: name, module: module}) }

func (f *finder) mentionModule(name string, module *language) {
	f.add(mention{name: name, module: module, codeOnly: true})
}

func (f *finder) add(m mention) {
	if m.name != "" && !f.mentioned[m] {
		f.mentioned[m] = true
		f.mentions = append(f.mentions, m)
	}
}

func (f *finder) addFolder(path string, home bool) {
	switch {
	case isSystem(path) || slices.Contains(f.folders, folder{path, true}) || slices.Contains(f.folders, folder{path, home}):
	case len(f.folders) == maxFolders:
		f.partial = true
	default:
		f.folders, f.tried = append(f.folders, folder{path, home}), append(f.tried, 0)
	}
}

// finish searches until nothing new turns up.
func (f *finder) finish() {
	for busy := true; busy; {
		busy = false
		for i := 0; i < len(f.folders); i++ {
			for ; f.tried[i] < len(f.mentions); f.tried[i]++ {
				f.lookUp(f.folders[i], f.mentions[f.tried[i]])
				busy = true
			}
		}
		busy = busy || f.findInstalled()
	}
}

func (f *finder) lookUp(in folder, m mention) {
	if filepath.IsAbs(m.name) && in.path == f.start {
		f.match(filepath.Clean(m.name), m)
	}
	// A name that starts with a slash may be the end of a path that a script puts together.
	if path := filepath.Join(in.path, m.name); in.home || strings.HasPrefix(path, in.path) {
		f.match(path, m)
	}
}

// match visits the entry at path, and the files of a module with that name.
func (f *finder) match(path string, m mention) {
	dir, name := filepath.Dir(path), filepath.Base(path)
	stem, _, _ := strings.Cut(name, ".")
	for _, entry := range f.listing(dir)[stem] {
		found := filepath.Join(dir, entry)
		if entry == name && (!m.codeOnly || isFolder(found)) || name == stem && m.module.has(entry) {
			f.visit(f.real(found), m.module)
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (f *finder) listing(dir string) map[string][]string {
	byStem, known := f.listings[dir]
	if known || isSystem(dir) && filepath.Dir(dir) != dir {
		return byStem
	}
	entries, _ := os.ReadDir(dir) // most names are no folder
	byStem = map[string][]string{}
	for _, entry := range entries {
		stem, _, _ := strings.Cut(entry.Name(), ".")
		byStem[stem] = append(byStem[stem], entry.Name())
	}
	f.listings[dir] = byStem
	return byStem
}

func (f *finder) visit(path string, module *language) {
	info, err := os.Stat(path)
	switch {
	case err != nil || isSystem(path):
	case info.IsDir():
		f.addFolder(path, false)
		if module != nil {
			for _, name := range module.entryPoints {
				f.visit(filepath.Join(path, name), nil)
			}
		}
	// An empty file is a marker or a lock, and an interpreter is not the researcher's.
	case !info.Mode().IsRegular() || info.Size() == 0 || isLog(path) || f.followed[path] || isTool(path):
	case f.note(path):
		f.followed[path] = true
		f.read(path)
	}
}

// note counts a file without reading it, and reports whether there was room.
func (f *finder) note(path string) bool {
	if len(f.files) == maxFiles {
		f.partial = true
		return false
	}
	if info, err := os.Stat(path); err == nil {
		f.files[f.shorten(path)] = stamp{info.Size(), info.ModTime().UnixNano()}
	}
	return true
}

// foreignFolders are filled by tools.
var foreignFolders = []string{"node_modules", "site-packages", "__pycache__", "target", "venv"}

// noteTree counts all source code below a folder, for when names do not say which of it runs.
func (f *finder) noteTree(root string) {
	if isSystem(root) || f.followed[root] {
		return
	}
	f.followed[root] = true
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error { // what cannot be read cannot be run
		f.entries++
		switch {
		case err != nil:
		case f.entries > maxEntries:
			f.partial = true
			return fs.SkipAll
		case entry.IsDir() && path != root && (entry.Name()[0] == '.' || slices.Contains(foreignFolders, entry.Name())):
			return fs.SkipDir
		case !entry.IsDir() && (languageOf(path) != nil || isManifest(path)):
			f.note(path)
		}
		return nil
	})
}
