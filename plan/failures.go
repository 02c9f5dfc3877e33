package plan

import (
	"context"
	"io"

	"example.com/brownfield/plan/internal/document"
	"example.com/brownfield/plan/internal/failure"
)

// Today is the year that stands for the network before any purchase, with the traffic before growth.
const Today = 0

// Failures is what each single link failure does to a network.
type Failures struct {
	Rule     string    // by which traffic is rerouted
	Unserved float64   // today only: traffic that finds no room even without a failure; each failure counts it as lost
	Worst    []Failure // every link, by traffic lost and then by traffic moved
}

// Failure is what the failure of one link does.
type Failure struct {
	Link        int
	Moved, Lost float64 // traffic
	Fullest     int     // the fullest link afterwards, or -1 if no other has capacity
	Utilization float64 // of that link
}

// Failures fails each link in turn, in a year from 1, or [Today].
func (p *Plan) Failures(ctx context.Context, year int) (*Failures, error) {
	state, err := p.withToday().State(year)
	if err != nil {
		return nil, err
	}
	outcomes, err := state.Fail(ctx, 0, nil)
	if err != nil {
		return nil, err
	}
	all := &Failures{Rule: state.Rule(), Unserved: state.Unserved}
	for _, outcome := range failure.WorstFirst(outcomes) {
		all.Worst = append(all.Worst, Failure(outcome))
	}
	return all, nil
}

// WriteFailures writes for a terminal the worst so many failures, or all for
// zero, of today's network and of each year's.
func (p *Plan) WriteFailures(ctx context.Context, w io.Writer, worst int) error {
	text, err := p.withToday().FailuresText(ctx, worst)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}

// WriteFailuresCSV writes a row for every failure, today and in each year.
func (p *Plan) WriteFailuresCSV(ctx context.Context, w io.Writer) error {
	rows, err := p.withToday().FailuresCSV(ctx)
	if err == nil {
		_, err = w.Write(rows)
	}
	return err
}

// WriteFailuresJSON is [Plan.WriteJSON] with one more member, which has every failure, today and in each year.
func (p *Plan) WriteFailuresJSON(ctx context.Context, w io.Writer) error {
	failures, err := document.Failures(ctx, p.withToday())
	if err != nil {
		return err
	}
	return document.Write(w, p.answer, failures)
}
