package builtin

import (
	"context"
	"math"
	"time"
)

// Meter counts one goroutine's work, and stops it when its budget or its
// context ends. A step is roughly one visit to one link.
type Meter struct {
	ctx         context.Context
	start       time.Time
	used, limit float64
	nextLook    float64
	done        bool
}

// NewMeter returns a meter with a budget in millions of steps; 0 is no budget.
func NewMeter(ctx context.Context, millions float64) *Meter {
	m := &Meter{ctx: ctx, start: time.Now(), limit: math.Inf(1)}
	if millions > 0 {
		m.limit = millions * 1e6
	}
	return m
}

// Spend counts steps, and reports whether work may go on.
func (m *Meter) Spend(steps int) bool {
	const lookEvery = 50_000 // steps: well under a millisecond
	m.used += float64(steps)
	if m.used >= m.nextLook {
		m.nextLook = min(m.used+lookEvery, m.limit)
		m.done = m.done || m.used >= m.limit || m.ctx.Err() != nil
	}
	return !m.done
}

// Done reports whether work must stop.
func (m *Meter) Done() bool { return m.done }

// Used returns the steps counted so far.
func (m *Meter) Used() float64 { return m.used }

// Left returns the steps that remain: by the budget if there is one, or else as
// the speed so far predicts up to the deadline, or else +Inf.
func (m *Meter) Left() float64 {
	deadline, limited := m.ctx.Deadline()
	if !limited || m.Budgeted() {
		return m.limit - m.used
	}
	const leastSteps, leastSeconds = 1e6, 1e-3 // a usual speed, until there is one to measure
	return max(m.used, leastSteps) * time.Until(deadline).Seconds() / max(time.Since(m.start).Seconds(), leastSeconds)
}

// Interrupted looks at the context at once, and reports whether it has ended.
// It ignores the budget, so work that it cuts short was not repeatable anyway.
func (m *Meter) Interrupted() bool {
	ended := m.ctx.Err() != nil
	m.done = m.done || ended
	return ended
}

// Spent returns the share of the budget that is used, or without one the share of the time.
func (m *Meter) Spent() float64 { return m.used / (m.used + max(m.Left(), 1)) }

// Budgeted reports whether there is a budget, so that [Meter.Left] is no estimate.
func (m *Meter) Budgeted() bool { return !math.IsInf(m.limit, 1) }
