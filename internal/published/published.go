// Package published reads lists of the best known costs of instances, which
// comparisons and benchmarks measure against, and says where SNDlib's models differ from ours.
package published

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
)

// Value is the best known cost of one instance.
type Value struct {
	Line  int
	Name  string // of the network or its file
	Model string // SNDlib's name for it, if any
	Cost  float64
	// Rounding is half a unit of the cost's last decimal, and zero for a whole number.
	Rounding float64
	// Fields holds the whole row. From JSON, what is not a string keeps its JSON text.
	Fields map[string]string
}

// The names that the two required fields may have. The first that a row has counts.
var (
	nameFields = []string{"name", "network", "file", "instance"}
	costFields = []string{"best_known", "published", "best", "optimum", "cost", "value", "baseline"}
)

// ReadFile reads a JSON object a line, or a CSV table with a header.
func ReadFile(path string) ([]Value, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

func parse(path string, data []byte) ([]Value, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	rows := csvRows
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		rows = jsonRows
	}
	values, err := rows(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s has no values: want a header such as name,cost and a row for each instance", path)
	}
	for i := range values {
		if err := values[i].interpret(); err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", path, values[i].Line, err)
		}
	}
	return values, nil
}

func jsonRows(data []byte) (values []Value, err error) {
	for i, line := range bytes.Split(data, []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var object map[string]json.RawMessage
		if err := json.Unmarshal(line, &object); err != nil {
			return nil, fmt.Errorf("line %d: want one JSON object a line: %w", i+1, err)
		}
		v := Value{Line: i + 1, Fields: map[string]string{}}
		for name, raw := range object {
			var text string // null leaves it empty
			if json.Unmarshal(raw, &text) != nil {
				text = string(raw)
			}
			v.Fields[name] = text
		}
		values = append(values, v)
	}
	return values, nil
}

func csvRows(data []byte) (values []Value, err error) {
	r := csv.NewReader(bytes.NewReader(data))
	r.Comment = '#'
	var header []string
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return values, nil
		} else if err != nil {
			return nil, err
		}
		if header == nil {
			header = cells
			continue
		}
		v := Value{Fields: map[string]string{}}
		v.Line, _ = r.FieldPos(0)
		for i, name := range header {
			name = strings.Join(strings.Fields(strings.ToLower(name)), "_")
			v.Fields[name] = strings.TrimSpace(cells[i])
		}
		values = append(values, v)
	}
}

func (v *Value) interpret() (err error) {
	v.Name, v.Model = v.first(nameFields), v.Fields["model"]
	cost := v.first(costFields)
	switch {
	case v.Name == "":
		return fmt.Errorf("no instance is named: want one of the fields %s", strings.Join(nameFields, ", "))
	case cost == "":
		return fmt.Errorf("no cost is given: want one of the fields %s", strings.Join(costFields, ", "))
	}
	v.Cost, err = strconv.ParseFloat(cost, 64)
	if err != nil || !(v.Cost >= 0) || math.IsInf(v.Cost, 0) {
		return fmt.Errorf("the cost is %.40q, want a number that is not negative", cost)
	}
	if _, decimals, found := strings.Cut(strconv.FormatFloat(v.Cost, 'f', -1, 64), "."); found {
		digits := len(decimals)
		if _, written, _ := strings.Cut(cost, "."); !strings.ContainsAny(cost, "eE") {
			digits = len(written) // with its trailing zeros
		}
		v.Rounding = math.Pow10(-digits) / 2
	}
	return nil
}

func (v *Value) first(names []string) (text string) {
	for _, name := range names {
		text = cmp.Or(text, v.Fields[name])
	}
	return text
}

// Number returns a field as a number, or NaN if the row has no such number.
func (v *Value) Number(field string) float64 {
	number, err := strconv.ParseFloat(v.Fields[field], 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
