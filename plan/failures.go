package plan

import (
	"context"
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/document"
	"example.com/brownfield/plan/internal/failure"
)

// Today is the year that stands for the network before any purchase, with the traffic before growth.
const Today = 0

// Failures is what each failure does to a network, whether or not it was designed for that.
type Failures struct {
	Rule     string    // by which traffic is rerouted
	Unserved float64   // today only: traffic that is not carried even without a failure; each failure counts it as lost
	Worst    []Failure // every link, by traffic lost, then by overload, and then by traffic moved
	Groups   []Failure // every risk group, likewise
	Nodes    []Failure // every node that has a link, likewise
}

// Failure is what the failure of one link, risk group or node does.
type Failure struct {
	Link        int     // or -1 for a group or a node
	Moved, Lost float64 // traffic
	Fullest     int     // the fullest link afterwards, or -1 if no other has capacity
	Utilization float64 // of that link; above 1 if it is overloaded

	Name string  // of the group or the node
	Own  float64 // the node's own traffic, which nothing could save, and which is not counted as lost
}

// Failures fails each link, risk group and node in turn, in a year from 1, or [Today].
func (p *Plan) Failures(ctx context.Context, year int) (*Failures, error) {
	state, err := p.answer.State(year)
	if err != nil {
		return nil, err
	}
	outcomes, err := state.Fail(ctx, 0, nil)
	if err != nil {
		return nil, err
	}
	all := &Failures{Rule: state.Rule(), Unserved: state.Unserved}
	for _, o := range failure.WorstFirst(outcomes) {
		f := Failure{Link: -1, Moved: o.Moved, Lost: o.Lost, Fullest: o.Fullest, Utilization: o.Utilization, Name: state.Failures[o.Failure].Name, Own: o.Own}
		switch state.Failures[o.Failure].Kind {
		case network.FailGroups:
			all.Groups = append(all.Groups, f)
		case network.FailNodes:
			all.Nodes = append(all.Nodes, f)
		default:
			f.Link = o.Failure
			all.Worst = append(all.Worst, f)
		}
	}
	return all, nil
}

// WriteFailures writes for a terminal the worst so many failures, or all for
// zero, of today's network and of each year's.
func (p *Plan) WriteFailures(ctx context.Context, w io.Writer, worst int) error {
	text, err := p.answer.FailuresText(ctx, worst)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}

// WriteFailuresCSV writes a row for every failure, today and in each year.
func (p *Plan) WriteFailuresCSV(ctx context.Context, w io.Writer) error {
	rows, err := p.answer.FailuresCSV(ctx)
	if err == nil {
		_, err = w.Write(rows)
	}
	return err
}

// WriteFailuresJSON is [Plan.WriteJSON] with one more member, which has every failure, today and in each year.
func (p *Plan) WriteFailuresJSON(ctx context.Context, w io.Writer) error {
	failures, err := document.Failures(ctx, p.answer)
	if err != nil {
		return err
	}
	return document.Write(w, p.answer, failures)
}
