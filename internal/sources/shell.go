package sources

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/google/shlex"
)

var (
	comment     = regexp.MustCompile(`(?m)^[ \t]*#.*`)
	redirection = regexp.MustCompile(`>[>|&]?[ \t]*("[^"\n]*"|'[^'\n]*'|[^\s;&|()]+)`)
	operator    = regexp.MustCompile("[;&|()<`]")
	// wordPart splits such words as PYTHONPATH=a:b and --config=file.
	wordPart = regexp.MustCompile(`[^=:,]+`)
	// perRun are the variables that differ between runs of one comparison by design.
	perRun = regexp.MustCompile(`^(BROWNFIELD|SLURM)_`)
)

// shell looks for the names in a command or a script that starts in dir.
func (f *finder) shell(text, dir string) {
	text = comment.ReplaceAllString(text, "")
	text = os.Expand(redirection.ReplaceAllString(text, " "), variable)
	words := split(operator.ReplaceAllString(text, " $0 "))
	f.imports(text, dir) // as after python -c
	manifest := ""       // of the build tool whose command this is
	for i, word := range words {
		previous := ""
		if i > 0 {
			previous = words[i-1]
		}
		switch {
		case slices.Contains([]string{"cd", "pushd", "-C", "--directory"}, previous):
			dir = f.real(within(dir, tilde(word)))
			f.addFolder(dir, true)
		case previous == "-m":
			f.python.run(word)
			f.dotted(word)
		case strings.ContainsAny(word, " \t\n") && len(word) < len(text): // as after sh -c
			f.shell(word, dir)
		case interpreted(word) == pythonLanguage:
			f.python.use(word, dir)
		}
		switch own := buildTools[programName(word)]; {
		case own != "":
			manifest = own
			f.noteProject(dir, manifest)
		case operator.MatchString(word):
			manifest = ""
		case manifest != "":
			f.noteProject(within(dir, word), manifest)
		}
	}
	for _, word := range slices.Concat(words, split(text), strings.Fields(text)) {
		f.word(word, dir)
	}
}

func split(text string) []string {
	words, err := shlex.Split(text)
	if err != nil {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\r\n\"'", r) })
	}
	return words
}

// variable returns the value of a variable. One that only the running shell
// knows, such as PWD after a cd, becomes a dot, which every folder is tried for.
func variable(name string) string {
	name, fallback, _ := strings.Cut(name, ":-")
	if name == "PWD" {
		return "."
	}
	return cmp.Or(os.Getenv(name), fallback, ".")
}

// settings lists the environment's variables that a command uses, apart from
// paths, whose files count by their content.
func settings(command string) (list []string) {
	os.Expand(redirection.ReplaceAllString(command, " "), func(name string) string {
		name, _, _ = strings.Cut(name, ":-")
		if value := os.Getenv(name); value != "" && !filepath.IsAbs(value) && !perRun.MatchString(name) {
			list = append(list, name+"="+value)
		}
		return ""
	})
	return list
}

func tilde(word string) string {
	if home, err := os.UserHomeDir(); err == nil && (word == "~" || strings.HasPrefix(word, "~/")) {
		return home + word[1:]
	}
	return word
}

// word mentions all that a word may stand for: a file, a module, a pattern, or a program on the PATH.
func (f *finder) word(word, dir string) {
	for _, part := range append(wordPart.FindAllString(word, -1), word) {
		part = tilde(part)
		if len(part) > 2 && part[0] == '-' { // as in -Iinclude
			part = part[2:]
		}
		f.mention(part, anyLanguage)
		if strings.Contains(part, ".") && languageOf(part) == nil && !strings.Contains(part, "/") {
			f.dotted(part)
		}
		if strings.ContainsAny(part, "*?") && filepath.Ext(part) != "" {
			matches, _ := filepath.Glob(within(dir, part)) // a bad pattern matches nothing
			for _, path := range matches {
				f.visit(f.real(path), nil)
			}
		}
	}
	if path, err := exec.LookPath(word); err == nil {
		f.visit(f.real(path), nil)
	}
}

// dotted mentions the parts of a name such as package.module.
func (f *finder) dotted(name string) {
	for part := range strings.SplitSeq(name, ".") {
		f.mentionModule(part, anyLanguage)
	}
}

// noteProject counts all code of the project that a file or folder belongs to, if there is one at path.
func (f *finder) noteProject(path, manifest string) {
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	if !info.IsDir() {
		path = filepath.Dir(path)
	}
	f.noteTree(projectTop(f.real(path), manifest))
}

// projectTop returns the nearest folder from dir upwards that has the manifest, or else dir.
func projectTop(dir, manifest string) string {
	for top := dir; filepath.Dir(top) != top; top = filepath.Dir(top) {
		if _, err := os.Stat(filepath.Join(top, manifest)); err == nil {
			return top
		}
	}
	return dir
}
