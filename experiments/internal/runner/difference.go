package runner

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/internal/sources"
	"example.com/brownfield/internal/text"
)

// trait is something that the shards of one run have in common.
type trait struct {
	name  string
	value string
	shown string // for people, if the value is not
}

// difference describes the first setting in which a plan differs from the first
// shard's, or is empty if they are shards of one run.
func (p *Plan) difference(first *Plan) string {
	theirs := map[string]trait{}
	for _, t := range first.traits() {
		theirs[t.name] = t
	}
	for _, ours := range p.traits() {
		// Each list is a trait before its items are, so an item is always found.
		if other := theirs[ours.name]; ours.value != other.value {
			return fmt.Sprintf("%s: %s against %s%s", ours.name, ours, other, p.cause(first, ours.name))
		}
	}
	return ""
}

func (t trait) String() string {
	switch {
	case t.shown != "":
		return text.Printable(t.shown)
	case t.value == "":
		return "none"
	}
	return text.Printable(t.value)
}

const (
	filesTrait = "instances in files"
	codeTrait  = "code of the solver "
)

// cause names what may have made hashes differ.
func (p *Plan) cause(first *Plan, traitName string) string {
	if ours, theirs := Flags(p.Read), Flags(first.Read); strings.HasPrefix(traitName, filesTrait) && ours != theirs {
		return fmt.Sprintf("; they were read with %s against %s", trait{value: ours}, trait{value: theirs})
	}
	for ours := range p.commands {
		for theirs := range first.commands {
			if traitName == codeTrait+ours.Label && ours.Label == theirs.Label && len(ours.Files) > 0 && len(theirs.Files) > 0 {
				if paths := sources.Differing(ours.Files, theirs.Files); len(paths) > 0 {
					return "; the files that differ are " + someOf(paths)
				}
			}
		}
	}
	return ""
}

var wordStart = regexp.MustCompile(`([a-z])_?([A-Z])|_`)

// Flags shows the fields of a struct of options that are set, as a command line does.
func Flags(options any) string {
	var fields map[string]json.RawMessage
	data, _ := json.Marshal(options) // plain fields cannot fail
	_ = json.Unmarshal(data, &fields)
	var flags []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if value := strings.Trim(string(fields[name]), `"`); !slices.Contains([]string{"", "null", "false"}, value) {
			flags = append(flags, "--"+strings.ToLower(wordStart.ReplaceAllString(name, "$1-$2"))+" "+value)
		}
	}
	return strings.Join(flags, " ")
}

func (p *Plan) traits() []trait {
	command := "compare"
	if p.Tables != nil {
		chosen := *p.Tables
		chosen.Figures, chosen.Command = nil, "" // which change no run
		command = strings.TrimSpace("tables " + Flags(chosen))
	}
	var names []string
	for _, e := range p.Experiments {
		names = append(names, e.Name)
	}
	traits := []trait{
		{name: "command", value: command},
		{name: "seed", value: fmt.Sprint(p.Seed)},
		{name: "number of shards", value: fmt.Sprint(p.Shards)},
		{name: "experiments", value: strings.Join(names, ", ")},
	}
	for _, e := range p.Experiments {
		for _, t := range e.traits() {
			if p.Tables != nil {
				t.name += " of " + e.Name
			}
			traits = append(traits, t)
		}
	}
	return traits
}

func (e *Experiment) traits() []trait {
	var hashes, files, published, labels []string
	for _, f := range e.Files {
		hashes = append(hashes, f.Instance)
		files = append(files, fmt.Sprintf("%s (%s)", f.Path, f.Instance))
		if f.Published != nil {
			published = append(published, fmt.Sprint(f.Published.Cost))
		}
	}
	for _, s := range e.Solvers {
		labels = append(labels, s.Label)
	}
	slices.Sort(labels)
	traits := []trait{
		{name: "problem", value: string(e.Problem)},
		{name: "nodes", value: strings.Trim(fmt.Sprint(e.Nodes), "[]")},
		{name: "patterns", value: fmt.Sprint(e.Patterns)},
		{name: "random instances", value: Flags(e.Generator)},
		{name: filesTrait, value: strings.Join(hashes, " "), shown: strings.Join(files, ", ")},
		{name: "best known costs", value: strings.Join(published, ", ")},
		{name: "time limit", value: e.TimeLimit.String()},
		{name: "allowance", value: e.Allowance.String()},
		{name: "time limit for optima", value: e.ReferenceLimit.String()},
		{name: "repeats", value: fmt.Sprint(e.Repeats)},
		{name: "solvers", value: strings.Join(labels, " ")},
	}
	searcher := trait{name: "code of the search for optima"}
	if r := e.Reference; r != nil && r.OwnOptima {
		searcher.value, searcher.shown = r.Revision, "revision "+r.Revision
	}
	for _, s := range e.Solvers {
		traits = append(traits,
			trait{name: "settings of the solver " + s.Label, value: s.Settings},
			trait{name: codeTrait + s.Label, value: s.Revision, shown: "revision " + s.Revision})
	}
	return append(traits, searcher)
}
