// Package sources finds the files that a shell command runs or reads, so that an
// edit to any of them changes the command's revision. It reads the command and
// the scripts that it leads to, and runs none of them. Where a name could mean
// a file, the file counts: a needless run is cheaper than a stale result.
package sources

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/shlex"
)

// Set is what a command depended on at one moment. Its paths are relative to the
// working directory, for the files below that.
type Set struct {
	// Partial says that the command leads to too many files to follow them all.
	Partial bool

	command   string
	named     []string // the files that are words of the command, with repeats
	files     map[string]stamp
	variables []string // NAME=VALUE, of those from the environment that the command uses
	python    *python
}

// stamp changes whenever a file is written, even with the same content.
type stamp struct{ size, modified int64 }

// Find returns the files that a command, run in the working directory, depends on.
func Find(command string) *Set { return find(command, &python{}) }

// Again returns the same command's files as they are now.
func (s *Set) Again() *Set { return find(s.command, s.python) }

func find(command string, py *python) *Set {
	f := newFinder(py)
	s := &Set{command: command, files: f.files, variables: settings(command), python: py}
	f.shell(command, f.start)
	for _, path := range namedFiles(command) {
		s.named = append(s.named, f.shorten(f.real(path)))
		f.note(f.real(path))
	}
	f.finish()
	s.Partial = f.partial
	return s
}

// namedFiles lists the words of a command that are files, and its program. Their
// order, repeats and all, is fixed by the revisions in stored records.
func namedFiles(command string) (paths []string) {
	words, err := shlex.Split(command)
	if err != nil {
		words = nil // the shell has the last word on syntax
	}
	words = append(words, strings.Fields(command)...)
	for i, word := range words {
		if i == 0 {
			found, _ := exec.LookPath(word) // a shell's own command is no file
			word = cmp.Or(found, word)
		}
		written := isLog(word) || i > 0 && strings.HasSuffix(words[i-1], ">")
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() && !written {
			paths = append(paths, word)
		}
	}
	return paths
}

func isLog(path string) bool { return strings.HasSuffix(path, ".log") }

// Revision hashes the command, its variables and the content of its files, but
// for its outputs. It also returns a hash of each file. Neither depends on the
// folder that the files are in, so copies on other machines agree.
func (s *Set) Revision(outputs []string) (revision string, files map[string]string) {
	const hashBytes = 8
	files = map[string]string{}
	var others []string
	for path := range s.files {
		if slices.Contains(outputs, path) {
			continue
		}
		h := sha256.New()
		copyFile(h, path)
		files[path] = fmt.Sprintf("%x", h.Sum(nil)[:hashBytes])
		if !slices.Contains(s.named, path) {
			others = append(others, filepath.Base(path)+" "+files[path])
		}
	}
	slices.Sort(others)
	h := sha256.New()
	h.Write([]byte(s.command))
	for _, path := range s.named {
		if !slices.Contains(outputs, path) {
			copyFile(h, path)
		}
	}
	h.Write([]byte(strings.Join(append(others, s.variables...), "\n")))
	return fmt.Sprintf("%x", h.Sum(nil)[:hashBytes]), files
}

func copyFile(to io.Writer, path string) {
	if f, err := os.Open(path); err == nil {
		_, _ = io.Copy(to, f) // what cannot be read cannot be run either
		_ = f.Close()
	}
}

// Written lists the files that were made, written or removed since an earlier
// look, and tells whether source code is among them.
func (s *Set) Written(before *Set) (paths []string, code bool) {
	paths = Differing(before.files, s.files)
	return paths, slices.ContainsFunc(paths, isSource)
}

// Differing lists the keys that two maps do not give the same value, in order.
func Differing[V comparable](a, b map[string]V) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return a[key] == b[key] })
}
