// Package results defines the run record: one line of runs.jsonl, from which
// every table and figure is computed. The generated tables are in its folder tables.
package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Format marks the records that this release writes.
const Format = "brownfield-run/1"

// Failed is the status of a run that gave no valid design.
const Failed = "failed"

// ErrNewer is wrapped by the error for a record from a later release.
var ErrNewer = errors.New("it needs a newer brownfield")

// Record is one run of one solver on one instance. It is flat, so that pandas
// and R read a file of them as a table.
type Record struct {
	Format     string `json:"format"`
	Run        string `json:"run"` // a hash of all that decides the result
	Experiment string `json:"experiment"`
	Problem    string `json:"problem"`

	Instance string `json:"instance"`       // a hash of its numbers
	File     string `json:"file,omitempty"` // if it was read
	Nodes    int    `json:"nodes"`          // if it was generated
	Pattern  int    `json:"pattern"`        // from 1, if it was generated
	Size     int    `json:"size"`           // links for ca, demands for vpr

	Solver    string  `json:"solver"`
	Settings  string  `json:"settings"` // every parameter, or the command
	Revision  string  `json:"revision"` // a hash of the solver's code
	Repeat    int     `json:"repeat"`   // from 1
	Seed      uint64  `json:"seed"`
	TimeLimit float64 `json:"time_limit"` // seconds; 0 is none
	// Allowance is how many seconds after the limit an answer still counted. Only comparisons have one.
	Allowance float64 `json:"allowance,omitempty"`
	Version   string  `json:"version"` // of brownfield

	Status        string   `json:"status"`      // optimal, feasible or failed
	Cost          *float64 `json:"cost"`        // the checker's; null if the run failed
	LowerBound    float64  `json:"lower_bound"` // 0 unless a built-in solver proved it
	Optimum       *float64 `json:"optimum"`     // null unless it was proven before this run
	Seconds       float64  `json:"seconds"`
	OnBreakpoints int      `json:"on_breakpoints"` // links whose capacity is a breakpoint
	// Constant is the part of the cost, the bound and the optimum that every design pays.
	Constant float64 `json:"constant,omitempty"`

	// CPUSeconds is the processor time, on all cores, during WallSeconds. Those
	// are Seconds with whatever it leaves out: a child's start, or a program's
	// overrun. A comparison measures it for the runs that have a process to
	// themselves, which with one worker all do.
	CPUSeconds  float64 `json:"cpu_seconds,omitempty"`
	WallSeconds float64 `json:"wall_seconds,omitempty"`
	// Late says that a design came after the allowance, and did not count.
	Late bool `json:"late,omitempty"`

	Error  string `json:"error,omitempty"`
	Stderr string `json:"stderr,omitempty"` // its start and its end
}

// ParseRecord reads one line of runs.jsonl, as any release so far wrote it.
func ParseRecord(line []byte) (Record, error) {
	var r Record
	err := json.Unmarshal(line, &r)
	switch {
	case r.Format != Format && strings.HasPrefix(r.Format, "brownfield-run/"):
		return r, fmt.Errorf("format %q is not one that this release reads (%q): %w", r.Format, Format, ErrNewer)
	case err != nil:
		return r, fmt.Errorf("not a run record: %w", err)
	case r.Format != Format:
		return r, fmt.Errorf("not a run record: format is %.40q, want %q", r.Format, Format)
	case r.Status != Failed && r.Status != "optimal" && r.Status != "feasible":
		return r, fmt.Errorf("status is %.40q, want optimal, feasible or failed", r.Status)
	case r.Status != Failed && r.Cost == nil:
		return r, errors.New("the run did not fail, but has no cost")
	}
	return r, nil
}
