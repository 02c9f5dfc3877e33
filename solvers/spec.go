package solvers

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/network"
)

// Spec is a solver with its parameters set, ready to run.
type Spec struct {
	def    Definition
	label  string
	params map[string]string
}

// Parse finds the solver that "name" or "name:key=value,…" asks for.
func Parse(problem network.Problem, text string) (*Spec, error) {
	name, settings, _ := strings.Cut(strings.TrimSpace(text), ":")
	var names []string
	for _, d := range List() {
		if d.Problem != problem {
			continue
		}
		if d.Name == name {
			return configure(d, settings)
		}
		names = append(names, d.Name)
	}
	return nil, fmt.Errorf("no solver for %s is named %q; there are: %s", problem, name, strings.Join(names, ", "))
}

func configure(d Definition, settings string) (*Spec, error) {
	s := &Spec{def: d, label: d.Name, params: map[string]string{}}
	var names, given []string
	for _, p := range d.Params {
		s.params[p.Name] = p.Default
		names = append(names, p.Name)
	}
	for _, setting := range strings.FieldsFunc(settings, func(r rune) bool { return r == ',' }) {
		key, value, _ := strings.Cut(setting, "=")
		key = strings.TrimSpace(key)
		i := slices.Index(names, key)
		if i < 0 {
			return nil, fmt.Errorf("solver %s has no parameter %q; it takes %q", d.Name, key, names)
		}
		if slices.ContainsFunc(given, func(g string) bool { return strings.HasPrefix(g, key+"=") }) {
			return nil, fmt.Errorf("solver %s: %s is given twice", d.Name, key)
		}
		value = strings.TrimSpace(value)
		if err := d.Params[i].check(value); err != nil {
			return nil, fmt.Errorf("solver %s: %s is %q, %w", d.Name, key, value, err)
		}
		s.params[key] = value
		given = append(given, key+"="+value)
	}
	slices.Sort(given)
	if len(given) > 0 {
		s.label += ":" + strings.Join(given, ",")
	}
	return s, nil
}

func (p Param) check(value string) error {
	if len(p.Choices) > 0 {
		if !slices.Contains(p.Choices, value) {
			return fmt.Errorf("want one of %q", p.Choices)
		}
		return nil
	}
	v, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil || math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("want a number")
	case p.Integer && v != math.Trunc(v):
		return fmt.Errorf("want a whole number")
	case (p.Min != 0 || p.Max != 0) && (v < p.Min || v > p.Max):
		return fmt.Errorf("want %g to %g", p.Min, p.Max)
	}
	return nil
}

// String returns the name with the parameters that were given, sorted.
func (s *Spec) String() string { return s.label }

// Definition returns the solver's definition.
func (s *Spec) Definition() Definition { return s.def }

// Settings returns the name with every parameter, defaults included.
func (s *Spec) Settings() string {
	text, separator := s.def.Name, ":"
	for _, p := range s.def.Params {
		text += separator + p.Name + "=" + s.params[p.Name]
		separator = ","
	}
	return text
}

// Budget reports whether the solver takes a budget of work, and whether it was
// given one. If it takes one and has none, it needs a time limit.
func (s *Spec) Budget() (takes, has bool) {
	for _, p := range s.def.Params {
		takes, has = takes || p.Budget, has || p.Budget && Options{params: s.params}.Float(p.Name) > 0
	}
	return takes, has
}
