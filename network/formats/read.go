// Package formats reads networks from the files that people have, completes
// them into instances, and writes instances and solutions.
// docs/formats.md describes each format.
package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/brownfield/internal/memory"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/detect"
	"example.com/brownfield/network/formats/internal/dow"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/graphfile"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/repetita"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/tables"
)

// ReadFile is [Read] for the file at path.
func ReadFile(path string, opt Options) (*Input, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(path, f, opt)
}

// Read detects the format from the content, which may be gzipped, and returns
// the instance. Errors start with name and give the place and the cause.
func Read(name string, r io.Reader, opt Options) (*Input, error) {
	s, err := parseOptions(opt)
	if err != nil {
		return nil, err
	}
	d := draft.New(s)
	err = source.Read(r, s.Encoding, func(content *source.Text) error {
		const expansion = 10 // a short line can become a link of that many times its bytes
		defer memory.Hold(expansion * float64(content.Size()))()
		if err := parse(d, name, content, opt.Format); err != nil {
			return err
		}
		return complete.Draft(d, readBeside)
	})
	if err != nil {
		notes := "" // what was assumed on the way is often the cause
		for _, warning := range d.Warnings() {
			notes += "\n  note: " + warning
		}
		return nil, fmt.Errorf("%s: %w%s", name, err, strings.Join(append([]string{notes}, d.Explained...), "\n"))
	}
	return newInput(d), nil
}

// loadFile is [source.Read] for a file that an option names. The caller adds the path to an error.
func loadFile(path, encoding string, use func(*source.Text) error) error {
	if path == "-" {
		return source.Read(os.Stdin, encoding, use)
	}
	f, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer f.Close()
	return source.Read(f, encoding, use)
}

func readBeside(network *draft.Draft, path string, role draft.Role) (*draft.Draft, error) {
	d := network.Beside(role)
	return d, loadFile(path, d.Settings.Encoding, func(content *source.Text) (err error) {
		switch head := bytes.TrimSpace(content.Head()); {
		case role == draft.ForRoutes && sndlib.IsSolution(content):
			d.Solution, err = sndlib.Problem{Instance: network.In, Records: network.Records}.ReadRoutes(content)
		case role == draft.ForRoutes && bytes.HasPrefix(head, []byte("{")):
			d.Solution, err = native.ReadSolution(content)
		case (role == draft.ForRoutes || role == draft.ForGroups) && content.IsZip():
			err = parse(d, path, content, "xlsx")
		case role == draft.ForRoutes || role == draft.ForGroups:
			err = parse(d, path, content, "csv")
		default:
			err = parse(d, path, content, "")
		}
		return err
	})
}

var parsers = map[string]func(*draft.Draft, *source.Text) error{
	"json":       native.ReadJSON,
	"nodelink":   graphfile.ReadNodeLink,
	"sndlib":     sndlib.ReadNative,
	"sndlib-xml": sndlib.ReadXML,
	"dow":        dow.Read,
	"repetita":   repetita.Read,
	"gml":        graphfile.ReadGML,
	"graphml":    graphfile.ReadGraphML,
	"csv":        tables.ReadCSV,
	"xlsx":       tables.ReadXLSX,
}

func parse(d *draft.Draft, name string, content *source.Text, format string) (err error) {
	if content.Guessed {
		d.Warn("the text is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding")
	}
	if format == "" {
		format, err = detect.Format(content)
	}
	if err == nil {
		d.Explain("%s: read as %s", name, format)
		err = parsers[format](d, content)
	}
	if errors.Is(err, tables.ErrNoHeader) {
		return cmp.Or(detect.Resemblance(content), err)
	}
	return err
}
