package text

import "strings"

var pathEscapes = strings.NewReplacer(`\`, `\\`, `>`, `\>`)

// JoinPath writes the names along a path as A>B>C. A > or a \ in a name gets a \ before it.
func JoinPath(names []string) string {
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = pathEscapes.Replace(name)
	}
	return strings.Join(escaped, ">")
}

// SplitPath undoes [JoinPath], and drops the spaces around each name. Any other \ stands for itself.
func SplitPath(path string) (names []string) {
	var name []byte
	for i := 0; i < len(path); i++ {
		switch {
		case path[i] == '>':
			names, name = append(names, strings.TrimSpace(string(name))), name[:0]
		case strings.HasPrefix(path[i:], `\>`), strings.HasPrefix(path[i:], `\\`):
			i++
			fallthrough
		default:
			name = append(name, path[i])
		}
	}
	if path == "" {
		return nil
	}
	return append(names, strings.TrimSpace(string(name)))
}
