// Package document writes a plan as JSON, and reads a plan of several years back
// and checks it. It calls no solver.
package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

const format = "brownfield-plan/1"

// head is a plan without its years. The first release of the format wrote no member after Remarks.
type head struct {
	Format      string         `json:"format"`
	Solver      string         `json:"solver"`
	Status      network.Status `json:"status"`
	Cost        float64        `json:"cost"`
	LowerBound  float64        `json:"lower_bound"`
	Constant    float64        `json:"constant,omitempty"`
	YearAtATime *float64       `json:"year_at_a_time,omitempty"`
	Seconds     float64        `json:"seconds"`
	Growth      float64        `json:"growth"`
	Discount    float64        `json:"discount"`
	PriceFall   float64        `json:"price_fall"`
	Remarks     []string       `json:"remarks,omitempty"`

	Slack    *float64 `json:"year_at_a_time_slack,omitempty"`
	Unit     string   `json:"unit,omitempty"`
	Currency string   `json:"currency,omitempty"`
	Reading  string   `json:"reading,omitempty"`
	Warnings []string `json:"warnings"`

	Untuned       *float64              `json:"with_todays_metrics,omitempty"`
	MetricChanges []answer.MetricChange `json:"changed_metrics,omitempty"`
}

// year has an instance beside its solution, so that anyone can check them.
type year struct {
	Year         float64         `json:"year"`
	Traffic      float64         `json:"traffic"`
	Purchases    float64         `json:"purchases"`
	Moving       float64         `json:"moving,omitempty"`
	Spending     float64         `json:"spending"`
	PresentValue float64         `json:"present_value"`
	Routes       [][]int         `json:"routes,omitempty"`  // that gave a capacity assignment its flows
	Routing      json.RawMessage `json:"routing,omitempty"` // in the first year: the instance of those routes
	Instance     json.RawMessage `json:"instance"`
	Solution     json.RawMessage `json:"solution"`
}

// figures returns what follows from the design of a year, from 0.
func figures(a *answer.Answer, t int) year {
	d := a.Years[t]
	return year{
		Year: float64(t + 1), Traffic: a.Traffic(t),
		Purchases: design.Price(d.AllPurchases()), Moving: d.Audit.Moving, Spending: d.Audit.Cost, PresentValue: a.Weight(t) * d.Audit.Cost,
	}
}

// Write writes a single design as a solution, and several years as a plan. The failures may be nil.
func Write(w io.Writer, a *answer.Answer, failures []State) error {
	var object bytes.Buffer
	var err error
	add := func(name string, value any, given bool) {
		if given && err == nil {
			var encoded []byte
			encoded, err = json.Marshal(value)
			object.Truncate(len(bytes.TrimSpace(bytes.TrimSuffix(bytes.TrimSpace(object.Bytes()), []byte("}")))))
			object.Write(slices.Concat([]byte(",\n  "+strconv.Quote(name)+": "), encoded, []byte("\n}\n")))
		}
	}
	if a.Terms == nil {
		err = formats.WriteSolution(&object, a.Years[0].Whole())
		add("moving", a.Moving(), a.Moving() > 0)
		add("changed_metrics", a.MetricChanges(), a.MetricChanges() != nil)
		add("remarks", a.Remarks, len(a.Remarks) > 0)
		add("warnings", a.Warnings, len(a.Warnings) > 0)
	} else {
		encoder := json.NewEncoder(&object)
		encoder.SetIndent("", "  ")
		years, failed := yearsOf(a)
		err = errors.Join(failed, encoder.Encode(headOf(a)))
		if err == nil && a.TodayRoutes != nil {
			var today bytes.Buffer
			err = formats.WriteSolution(&today, a.TodayRoutes)
			add("today", json.RawMessage(today.Bytes()), true)
		}
		if routed := a.Years[0].Routing(); routed != nil && routed.Instance.Features()&network.FeatureLengthLimits == 0 { // or the instances have them
			add("lengths", routed.Instance.Lengths(), routed.Instance.Lengths() != nil)
		}
		add("years", years, true)
	}
	add("failures", failures, failures != nil)
	if err == nil {
		_, err = object.WriteTo(w)
	}
	return err
}

func headOf(a *answer.Answer) head {
	h := head{
		Format:     format,
		Solver:     a.Total.Solver,
		Status:     a.Total.Status,
		Cost:       a.Total.Cost,
		LowerBound: a.Total.LowerBound,
		Constant:   a.Total.Constant,
		Seconds:    a.Total.Seconds,
		Growth:     a.Terms.Growth,
		Discount:   a.Terms.Discount,
		PriceFall:  a.Terms.PriceFall,
		Remarks:    a.Remarks,
		Unit:       a.Unit,
		Currency:   a.Currency,
		Reading:    a.Reading,
		Warnings:   append([]string{}, a.Warnings...),
	}
	switch h.MetricChanges = a.MetricChanges(); {
	case a.Baseline.Missing != "":
	case a.First().MaxMetricChanges > 0:
		h.Untuned = &a.Baseline.Cost
	default:
		h.YearAtATime, h.Slack = &a.Baseline.Cost, &a.Baseline.Slack
	}
	return h
}

func yearsOf(a *answer.Answer) (years []year, err error) {
	for t, d := range a.Years {
		var instance, solution, routing bytes.Buffer
		err = errors.Join(err, formats.WriteJSON(&instance, d.Instance), formats.WriteSolution(&solution, d.Solution))
		y := figures(a, t)
		if d.Routed != nil {
			y.Routes = d.Routed.Solution.Routes
		}
		if d.Routed != nil && t == 0 {
			err = errors.Join(err, formats.WriteJSON(&routing, d.Routed.Instance))
		}
		y.Instance, y.Solution, y.Routing = instance.Bytes(), solution.Bytes(), routing.Bytes()
		years = append(years, y)
	}
	return years, err
}
