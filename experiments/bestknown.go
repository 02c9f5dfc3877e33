package experiments

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/comparison"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/network/formats"
)

// beatenFolder gets the designs that beat a best known cost.
const beatenFolder = "new-best"

// stem is a file's name without its folder and its extensions for format and compression.
func stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// bestKnown returns the least of the values that name a file and, if they have one, its model.
func bestKnown(values []published.Value, f runner.File, model string) (best *runner.Published) {
	names := []string{f.Path, filepath.Clean(f.Path), filepath.Base(f.Path), stem(f.Path), f.Instance}
	for _, v := range values {
		named := slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, v.Name) })
		if named && (v.Model == "" || strings.EqualFold(v.Model, model)) && (best == nil || v.Cost < best.Cost) {
			best = &runner.Published{Cost: v.Cost, Rounding: v.Rounding, Constant: runner.Constant(f.Loaded)}
		}
	}
	if best != nil {
		best.Caveat = published.Difference(f.Loaded, model)
	}
	return best
}

// measureAgainstPublished puts the best known costs into the grid, and saves the designs that beat them.
func measureAgainstPublished(e *experiment, dir string) (values []comparison.Published, err error) {
	cases := e.Grid.Cases[len(e.Grid.Cases)-len(e.Files):]
	for i, f := range e.Files {
		if f.Published == nil {
			continue
		}
		v := comparison.Published{
			Name:     f.Path,
			Case:     &cases[i],
			Cost:     f.Published.Cost,
			Rounding: f.Published.Rounding,
			Constant: f.Published.Constant,
			Caveat:   f.Published.Caveat,
		}
		v.Apply()
		if v.Beaten() {
			if v.Saved, err = saveNewBest(f, dir); err != nil {
				return nil, err
			}
		}
		values = append(values, v)
	}
	slices.SortFunc(values, func(a, b comparison.Published) int { return strings.Compare(a.Name, b.Name) })
	return values, nil
}

// saveNewBest writes a file's cheapest design, beside the instance as it was
// solved if that is at hand, and says where they are.
func saveNewBest(f runner.File, dir string) (string, error) {
	sol, err := f.Design(dir)
	if err != nil {
		return "", err
	}
	if sol == nil || sol.Cost >= f.Published.Cost {
		return "its stored run has no design, so add --redo to save one", nil
	}
	base := filepath.Join(dir, beatenFolder, stem(f.Path)+"-"+f.Instance)
	if err := atomicfile.Write(base+".solution.json", func(w io.Writer) error { return formats.WriteSolution(w, sol) }); err != nil {
		return "", err
	}
	if f.Loaded != nil {
		err = atomicfile.Write(base+".instance.json", func(w io.Writer) error { return formats.WriteJSON(w, f.Loaded) })
	}
	return fmt.Sprintf("saved as %s.solution.json", base), err
}
