package benders

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/mip"
)

// row is an inequality on the capacities. The largest coefficient of a link is 1.
type row struct {
	mip.Row
	slack  float64 // while it is active
	weight float64
	used   int // the last step at which it was violated
	active bool
}

// member is a link's coefficient in a row.
type member struct {
	row   *row
	value float64
}

// rows holds all that has been learnt. Only the rows that were violated of late
// are active, which keeps a step of the walk cheap.
type rows struct {
	all, active []*row
	members     [][]member // by link, in the active rows
	clock       int
	work        int
}

// learn adds a row if the capacities violate it, and reports whether they do.
func (r *rows) learn(inequality mip.Row, capacity []float64) bool {
	if !(inequality.Slack(capacity) < 0) {
		return false
	}
	added := &row{Row: inequality}
	r.all = append(r.all, added)
	r.activate(added, capacity)
	return true
}

func (r *rows) activate(row *row, capacity []float64) {
	row.active = true
	row.weight = 1
	row.used = r.clock
	r.list(row, capacity)
}

func (r *rows) list(row *row, capacity []float64) {
	row.slack = row.Slack(capacity)
	r.active = append(r.active, row)
	for _, t := range row.Terms {
		r.members[t.Index] = append(r.members[t.Index], member{row, t.Value})
	}
	r.work += len(row.Terms)
}

// recall activates the other rows that the capacities violate, and reports whether there are any.
func (r *rows) recall(capacity []float64) bool {
	before := len(r.active)
	for _, row := range r.all {
		if row.active {
			continue
		}
		r.work += len(row.Terms) / 3
		if row.Slack(capacity) < 0 {
			r.activate(row, capacity)
		}
	}
	return len(r.active) > before
}

// tidy puts the idle rows aside, lets the weights of the others fade, and
// recomputes their slacks.
func (r *rows) tidy(capacity []float64, fade float64) {
	const (
		mostRows = 20_000 // a look through them then costs as much as a flow problem
		mostIdle = 1000   // steps
	)
	for i := range r.members {
		r.members[i] = r.members[i][:0]
	}
	old := r.active
	r.active = r.active[:0]
	for _, row := range old {
		row.active = r.clock-row.used < mostIdle
		if row.active {
			row.weight = max(1, fade*row.weight)
			r.list(row, capacity)
		}
	}
	if keep := max(mostRows/2, len(r.active)); len(r.all) > 2*keep {
		slices.SortStableFunc(r.all, func(a, b *row) int { return b.used - a.used })
		r.all = slices.Delete(r.all, keep, len(r.all))
	}
}

// shift records a change in a link's capacity.
func (r *rows) shift(link int, change float64) {
	for _, m := range r.members[link] {
		m.row.slack += m.value * change
	}
	r.work += len(r.members[link])
}
