package sources

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// style is how a language's files name other files.
type style int

const (
	byString     style = iota // as in require("./util") or #include "util.h"
	byIdentifier              // as in Util.solve()
	byImport                  // Python
	byWord                    // shells
)

type language struct {
	extensions   []string
	interpreters []string // as in the first line of a script
	entryPoints  []string // the files that a folder stands for
	style        style
}

var (
	pythonLanguage = &language{
		extensions:   []string{".py", ".pyx", ".pxd", ".pyd", ".so"},
		interpreters: []string{"python", "pypy", "uv"},
		entryPoints:  []string{"__init__.py", "__main__.py"},
		style:        byImport,
	}
	languages = []*language{
		pythonLanguage,
		{
			extensions:   []string{".sh", ".bash", ".zsh", ".bat", ".cmd", ".ps1", ".mk"},
			interpreters: []string{"sh", "bash", "dash", "zsh", "ksh"},
			style:        byWord,
		},
		{
			extensions:   []string{".js", ".mjs", ".cjs", ".ts", ".mts"},
			interpreters: []string{"node", "deno", "bun"},
			entryPoints:  []string{"index.js", "index.ts"},
		},
		{extensions: []string{".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".cu"}},
		{
			extensions:   []string{".r"},
			interpreters: []string{"Rscript"},
		},
		{
			extensions:   []string{".rb"},
			interpreters: []string{"ruby"},
		},
		{
			extensions:   []string{".lua", ".php", ".awk"},
			interpreters: []string{"lua", "php", "awk"},
		},
		{
			extensions:   []string{".jl"},
			interpreters: []string{"julia"},
			style:        byIdentifier,
		},
		{
			extensions:   []string{".pl", ".pm"},
			interpreters: []string{"perl"},
			style:        byIdentifier,
		},
		{extensions: []string{".java", ".kt", ".scala", ".class", ".jar"}, style: byIdentifier},
		{
			extensions:   []string{".go", ".rs", ".m", ".cs", ".hs", ".ml", ".f90"},
			interpreters: []string{"octave"},
			entryPoints:  []string{"mod.rs"},
			style:        byIdentifier,
		},
	}
	// anyLanguage is for the words of a command, such as the module after python -m.
	anyLanguage = &language{entryPoints: []string{"__init__.py", "__main__.py", "index.js", "package.json"}}

	compiled = []string{".pyd", ".so", ".class", ".jar"}
)

// buildTools run code that their command need not name. Each has the file that marks the top of its project.
var buildTools = map[string]string{
	"go":     "go.mod",
	"cargo":  "Cargo.toml",
	"make":   "Makefile",
	"cmake":  "CMakeLists.txt",
	"npm":    "package.json",
	"mvn":    "pom.xml",
	"gradle": "build.gradle",
	"sbt":    "build.sbt",
	"stack":  "stack.yaml",
	"dune":   "dune-project",
	"cabal":  "cabal.project",
	"dotnet": "global.json",
	"just":   "justfile",
	"poetry": "pyproject.toml",
}

func isManifest(path string) bool {
	for _, name := range buildTools {
		if filepath.Base(path) == name {
			return true
		}
	}
	return false
}

// programName is the name of a program without its folder and its version.
func programName(path string) string {
	return strings.TrimRight(strings.TrimSuffix(filepath.Base(path), ".exe"), "0123456789.")
}

func interpreted(program string) *language {
	for _, l := range languages {
		if slices.Contains(l.interpreters, programName(program)) {
			return l
		}
	}
	return nil
}

func isTool(path string) bool { return interpreted(path) != nil || buildTools[programName(path)] != "" }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func languageOf(path string) *language {
	for _, l := range languages {
		if slices.Contains(l.extensions, extension(path)) {
			return l
		}
	}
	return nil
}

func isSource(path string) bool {
	return languageOf(path) != nil && !slices.Contains(compiled, extension(path))
}

// has tells whether a file is in the language. The nil language has none.
func (l *language) has(path string) bool {
	of := languageOf(path)
	return of != nil && (l == of || l == anyLanguage)
}

// maxScript is the size beyond which a file is data, whatever it is called.
const maxScript = 4 << 20

var (
	stringLiteral = regexp.MustCompile("\"[^\"\n]*\"|'[^'\n]*'|`[^`\n]*`")
	identifier    = regexp.MustCompile(`[\pL_][\pL\pN_]*`)
	pathLike      = regexp.MustCompile(`[\pL\pN_./\\+-]+`)
	// ownPlace is how scripts ask where they are, often to go up from there.
	ownPlace = regexp.MustCompile(`__file__|__dirname|__DIR__|__FILE__|import\.meta|FindBin`)
)

// read looks for the names in a file, if it is code.
func (f *finder) read(path string) {
	if f.files[f.shorten(path)].size > maxScript {
		return
	}
	content, _ := os.ReadFile(path) // what cannot be read cannot be run either
	l := cmp.Or(languageOf(path), languageOfScript(content))
	if l == nil && extension(path) == "" && importLine.Match(content) { // a script that is handed to Python
		l = pythonLanguage
	}
	switch {
	case l == nil && isManifest(path):
		f.strings(string(content), nil)
		return
	case l == nil || slices.Contains(compiled, extension(path)) && extension(path) != ".class":
		return
	}
	dir, text := filepath.Dir(path), string(content)
	f.addFolder(dir, true)
	if ownPlace.MatchString(text) {
		f.addFolder(filepath.Dir(dir), false)
	}
	switch l.style {
	case byWord:
		f.shell(text, dir)
	case byImport:
		f.strings(text, nil)
		f.imports(text, dir)
	case byIdentifier:
		f.strings(text, nil)
		for _, name := range identifier.FindAllString(text, -1) {
			f.mentionModule(name, l)
		}
	case byString:
		f.strings(text, l)
	}
}

// languageOfScript returns the language that a first line such as #!/bin/sh names, if any.
func languageOfScript(content []byte) (l *language) {
	if line, _, _ := bytes.Cut(content, []byte("\n")); bytes.HasPrefix(line, []byte("#!")) {
		for _, word := range strings.Fields(string(line)) {
			l = cmp.Or(l, interpreted(word))
		}
	}
	return l
}

// strings mentions each string in a text, and the names within it.
func (f *finder) strings(text string, module *language) {
	for _, literal := range stringLiteral.FindAllString(text, -1) {
		f.mention(tilde(literal[1:len(literal)-1]), module)
		for _, name := range pathLike.FindAllString(literal, -1) {
			f.mention(name, module)
		}
	}
}
