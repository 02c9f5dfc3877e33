package document

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ErrNoPlan says that a file is of another kind.
var ErrNoPlan = errors.New("it is not a plan of several years, as solve --years --json writes it")

// mostBytes stops a small gzipped file from filling the memory.
const mostBytes = 2 << 30

type file struct {
	head
	Today   jsontext.Value `json:"today"`
	Lengths []float64      `json:"lengths"`
	Years   []year         `json:"years"`

	text []byte
}

// open returns a member for another reader, whose errors then count the lines of the whole file.
func (f *file) open(member []byte) io.Reader {
	before, _, _ := bytes.Cut(f.text, member)
	return io.MultiReader(strings.NewReader(strings.Repeat("\n", bytes.Count(before, []byte("\n")))), bytes.NewReader(member))
}

// parse reads a plan's members, and insists on those that every release has written.
func parse(r io.Reader) (*file, error) {
	text, err := unpack(r)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return nil, ErrNoPlan
	}
	var members map[string]jsontext.Value
	if err := decode(text, &members); err != nil {
		return nil, err
	}
	var stated string
	if _ = json.Unmarshal(members["format"], &stated); !strings.HasPrefix(stated, "brownfield-plan/") { // any other value is no plan
		return nil, ErrNoPlan
	} else if stated != format {
		return nil, fmt.Errorf("format is %.40q, but this release reads %q", stated, format)
	}
	var f file
	var raw struct {
		Years []map[string]jsontext.Value `json:"years"`
	}
	for _, err := range []error{require(members, "status", "cost", "lower_bound", "growth", "discount", "price_fall", "years"), decode(text, &f), decode(text, &raw)} {
		if err != nil {
			return nil, err
		}
	}
	for t, y := range raw.Years {
		if err := require(y, "year", "traffic", "purchases", "spending", "present_value", "instance", "solution"); err != nil {
			return nil, fmt.Errorf("year %d: %w", t+1, err)
		}
	}
	f.text = text
	return &f, nil
}

// unpack undoes gzip, and the byte-order mark or UTF-16 that a Windows shell gives to what it redirects.
func unpack(r io.Reader) (text []byte, err error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	text, err = io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(encoding.Nop.NewDecoder())), mostBytes))
	if int64(len(text)) == mostBytes {
		return nil, errors.New("it is larger than 2 GiB")
	}
	return text, err
}

func decode(text []byte, into any) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(offset, int64(len(text)))], []byte("\n")) }
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", line(syntax.ByteOffset), syntax.Err)
	}
	if value, ok := errors.AsType[*json.SemanticError](err); ok {
		return fmt.Errorf("line %d: %s has a value of the wrong kind", line(value.ByteOffset), strings.TrimPrefix(string(value.JSONPointer), "/"))
	}
	return err
}

func require(members map[string]jsontext.Value, names ...string) error {
	for _, name := range names {
		if value := members[name]; value == nil || value.Kind() == 'n' {
			return fmt.Errorf("%q is missing", name)
		}
	}
	return nil
}
