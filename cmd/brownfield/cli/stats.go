package cli

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/solvers"
)

// taskList is what --stats shows: the tasks in the order in which they first ran.
type taskList []taskRow

// taskRow adds up a task's copies, and its runs in all years.
type taskRow struct {
	solvers.Task
	runs int
}

func (list *taskList) add(t solvers.Task) {
	i := slices.IndexFunc(*list, func(r taskRow) bool { return r.Name == t.Name })
	if i < 0 {
		i, *list = len(*list), append(*list, taskRow{Task: solvers.Task{Name: t.Name, Counts: map[string]int{}}})
	}
	r := &(*list)[i]
	if t.Designs > 0 && (r.Designs == 0 || t.Cost < r.Cost) {
		r.Cost = t.Cost
	}
	r.runs, r.Seconds, r.Steps = r.runs+1, r.Seconds+t.Seconds, r.Steps+t.Steps
	r.Designs, r.Bounds, r.Bound = r.Designs+t.Designs, r.Bounds+t.Bounds, max(r.Bound, t.Bound)
	for what, n := range t.Counts {
		r.Counts[what] += n
	}
}

// print leaves out costs and bounds unless all are those of one problem. It
// goes to standard error unless standard output is for people.
func (list *taskList) print(oneProblem, forPeople bool) {
	if len(*list) == 0 {
		note("this solver has no tasks to list for --stats")
		return
	}
	amount := func(v float64, given bool) string {
		if !given || !oneProblem {
			return ""
		}
		return table.Amount(v)
	}
	t := &table.Table{}
	t.Add("task", "runs", "seconds", "million steps", "designs", "least cost", "bounds", "highest bound", "counts")
	for _, r := range *list {
		var counts []string
		for _, what := range slices.Sorted(maps.Keys(r.Counts)) {
			if n := r.Counts[what]; n > 0 {
				counts = append(counts, fmt.Sprint(what, " ", n))
			}
		}
		t.Add(r.Name, strconv.Itoa(r.runs), table.Fixed(r.Seconds, 3), table.Fixed(r.Steps/1e6, 1), strconv.Itoa(r.Designs),
			amount(r.Cost, r.Designs > 0), strconv.Itoa(r.Bounds), amount(r.Bound, r.Bound > 0), strings.Join(counts, ", "))
	}
	out := os.Stderr
	if forPeople {
		out = os.Stdout
	}
	_, _ = fmt.Fprint(out, "\n", t.Terminal(), "Designs and bounds count only if they were better than the best that the task knew of.\n")
}
